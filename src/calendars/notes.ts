// What the reader tells the user about a file.
import { quote } from '../core/input/errors.js';
import type { Component } from './components.js';
import type { Verdict } from './filter.js';
import type { Term } from './terms.js';

const MAX_UNREADABLE = 1_000;
const MAX_DOUBTS = 10;

export interface Note {
  text: string;
  /** The same without an event's title or other texts, for storing. */
  withoutTitle: string;
}

export interface Findings {
  /** The events that were left out, each with the cause. */
  unreadable: Map<Component, string>;
  /** The events that count although the user may not have meant them to, each with the end of a sentence that says so. */
  doubtful: Map<Component, string>;
  guessedZones: string[];
  verdicts: Set<Verdict>;
  terms: Term[];
}

export function notesOn({ unreadable, doubtful, guessedZones, verdicts, terms }: Findings, isEmpty: boolean): Note[] {
  const onEvents = [
    ...[...unreadable].slice(0, MAX_UNREADABLE).map(([event, why]) => noteOn(event, `was left out, because ${why}`)),
    ...[...doubtful].slice(0, MAX_DOUBTS).map(([event, doubt]) => noteOn(event, doubt)),
  ];
  const general = guessedZones
    .slice(0, MAX_DOUBTS)
    .map((name) => `The time zone ${quote(name)} was read by its offset, so any summer time is missing.`);
  if (unreadable.size > MAX_UNREADABLE)
    general.push(`${unreadable.size - MAX_UNREADABLE} more events could not be read.`);
  if (doubtful.size > MAX_DOUBTS) general.push(`${doubtful.size - MAX_DOUBTS} more events count for such reasons.`);
  if (isEmpty) general.push(whyNothingCounts(verdicts));
  const onTerms = terms.filter(({ hasFitted }) => !hasFitted).map(noteOnUnused);
  return [...onEvents, ...general.map((text) => ({ text, withoutTitle: text })), ...onTerms];
}

function noteOnUnused({ key, written, nearMisses }: Term): Note {
  const sentences = [`The term ${quote(written)} in "${key}" fits no event.`];
  if (/[,;|]/.test(written))
    sentences.push(`It is one term. For several, repeat the parameter, as in ${key}=a&${key}=b.`);
  if (nearMisses.size > 0)
    sentences.push(
      "It is only a part of a category, an address or a description's first line, which a term must equal as a whole.",
    );
  const withoutTitle = sentences.join(' ');
  const wholeTexts = [...nearMisses].map((label) => JSON.stringify(label)).join(', ');
  return {
    text: wholeTexts ? `${withoutTitle} Give each of those as a term, such as: ${wholeTexts}.` : withoutTitle,
    withoutTitle,
  };
}

function noteOn(event: Component, ending: string): Note {
  const title = event.text('SUMMARY');
  const uid = event.text('UID');
  const rest = `on line ${event.line}${uid ? `, with the UID ${quote(uid)},` : ''} ${ending}.`;
  const withoutTitle = `The event ${rest}`;
  return { text: title ? `The event ${quote(title)} ${rest}` : withoutTitle, withoutTitle };
}

function whyNothingCounts(verdicts: Set<Verdict>): string {
  const start = 'No event counts, so this calendar is never open.';
  if (verdicts.size === 0) return `${start} The file has no events.`;
  if (verdicts.has('free')) return `${start} Some are marked as free, as holidays are. To count those, add free=true.`;
  if (verdicts.has('all-day')) return `${start} Some last all day, which allDay=false leaves out.`;
  if (verdicts.has('counts'))
    return `${start} None that can be read takes up time between a month ago and five years ahead.`;
  return verdicts.has('cancelled') || verdicts.has('declined')
    ? `${start} Those that would count are cancelled or declined.`
    : `${start} None is chosen by "only", "except" and "match".`;
}
