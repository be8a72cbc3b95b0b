// Three matchers ask about a caller's past, and all ask the same thing: did this happen with them, and how long ago?
import type { Matcher } from '../input/schemas.js';
import { DAY, MINUTE } from '../time/time.js';

/** The caller rang this phone, this phone dialled them, or they passed its screening. The last two words are stored. */
export type EventKind = 'rang' | 'dialled' | 'passed';

/** Something that has happened with a caller. */
export interface PastEvent {
  kind: EventKind;
  at: number;
}

/** Asks for `count` events of one kind that are from `min` to `max` milliseconds old, both included. */
export interface LookBack {
  kind: EventKind;
  count: number;
  min: number;
  max: number;
}

/** What a matcher asks of the past. Nothing is known of what happened more than `historyDays` ago. */
export function lookBacksOf({ repeat, callback, passedScreening }: Matcher, historyDays = Infinity): LookBack[] {
  const once = (kind: EventKind, days: number): LookBack => {
    return { kind, count: 1, min: 0, max: Math.round(Math.min(days, historyDays) * DAY) };
  };
  const lookBacks: LookBack[] = [];
  if (repeat) {
    const { count = 1, minGapSeconds = 0, withinMinutes = 15 } = repeat;
    const [min, max] = [Math.round(minGapSeconds * 1000), Math.round(withinMinutes * MINUTE)];
    lookBacks.push({ kind: 'rang', count, min, max });
  }
  if (callback) lookBacks.push(once('dialled', callback.withinDays ?? 7));
  if (passedScreening) lookBacks.push(once('passed', passedScreening.withinDays ?? 30));
  return lookBacks;
}

export function hasHappened({ kind, count, min, max }: LookBack, past: readonly PastEvent[], now: number): boolean {
  return past.filter((event) => event.kind === kind && now - event.at >= min && now - event.at <= max).length >= count;
}

/** Whether every past that satisfies the first satisfies the second too. */
export function isStricter(ours: LookBack, theirs: LookBack): boolean {
  return ours.kind === theirs.kind && ours.count >= theirs.count && ours.min >= theirs.min && ours.max <= theirs.max;
}

/** The instants at which these events come to count, and cease to. */
export function turningPoints(lookBacks: readonly LookBack[], past: readonly PastEvent[]): number[] {
  return lookBacks.flatMap(({ kind, min, max }) =>
    past.filter((event) => event.kind === kind).flatMap(({ at }) => [at + min, at + max + 1]),
  );
}

/** Leaves out those that need no other events than an earlier one of the list does. */
export const distinct = (lookBacks: readonly LookBack[]): LookBack[] => [
  ...new Map(lookBacks.map((each) => [`${each.kind} ${each.min} ${each.max}`, each])).values(),
];
