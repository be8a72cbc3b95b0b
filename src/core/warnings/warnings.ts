// Finds the rules that cannot do what their authors meant. A warning is never false: where we cannot be sure, we say
// nothing. Removing a rule that is hidden, has no effect or has ended changes no answer from now on.

import { fold } from '../callers/contact.js';
import type { Book } from '../callers/contact-book.js';
import { quote } from '../input/errors.js';
import { QUIET } from '../input/quiet-names.js';
import { calendarsOf } from '../rules/rule.js';
import type { PhoneInfo } from '../rules/settings.js';
import type { Layer } from '../stack.js';
import type { CalendarsByName } from '../time/calendar.js';
import { firstInstant } from '../time/search.js';
import { hasLastDay } from '../time/windows.js';
import { troubleWith } from './calendars.js';
import { HiddenRules } from './hidden.js';
import { type NoEffect, whyForNobody, whyForwardIsLoop, whyNeverOn, whyRingsAnyway } from './no-effect.js';
import { whyScreensNobody } from './screening.js';
import { inWords, nameOf } from './words.js';

export const WARNING_KINDS = ['hidden', 'no-effect', 'unknown-group', 'ended', 'calendar'] as const;

export interface Warning {
  kind: (typeof WARNING_KINDS)[number];
  /** Only for `no-effect`: a word for the reason, such as `rings-anyway`. More words may come. */
  cause?: string;
  rule: string;
  /** The policy that the rule belongs to, or null for a phone's own rule. */
  policy: string | null;
  /** The cause and the cure, in a plain sentence. */
  detail: string;
}

/** A phone or a policy, as far as warnings need it. */
export interface Subject {
  /** The whole stack, outermost first. */
  layers: readonly Layer[];
  /** Only the rules of this policy are warned of. With null, only the phone's own are. */
  policy: string | null;
  phone: PhoneInfo;
  books: readonly Book[];
  calendars: CalendarsByName;
  now: number;
}

type Finding = Pick<Warning, 'kind' | 'cause' | 'detail'>;

/** Gives the warnings outermost first. It pauses between small pieces of work, and gives undefined for each pause. */
export function* findWarnings(subject: Subject): Generator<Warning | undefined> {
  const { layers, policy, now } = subject;
  const hiddenRules = new HiddenRules(now);
  for (const [index, layer] of layers.entries()) {
    const { name, enabled } = layer.rule;
    // The switch is off most of the time, and its exceptions matter all the same.
    if (layer.policy !== policy || (!enabled && name !== QUIET)) continue;
    const useless = name === QUIET ? undefined : yield* whyUseless(subject, index, hiddenRules);
    for (const finding of [useless, unknownGroups(layer, subject), ...calendarFindings(layer, subject)]) {
      yield finding && toWarning(finding, name, policy);
    }
  }
}

function toWarning({ kind, cause, detail }: Finding, rule: string, policy: string | null): Warning {
  return { kind, ...(cause && { cause }), rule, policy, detail };
}

function* whyUseless(
  { layers, policy, phone, now }: Subject,
  index: number,
  hiddenRules: HiddenRules,
): Generator<undefined, Finding | undefined> {
  const layer = layers[index] as Layer;
  const outside = layers.slice(0, index);
  if (hasEnded(layer, now)) return ended(layer, now);
  const neverApplies = whyNeverOn(layer, now) ?? (yield* whyForNobody(layer));
  if (neverApplies) return noEffect(layer, neverApplies);

  const causes = yield* hiddenRules.findCause(layer, outside);
  if (causes.length > 0) return hidden(layer, causes);

  // Each phone puts its own rules beneath a policy's and has its own number, so only a phone can be sure of the rest.
  if (policy !== null) return undefined;
  const isLive = (other: Layer): boolean =>
    other.rule.name === QUIET || (other.rule.enabled && other.conditions.until > now);
  const beneath = layers.slice(index + 1).filter(isLive);
  const above = outside.filter(isLive);
  const changesNothing =
    whyForwardIsLoop(layer, phone) ??
    whyRingsAnyway(layer, above, beneath, now) ??
    (yield* whyScreensNobody(layer, above, beneath, hiddenRules));
  return changesNothing === undefined ? undefined : noEffect(layer, changesNothing);
}

function hasEnded({ rule, conditions }: Layer, now: number): boolean {
  if (conditions.until <= now) return true;
  if (!rule.during?.every(hasLastDay)) return false;
  const datesAlone = conditions.with({ until: Infinity, snoozedUntil: -Infinity, outside: undefined });
  return firstInstant({ on: datesAlone, off: [] }, now) === 'never';
}

function ended({ rule, conditions }: Layer, now: number): Finding {
  const detail =
    conditions.until <= now
      ? `${quote(rule.name)} ended at ${rule.until}. Give it a later "until", or delete it.`
      : `All the dates of ${quote(rule.name)} have passed. Give it new dates, or delete it.`;
  return { kind: 'ended', detail };
}

function hidden({ rule }: Layer, causes: Layer[]): Finding {
  const highest = Math.max(...causes.map((cause) => cause.rule.priority));
  const who = `${inWords(causes.map(nameOf), 'or')} always answers first`;
  const cure = `Give ${quote(rule.name)} a priority above ${highest}, or narrow what hides it`;
  return { kind: 'hidden', detail: `No call reaches ${quote(rule.name)}, because ${who}. ${cure}.` };
}

function noEffect({ rule }: Layer, { cause, text }: NoEffect): Finding {
  return { kind: 'no-effect', cause, detail: `${quote(rule.name)} changes nothing: ${text}` };
}

function unknownGroups({ rule }: Layer, { books, policy }: Subject): Finding | undefined {
  const named = [...(rule.when ?? []), ...(rule.unless ?? [])].flatMap(({ groups = [] }) => groups);
  // A book that cannot tell may have any group.
  const isKnown = (group: string): boolean => books.some((book) => book.hasGroup?.(group) ?? true);
  const unknown = [...new Set(named)].filter((group) => !isKnown(fold(group)));
  if (unknown.length === 0) return undefined;

  const groups = `${unknown.length > 1 ? 'groups' : 'group'} ${inWords(unknown.map(quote), 'and')}`;
  const missing = policy === null ? 'which no contact is in' : "which nobody in this policy's own book is in";
  const cure = `Check the spelling, or add contacts${policy === null ? '' : " here or to the phones' books"}`;
  return { kind: 'unknown-group', detail: `${quote(rule.name)} names the ${groups}, ${missing}. ${cure}.` };
}

function calendarFindings({ rule, conditions: { zone } }: Layer, { calendars, now }: Subject): Finding[] {
  return [...new Set(calendarsOf(rule))].flatMap((name) => {
    const trouble = zone && troubleWith(calendars.get(name), zone, now);
    return trouble
      ? { kind: 'calendar', detail: `The calendar ${quote(name)}, which ${quote(rule.name)} follows, ${trouble}.` }
      : [];
  });
}
