// What the reader tells the user about a file.
import { quote } from '../core/input/errors.js';
import type { Component } from './components.js';
import type { Verdict } from './filter.js';

const MAX_UNREADABLE = 1_000;
const MAX_DOUBTS = 10;

export interface Note {
  text: string;
  /** The same without the event's title, for storing. */
  withoutTitle: string;
}

export interface Findings {
  /** The events that were left out, each with the cause. */
  unreadable: Map<Component, string>;
  /** The events that count although the user may not have meant them to, each with the end of a sentence that says so. */
  doubtful: Map<Component, string>;
  guessedZones: string[];
  verdicts: Set<Verdict>;
}

export function notesOn({ unreadable, doubtful, guessedZones, verdicts }: Findings, isEmpty: boolean): Note[] {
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
  return [...onEvents, ...general.map((text) => ({ text, withoutTitle: text }))];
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
