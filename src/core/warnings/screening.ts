// Proves that a screening rule asks nobody, although calls reach it.
import { SILENT_PRIORITY } from '../rules/order.js';
import type { Layer } from '../stack.js';
import { strategies } from '../strategies/index.js';
import type { HiddenRules } from './hidden.js';
import type { NoEffect } from './no-effect.js';
import { inWords, nameOf } from './words.js';

const is = ({ strategy }: Layer, ...names: (keyof typeof strategies)[]): boolean =>
  names.some((name) => strategy === strategies[name]);
const screensForwards = ({ rule }: Layer): boolean => rule.options.forwards === true;

function takeWhile(layers: Layer[], fits: (layer: Layer) => boolean): Layer[] {
  const end = layers.findIndex((layer) => !fits(layer));
  return end < 0 ? layers : layers.slice(0, end);
}

/** `outside` and `beneath` are outermost first. */
export function* whyScreensNobody(
  layer: Layer,
  outside: Layer[],
  beneath: Layer[],
  hiddenRules: HiddenRules,
): Generator<undefined, NoEffect | undefined> {
  if (!is(layer, 'screening')) return undefined;

  const givesNothingToScreen = (other: Layer): boolean =>
    is(other, 'voicemail', 'reject', 'screening', 'no-answer') || (is(other, 'forward') && !screensForwards(layer));
  // A forward that would loop passes the call on, so it proves nothing. Nor does a rule that the quiet switch could cover.
  const turnsAway = (other: Layer): boolean =>
    is(other, 'voicemail', 'reject') && other.rule.priority > SILENT_PRIORITY;
  const turningAway = yield* hiddenRules.findCover(layer, takeWhile(beneath, givesNothingToScreen).filter(turnsAway));
  if (turningAway.length > 0) {
    const names = inWords(turningAway.map(nameOf), 'or');
    return {
      cause: 'never-rings',
      text: `${names} turns away every call that it is for. Narrow that, or delete this.`,
    };
  }

  // A no-answer rule or a custom one between the two could answer otherwise for a call that is screened already.
  const leavesAnswersAlone = (other: Layer): boolean =>
    is(other, 'screening', 'ringtone', 'discreet', 'silent', 'forward', 'voicemail', 'reject');
  const screensAsMuch = (other: Layer): boolean =>
    is(other, 'screening') && (screensForwards(other) || !screensForwards(layer));
  const nearest = takeWhile(outside.toReversed(), leavesAnswersAlone).reverse();
  const screening = yield* hiddenRules.findCover(layer, nearest.filter(screensAsMuch));
  if (screening.length === 0) return undefined;
  const names = inWords(screening.map(nameOf), 'or');
  return { cause: 'screened-already', text: `${names} screens the same calls, and says how. Delete one of them.` };
}
