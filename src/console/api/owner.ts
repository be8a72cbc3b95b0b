// The phone or policy that the page shows. As in the API, both are called owners: of rules, contacts and calendars.
import { withLocalNumbers } from '../model/numbers.js';
import { browserZone } from '../model/time.js';
import type { CalendarView, PolicyView, Strategy, View, Warning } from '../model/types.js';
import { get } from './client.js';

export type Kind = 'phone' | 'policy';

export interface OwnerAddress {
  kind: Kind;
  id: string;
}

/** All that several cards need. It is read together, so that the cards never disagree. */
export interface OwnerDetails<OwnView extends View = View> {
  kind: Kind;
  path: string;
  view: OwnView;
  /** The zone in which times are shown: its own, or else the browser's. */
  zone: string;
  /** Writes the numbers in a text as its region does. */
  local(text: string): string;
  /** The policies that a phone includes. */
  policies: PolicyView[];
  warnings: Warning[];
  calendars: CalendarView[];
  strategies: Strategy[];
}

export interface Owner<OwnView extends View = View> extends OwnerDetails<OwnView> {
  /** Reads the details again, and shows them. */
  reload(): Promise<void>;
  /** Says what was done, beside a button that takes it back if there is an `undo`. */
  report(done: string, undo?: () => Promise<unknown>): void;
}

export const pathOf = ({ kind, id }: OwnerAddress): string =>
  `/v1/${kind === 'phone' ? 'phones' : 'policies'}/${encodeURIComponent(id)}`;

export async function readDetails(address: OwnerAddress): Promise<OwnerDetails> {
  const path = pathOf(address);
  const [view, { warnings }, { calendars }, { strategies }] = await Promise.all([
    get<View>(path),
    get<Pick<OwnerDetails, 'warnings'>>(`${path}/warnings`),
    get<Pick<OwnerDetails, 'calendars'>>(`${path}/calendars`),
    get<Pick<OwnerDetails, 'strategies'>>('/v1/strategies'),
  ]);
  const included = 'policies' in view ? view.policies : [];
  const policies = await Promise.all(included.map((id) => get<PolicyView>(pathOf({ kind: 'policy', id }))));
  const zone = view.timeZone ?? browserZone();
  const local = (text: string): string => withLocalNumbers(text, view.region);
  return { kind: address.kind, path, view, zone, local, policies, warnings, calendars, strategies };
}
