// What a dry run's change would have done to a phone's latest calls, and will do in the week ahead.
import { Phone } from '../../core/phone.js';
import { type Impact, type PastCall, Replay } from '../../core/replay.js';
import { inTurns, turn } from '../../runtime/turns.js';
import { decodePastCall } from '../../store/call-record.js';
import { type CallPosition, NEWEST, searchCalls } from '../../store/call-search.js';
import { findPast, type StoredEvent } from '../../store/past.js';
import type { Snapshot } from '../cache/snapshot.js';
import { keptSince } from '../calls/retention.js';
import type { Context } from '../context.js';

const MAX_CALLS = 1_000;
const MAX_EVENTS_PER_QUERY = 5_000;

type NumberedCall = PastCall & CallPosition;

/** `stored` is undefined for a phone that is new. It is compared with one that has no rules. */
export async function measureImpact(
  context: Context,
  stored: Snapshot<Phone> | undefined,
  draft: Phone,
  signal: AbortSignal | undefined,
): Promise<Impact> {
  const storedId = draft.info.id;
  const replay = new Replay(stored?.ruleset ?? new Phone(), draft);
  const calls = stored ? await latestCalls(context, storedId, stored.uid) : [];
  const events = stored ? await eventsBeside(calls, context, stored, replay) : [];
  // A pass has the place of its own call, and stays after it because the sort is stable.
  const inOrder = [...calls, ...events].sort(olderFirst);
  await inTurns(storedId, inOrder, (each) => {
    signal?.throwIfAborted();
    if ('kind' in each) replay.remember(each.number, each);
    else replay.decideAgain(each);
  });
  await inTurns(storedId, replay.lookAhead(context.clock()), () => signal?.throwIfAborted());
  return replay.impact;
}

/** Oldest first. */
async function latestCalls(context: Context, storedId: string, uid: number): Promise<NumberedCall[]> {
  const calls: NumberedCall[] = [];
  for await (const rows of searchCalls(context.store, { uid, since: keptSince(context), before: NEWEST })) {
    await turn(storedId);
    for (const row of rows.slice(0, MAX_CALLS - calls.length))
      calls.push({ ...decodePastCall(row, storedId), seq: row.seq });
    if (calls.length === MAX_CALLS) break;
  }
  return calls.reverse();
}

const olderFirst = (a: CallPosition, b: CallPosition): number => a.at - b.at || a.seq - b.seq;

/** All else that these calls could look back on. The replay itself remembers that they rang, but not that older ones did. */
async function eventsBeside(
  calls: NumberedCall[],
  { store }: Context,
  { storedId, uid }: Snapshot,
  replay: Replay,
): Promise<StoredEvent[]> {
  const [oldest, newest] = [calls[0], calls.at(-1)];
  const repeats = calls.length === MAX_CALLS ? replay.lookBacks.filter(({ kind }) => kind === 'rang') : [];
  const others = replay.lookBacks.filter(({ kind }) => kind !== 'rang');
  if (!oldest || !newest || repeats.length + others.length === 0) return [];

  const numbers = new Set<string>();
  await inTurns(storedId, calls, (call) => {
    for (const number of replay.numbersOf(call)) numbers.add(number);
  });
  const search = { uid, numbers: [...numbers], start: oldest.at, limit: MAX_EVENTS_PER_QUERY };
  const rings = await findPast(store, { ...search, lookBacks: repeats, end: oldest.at });
  const known = await findPast(store, { ...search, lookBacks: others, end: newest.at });
  return [...rings.filter((ring) => olderFirst(ring, oldest) < 0), ...known];
}
