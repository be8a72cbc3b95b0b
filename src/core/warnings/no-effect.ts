// The ways in which a rule can change no call, although nothing hides it. Each function gives undefined if it cannot
// be sure.
import { ComparableMatcher } from '../callers/compare-matchers.js';
import { leadsToItself } from '../callers/loops.js';
import { QUIET } from '../input/quiet-names.js';
import type { Matcher } from '../input/schemas.js';
import { isQuiet } from '../quiet.js';
import { ABOVE_QUIET, stackOrder } from '../rules/order.js';
import { calendarsIn } from '../rules/rule.js';
import type { PhoneInfo } from '../rules/settings.js';
import type { Layer } from '../stack.js';
import { strategies } from '../strategies/index.js';
import { firstInstant } from '../time/search.js';
import { withAnyCalendar } from './hidden.js';
import { inWords, nameOf } from './words.js';

export interface NoEffect {
  /** Programs rely on these words, so none is ever renamed. docs/warnings.md lists them. */
  cause:
    | 'never-on'
    | 'paused-to-the-end'
    | 'fits-no-call'
    | 'all-excepted'
    | 'forwards-to-itself'
    | 'rings-anyway'
    | 'never-rings'
    | 'screened-already';
  /** The cause and the cure, as the end of a sentence about the rule. */
  text: string;
}

/** Each of these lists has every call in one of its matchers. */
const WAYS_TO_PART_ALL_CALLS: Matcher[][] = [
  [{ anonymous: true }, { anonymous: false }],
  [{ contact: true }, { contact: false }],
  [{ busy: true }, { busy: false }],
  [{ verification: ['passed'] }, { verification: ['failed'] }, { verification: ['none'] }],
];

// These bound the work of proving that a ringtone never meets the rules beneath it.
const MAX_RIVALS = 10;
const MAX_PAIRS = 100;

/** The quiet switch before it is first used. */
const UNUSED_SWITCH = { name: QUIET, strategy: 'discreet', priority: strategies.discreet.priority ?? 0 };

export function whyNeverOn(layer: Layer, now: number): NoEffect | undefined {
  const { during, outside, snoozedUntil } = layer.rule;
  const schedule = withAnyCalendar(layer);
  const cancelsItself = during?.every(({ calendar }) => calendar && calendarsIn(outside).includes(calendar));
  if (!cancelsItself && firstInstant({ on: schedule, off: [] }, now) !== 'never') return undefined;

  const unpaused = schedule.with({ snoozedUntil: -Infinity });
  if (!cancelsItself && schedule.snoozedUntil > now && firstInstant({ on: unpaused, off: [] }, now) !== 'never')
    return {
      cause: 'paused-to-the-end',
      text: `it is paused until ${snoozedUntil}, and is never on after that. End the pause, or delete it.`,
    };
  return {
    cause: 'never-on',
    text: 'its windows are never open. It is on only inside "during", outside "outside" and before "until".',
  };
}

/** It pauses between matchers, so that a service can do other work too. */
export function* whyForNobody({ rule }: Layer): Generator<undefined, NoEffect | undefined> {
  const exceptions = rule.unless?.map((matcher) => new ComparableMatcher(matcher)) ?? [];
  const isExcepted = (matcher: ComparableMatcher): boolean => exceptions.some((each) => matcher.implies(each));
  const exceptsEveryone = WAYS_TO_PART_ALL_CALLS.some((parts) =>
    parts.every((part) => isExcepted(new ComparableMatcher(part))),
  );
  const allExcepted: NoEffect = {
    cause: 'all-excepted',
    text: 'every call that it is for also fits its "unless". Narrow that.',
  };
  if (exceptsEveryone) return allExcepted;
  if (!rule.when) return undefined;

  let anyFits = false;
  for (const written of rule.when) {
    yield;
    const matcher = new ComparableMatcher(written);
    if (matcher.fitsNoCall()) continue;
    if (!isExcepted(matcher)) return undefined;
    anyFits = true;
  }
  if (anyFits) return allExcepted;
  return {
    cause: 'fits-no-call',
    text: 'no call can fit all the keys of a matcher in its "when". To mean "or", give each its own.',
  };
}

export function whyForwardIsLoop({ rule, strategy }: Layer, phone: PhoneInfo): NoEffect | undefined {
  if (strategy !== strategies.forward || !leadsToItself(String(rule.options.to), phone)) return undefined;
  return {
    cause: 'forwards-to-itself',
    text: 'it forwards to this same phone, which would be a loop. Give it another "to".',
  };
}

/** A phone rings when no rule answers. So a plain ringtone matters only where it wins over a rule beneath it. */
export function whyRingsAnyway(layer: Layer, outside: Layer[], beneath: Layer[], now: number): NoEffect | undefined {
  const { when, unless, during, until } = layer.rule;
  const hasCondition = Boolean(when ?? unless ?? during ?? layer.rule.outside ?? until);
  if (!isPlainRingtone(layer) || !hasCondition) return undefined;
  const rivals = beneath.filter((other) => !isPlainRingtone(other));
  if (rivals.length > MAX_RIVALS || !rivals.every((other) => neverMeet(layer, other, now))) return undefined;

  const winners = outside.filter((other) => !isPlainRingtone(other) && !onlyWraps(other));
  // The switch can be turned on at any time, and this rule would then ring through it.
  const isAboveSwitch = stackOrder(layer.rule, UNUSED_SWITCH) > 0;
  if (isAboveSwitch && !winners.some(isQuiet)) return undefined;
  return { cause: 'rings-anyway', text: howToWinOver(winners) };
}

function howToWinOver(winners: Layer[]): string {
  if (winners.length === 0)
    return `the phone rings anyway. To ring through quiet mode, give it the priority ${ABOVE_QUIET}.`;

  const names = inWords(winners.map(nameOf), 'and');
  const [them, doNot] = winners.length > 1 ? ['them', 'they do not'] : ['that', 'that does not'];
  const cause = `it lies beneath ${names}, and when ${doNot} apply the phone rings anyway.`;
  const [needed, forQuiet] = [priorityOver(winners), priorityOver(winners.filter(isQuiet))];
  const lesserCure = forQuiet < needed && winners.some(isQuiet) ? ` For quiet alone, ${forQuiet} is enough.` : '';
  return `${cause} To win over ${them}, give it the priority ${needed}.${lesserCure}`;
}

/** Whether it is sure that no call finds both rules applying. The quiet switch can be turned on at any time. */
function neverMeet(layer: Layer, other: Layer, now: number): boolean {
  if (other.rule.name === QUIET) return false;
  const [ours = [], theirs = []] = [layer, other].map(({ rule }) =>
    rule.when?.map((each) => new ComparableMatcher(each)),
  );
  const areComparable = ours.length * theirs.length > 0 && ours.length * theirs.length <= MAX_PAIRS;
  if (areComparable && ours.every((one) => theirs.every((each) => one.excludes(each)))) return true;

  const { during, zone } = withAnyCalendar(layer);
  if (!during || (other.conditions.zone ?? zone) !== zone) return false;
  const closed = layer.conditions.with({
    during: undefined,
    outside: during,
    until: Infinity,
    snoozedUntil: -Infinity,
  });
  return firstInstant({ on: withAnyCalendar(other), off: [closed] }, now, 1 / MAX_RIVALS) === 'never';
}

const isPlainRingtone = ({ rule, strategy }: Layer): boolean => strategy === strategies.ringtone && !rule.options.tone;
const onlyWraps = ({ strategy }: Layer): boolean =>
  strategy === strategies.screening || strategy === strategies['no-answer'];
const priorityOver = (layers: Layer[]): number => Math.max(ABOVE_QUIET, ...layers.map(({ rule }) => rule.priority + 1));
