// The address of the page ends in #alice for a phone, and in #policy/office for a policy. A view other than the first
// follows, as in #alice:calls. No id holds a slash or a colon.
import type { OwnerAddress } from '../api/owner.js';

export const VIEWS = ['rules', 'calls', 'people', 'settings'] as const;
export type ViewName = (typeof VIEWS)[number];

export const hashOf = ({ kind, id }: OwnerAddress, view: ViewName = 'rules'): string =>
  `#${kind === 'policy' ? 'policy/' : ''}${encodeURIComponent(id)}${view === 'rules' ? '' : `:${view}`}`;

export const withoutView = (hash: string): string => hash.replace(/:.*/, '');

export const viewIn = (hash: string): ViewName => VIEWS.find((view) => hash.endsWith(`:${view}`)) ?? 'rules';

export function addressIn(hash: string): OwnerAddress | undefined {
  const [, policy, id] = /^#(policy\/)?((?:[\w.@+-]|%40|%2B)+)$/i.exec(withoutView(hash)) ?? [];
  return id ? { kind: policy ? 'policy' : 'phone', id: decodeURIComponent(id) } : undefined;
}
