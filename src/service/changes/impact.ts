// What a dry run's change would have done to a phone's latest calls, and will do in the week ahead.
import { LIMITS } from '../../core/input/limits.js';
import { Phone } from '../../core/phone.js';
import { type Impact, type PastCall, Replay } from '../../core/replay.js';
import { MINUTE } from '../../core/time/time.js';
import { inTurns, turn } from '../../runtime/turns.js';
import { decodePastCall } from '../../store/call-record.js';
import { type CallPosition, NEWEST, searchCalls, timesOfCallers } from '../../store/call-search.js';
import type { Snapshot } from '../cache/snapshot.js';
import { keptSince } from '../calls/retention.js';
import type { Context } from '../context.js';

const MAX_CALLS = 1_000;
const NUMBERS_PER_QUERY = 200;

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
  if (stored && calls.length === MAX_CALLS) await rememberOlderCalls(context, storedId, stored.uid, calls, replay);
  await inTurns(storedId, calls, (call) => {
    signal?.throwIfAborted();
    replay.decideAgain(call);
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

/** The first calls of a replay may be repeats of calls that are too old to be part of it. */
async function rememberOlderCalls(
  { store }: Context,
  storedId: string,
  uid: number,
  calls: NumberedCall[],
  replay: Replay,
): Promise<void> {
  const oldest = calls[0] as NumberedCall;
  const reach = LIMITS.repeatMinutes * MINUTE;
  const numbers = new Set<string>();
  const withinReach = calls.filter(({ at }) => at - reach <= oldest.at);
  await inTurns(storedId, withinReach, (call) => {
    for (const number of replay.numbersThatRepeat(call)) numbers.add(number);
  });

  const all = [...numbers];
  for (let start = 0; start < all.length; start += NUMBERS_PER_QUERY) {
    const callers = all.slice(start, start + NUMBERS_PER_QUERY);
    const older = await timesOfCallers(store, { uid, since: oldest.at - reach, before: oldest, callers });
    for (const { at, caller } of older) replay.remember({ at, number: caller });
  }
}
