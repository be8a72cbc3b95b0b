import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type FoundCaller, findCaller } from '../api/callers.js';
import { getList, type List } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import type { Decision } from '../model/types.js';
import { Button, Card, ErrorLine, Form } from '../ui/controls.js';
import { Checkbox, TextField } from '../ui/fields.js';
import { useLoad } from '../ui/hooks.js';
import { CallRow } from './call-row.js';

const FIRST_SHOWN = 5;
const MORE_SHOWN = 20;
/** History has a call about a tenth of a second after its event. */
const HISTORY_LAG_MILLISECONDS = 300;

/** `arrived` holds the calls that came as events, newest first. The history may not have them yet. */
export function CallsCard({ owner, arrived }: { owner: Owner; arrived: Decision[] }): VNode {
  const [count, setCount] = useState(FIRST_SHOWN);
  const [typed, setTyped] = useState('');
  const [caller, setCaller] = useState<FoundCaller>();
  const [onlyMissed, setOnlyMissed] = useState(false);
  // Only the service can tell which calls fit a search, so an event then has the history read again.
  const isFiltered = onlyMissed || caller !== undefined;
  const history = useLoad(
    () => readCalls(owner, count, caller, onlyMissed),
    [owner.view, count, caller, onlyMissed, isFiltered && arrived],
    isFiltered ? HISTORY_LAG_MILLISECONDS : 0,
  );
  const calls = newestFirst([...(isFiltered ? [] : arrived), ...(history.value?.items ?? [])]);
  const hasMore = history.value?.hasMore || calls.length > count;
  const search = async (): Promise<void> => setCaller(typed.trim() ? await findCaller(owner, typed) : undefined);

  return (
    <Card title="Recent calls" note={caller && `From ${caller.label}`}>
      <ol id="calls" aria-busy={history.isLoading}>
        {calls.slice(0, count).map((call) => (
          <CallRow key={call.id} owner={owner} call={call} />
        ))}
      </ol>
      {history.value && !history.isLoading && calls.length === 0 && (
        <p class="note">{whyEmpty(isFiltered, onlyMissed)}</p>
      )}
      {hasMore && <Button label="Show earlier calls" look="link" onClick={() => setCount(count + MORE_SHOWN)} />}
      <ErrorLine error={history.error} />
      {(isFiltered || calls.length > 0) && (
        <>
          <Form name="Search the calls" submit="Search" isInline onSubmit={search}>
            <TextField label="Calls from" placeholder="Anyone" value={typed} onChange={setTyped} />
          </Form>
          <Checkbox label="Only missed calls" value={onlyMissed} onChange={setOnlyMissed} />
        </>
      )}
    </Card>
  );
}

async function readCalls(
  { path }: Owner,
  count: number,
  caller: FoundCaller | undefined,
  onlyMissed: boolean,
): Promise<List<Decision>> {
  const ending: Record<string, string> = onlyMissed ? { disposition: 'missed' } : {};
  const filters = caller?.numbers.map((from) => ({ ...ending, from })) ?? [ending];
  const lists = await Promise.all(filters.map((filter) => getList<Decision>(`${path}/calls`, count, filter)));
  return { items: lists.flatMap(({ items }) => items), hasMore: lists.some(({ hasMore }) => hasMore) };
}

/** Of two copies of a call, the first that knows how it ended is kept. */
function newestFirst(calls: Decision[]): Decision[] {
  const byId = new Map<string, Decision>();
  for (const call of calls) if (!byId.get(call.id)?.disposition) byId.set(call.id, call);
  return [...byId.values()].sort((a, b) => Date.parse(b.at) - Date.parse(a.at));
}

function whyEmpty(isFiltered: boolean, onlyMissed: boolean): string {
  if (onlyMissed) return 'None was reported as missed. Only a phone system that reports how calls end can tell.';
  return isFiltered
    ? 'There are no such calls.'
    : 'No calls yet. Connect your phone system, or record one with Try a call, under Rules.';
}
