// Works out what a client wants of quiet mode. Clients often send our own reply back, with or without an edit, and
// what such a reply only repeats must change nothing.
import { InputError } from './input/errors.js';
import { isSame } from './input/json.js';
import type { QuietChange } from './input/schemas.js';
import { quietAt, settingsOfSwitch } from './quiet.js';
import { type Activation, type ReadContext, readEnd } from './rules/rule.js';
import type { Layer } from './stack.js';
import { isTimeOfDay } from './time/instants.js';

/** How the switch is set up. What is absent stays as it is. */
export type SwitchSettings = Pick<QuietChange, 'strategy' | 'unless'>;

export type QuietRequest = SwitchSettings &
  (
    | { wants: 'nothing' }
    /** An `until` of null means no end. If it is undefined, an end that is running stays. */
    | { wants: 'on'; until: string | null | undefined }
    | { wants: 'pause'; until: string }
    | { wants: 'off'; keepsPauses: boolean }
  );

export const hasSettings = ({ strategy, unless }: SwitchSettings): boolean =>
  strategy !== undefined || unless !== undefined;

/** Only our own replies have `by`, so a change that has it is a reply that the client has sent back. */
const isReply = ({ by }: QuietChange): boolean => by !== undefined;

/** A reply that comes back without its `enabled` flipped, and without `minutes`. */
export function isReplyWithoutSwitching({ by, enabled, minutes }: QuietChange): boolean {
  if (!Array.isArray(by)) return false;
  const wasEnabled = by.length > 0;
  return enabled === wasEnabled && minutes === undefined;
}

/** A reply that comes back repeats how the switch was set up. Only the settings that were edited are a change. */
export function withoutRepeatedSettings(change: QuietChange, stackThatWasRead: readonly Activation[]): QuietChange {
  if (!isReply(change)) return change;
  const { strategy, unless } = settingsOfSwitch(stackThatWasRead);
  return {
    ...change,
    strategy: change.strategy === strategy ? undefined : change.strategy,
    unless: isSame(change.unless, unless) ? undefined : change.unless,
  };
}

export function readQuietRequest(sent: QuietChange, layers: readonly Layer[], context: ReadContext): QuietRequest {
  const change = withoutRepeatedSettings(sent, context.current);
  // `minutes` that were added to a reply take the place of the `until` that it came with.
  const repeatsUntil =
    isReply(change) && change.minutes !== undefined && change.until === quietAt(layers, context.now).until;
  const end = readEnd(repeatsUntil ? { minutes: change.minutes } : change, context);
  if (isReply(change) && !Array.isArray(change.by))
    throw new InputError('Leave it out, or send it back as it was read.', '/by');
  return change.enabled ? readOn(change, end, layers, context.now) : readOff(change, end, layers, context.now);
}

function readOn(change: QuietChange, end: string | null, layers: readonly Layer[], now: number): QuietRequest {
  const { strategy, unless, until, minutes } = change;
  if (end !== null && Date.parse(end) <= now)
    throw new InputError(`${end} is in the past. Give a later instant, or null for no end.`, '/until');

  // A client that sends our `until` back must not turn a schedule, with its exceptions, into manual quiet.
  const couldBeOurUntil = until !== undefined && !isTimeOfDay(until ?? '');
  if (couldBeOurUntil && minutes === undefined && !hasSettings(change)) {
    const quiet = quietAt(layers, now);
    if (quiet.enabled && quiet.until === end) return { wants: 'nothing' };
  }
  const namesNoEnd = until === undefined && minutes === undefined;
  return { wants: 'on', until: namesNoEnd ? undefined : end, strategy, unless };
}

function readOff(change: QuietChange, end: string | null, layers: readonly Layer[], now: number): QuietRequest {
  const { strategy, unless, minutes } = change;
  if (end !== null && minutes !== undefined) return { wants: 'pause', until: end, strategy, unless };

  const hasOwnUntil = end !== null && !isReply(change) && end !== quietAt(layers, now).until;
  if (hasOwnUntil)
    throw new InputError('"until" goes with "enabled": true. To ring for a while, give "minutes".', '/until');
  return { wants: 'off', keepsPauses: isReplyWithoutSwitching(change), strategy, unless };
}
