// The shapes of the API's replies, taken from the code that makes them. Only types: nothing here reaches the bundle.
import type { Activation, PhoneView, PolicyView, Warning } from '../../core/index.js';
import type { Impact } from '../../core/replay.js';
import type { Table } from '../../core/table.js';
import type { CalendarView as TaggedCalendar } from '../../service/calendars/calendars.js';

export type { Contact } from '../../core/callers/contact.js';
export type { Caller, Decision, Matcher, Span, TraceStep, Window } from '../../core/index.js';
export type { ImportReport } from '../../service/books/imports.js';
export type { Impact, PhoneView, PolicyView, Warning };

export type Rule = Activation;
export type CalendarView = Omit<TaggedCalendar, 'tag'>;

/** A phone or a policy. Both own rules, contacts and calendars. */
export type View = PhoneView | PolicyView;

/** The names of contacts, by their numbers. */
export type Names = ReadonlyMap<string, string>;

export type DryRun = View & { warnings: Warning[]; notes?: string[]; impact?: Impact };

/** The parts of JSON Schema from which the editor makes fields for a strategy's options. */
export interface Schema {
  type?: unknown;
  enum?: unknown[];
  title?: string;
  description?: string;
  default?: unknown;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: unknown;
}

type TableRow = NonNullable<ReturnType<Table['get']>>;
export type Strategy = Pick<TableRow, 'name' | 'description' | 'priority'> & { options: Schema };
