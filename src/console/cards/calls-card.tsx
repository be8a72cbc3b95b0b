import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { type FoundCaller, findCaller, triesAgainOn } from '../api/callers.js';
import { getList, type List } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import { DAY, toInstant } from '../model/time.js';
import type { Decision } from '../model/types.js';
import { Button, Card, ErrorLine, Form } from '../ui/controls.js';
import { Checkbox, TextField } from '../ui/fields.js';
import { useLoad } from '../ui/hooks.js';
import { CallRow } from './call-row.js';

const FIRST_SHOWN = 15;
const MORE_SHOWN = 20;
/** History has a call about a tenth of a second after its event. */
const HISTORY_LAG_MILLISECONDS = 300;

/** All that nobody took, and no rule turned away. */
const MISSED = ['missed', 'voicemail', 'failed-screening'];

interface Filter {
  onlyMissed: boolean;
  /** Such as 2030-01-15, on the phone's clock. Empty for every day. */
  day: string;
  caller?: FoundCaller;
}

/** `arrived` holds the calls that came as events, newest first. The history may not have them yet. */
export function CallsCard({ owner, arrived }: { owner: Owner; arrived: Decision[] }): VNode {
  const [count, setCount] = useState(FIRST_SHOWN);
  const [typed, setTyped] = useState('');
  const [filter, setFilter] = useState<Filter>({ onlyMissed: false, day: '' });
  const narrow = (fields: Partial<Filter>): void => setFilter((old) => ({ ...old, ...fields }));
  const { onlyMissed, day, caller } = filter;
  // Only the service can tell which calls fit a search, so an event then has the history read again.
  const isFiltered = onlyMissed || day !== '' || caller !== undefined;
  const history = useLoad(
    () => readCalls(owner, count, filter),
    [owner.view, count, filter, isFiltered && arrived],
    isFiltered ? HISTORY_LAG_MILLISECONDS : 0,
  );
  const calls = newestFirst([...(isFiltered ? [] : arrived), ...(history.value?.items ?? [])]);
  const hasMore = history.value?.hasMore || calls.length > count;
  const search = async (): Promise<void> =>
    narrow({ caller: typed.trim() ? await findCaller(owner, typed) : undefined });
  const tryAgain = useMemo(() => triesAgainOn(owner), [owner.view]);

  function type(text: string): void {
    setTyped(text);
    if (text === '') narrow({ caller: undefined });
  }

  return (
    <Card title="Calls" note={caller && `From ${caller.label}`}>
      <div class="fields filters">
        <Checkbox label="Only missed calls" value={onlyMissed} onChange={(isOn) => narrow({ onlyMissed: isOn })} />
        <TextField label="On the day" type="date" value={day} onChange={(date) => narrow({ day: date })} />
        <Form name="Search the calls" submit="Search" isInline onSubmit={search}>
          <TextField label="Calls from" type="search" placeholder="A name or a number" value={typed} onChange={type} />
        </Form>
      </div>
      <ol id="calls" aria-busy={history.isLoading}>
        {calls.slice(0, count).map((call) => (
          <CallRow key={call.id} owner={owner} call={call} tryAgain={tryAgain} />
        ))}
      </ol>
      {history.value && !history.isLoading && calls.length === 0 && (
        <p class="note">
          {whyEmpty(isFiltered, onlyMissed)}
          {caller?.isAsTyped && ' Part of a number finds nothing, so give the whole number or a contact’s name.'}
        </p>
      )}
      {hasMore && <Button label="Show earlier calls" look="link" onClick={() => setCount(count + MORE_SHOWN)} />}
      <ErrorLine error={history.error} />
    </Card>
  );
}

async function readCalls(
  { path, zone }: Owner,
  count: number,
  { onlyMissed, day, caller }: Filter,
): Promise<List<Decision>> {
  const shared = { disposition: onlyMissed ? MISSED : [], ...periodOf(day, zone) };
  const filters = caller?.numbers.map((from) => ({ ...shared, from })) ?? [shared];
  const lists = await Promise.all(filters.map((filter) => getList<Decision>(`${path}/calls`, count, filter)));
  return { items: lists.flatMap(({ items }) => items), hasMore: lists.some(({ hasMore }) => hasMore) };
}

function periodOf(day: string, zone: string): Record<string, string> {
  // While a year is being typed, it passes through 0002 and 0020, which the service refuses.
  if (day < '1971') return {};
  const nextDay = new Date(Date.parse(day) + DAY).toISOString().slice(0, 10);
  return { start: toInstant(`${day}T00:00`, zone), end: toInstant(`${nextDay}T00:00`, zone) };
}

/** Of two copies of a call, the first that knows how it ended is kept. */
function newestFirst(calls: Decision[]): Decision[] {
  const byId = new Map<string, Decision>();
  for (const call of calls) if (!byId.get(call.id)?.disposition) byId.set(call.id, call);
  return [...byId.values()].sort((a, b) => Date.parse(b.at) - Date.parse(a.at));
}

function whyEmpty(isFiltered: boolean, onlyMissed: boolean): string {
  if (onlyMissed)
    return 'None was reported as missed, sent to voicemail or stopped by screening. Only a phone system that reports how calls end can tell.';
  return isFiltered
    ? 'There are no such calls.'
    : 'No calls yet. Connect your phone system, or record one with Try a call, under Rules.';
}
