// The syntax of iCalendar (RFC 5545): folded lines, parameters, and components within components.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: file signatures are made of them.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError } from '../core/input/errors.js';
import { toSource } from '../files/unicode.js';

export interface Property {
  /** Without the white space around it. Backslash escapes are still in it. */
  value: string;
  /** By their names in upper case, without quotation marks. */
  parameters: Map<string, string>;
}

export class Component {
  /** In upper case, such as VEVENT. */
  readonly kind: string;
  readonly line: number;
  readonly children: Component[] = [];
  /** Says how the component is damaged, if it is. */
  damage: string | undefined;
  /** What follows each property's name. It is taken apart only when asked for, since most of a file never is. */
  readonly #lines = new Map<string, string[]>();

  constructor(kind: string, line: number) {
    this.kind = kind;
    this.line = line;
  }

  add(name: string, rest: string): void {
    const lines = this.#lines.get(name);
    if (lines) lines.push(rest);
    else this.#lines.set(name, [rest]);
  }

  all(name: string): Property[] {
    return this.#lines.get(name)?.map(toProperty) ?? [];
  }

  first(name: string): Property | undefined {
    const rest = this.#lines.get(name)?.[0];
    return rest === undefined ? undefined : toProperty(rest);
  }

  /** A property's value as plain text. */
  text(name: string): string | undefined {
    return this.first(name)?.value.replace(/\\(.)/g, (_, sign) => (/n/i.test(sign) ? ' ' : sign));
  }
}

// No message quotes the file, which may be somebody's secret address or a page that holds it.
const OTHER_FORMATS: [start: RegExp, cause: string][] = [
  [/^PK\x03\x04/, 'This is a zip archive. Unpack it, and send the .ics file that is inside.'],
  [/^\x1f\x8b/, 'This file is compressed with gzip. Unpack it, and send what is inside.'],
  [
    /^\s*</,
    'This is a web page, such as a login page, and no calendar. Look for the address or export in iCal format.',
  ],
  [/^\s*BEGIN:VCARD/i, 'This is an address book. Send it to …/contacts/import.'],
  [/^\s*BEGIN:VCALENDAR[A-Z]/i, 'This calendar has lost its line ends. With curl, use --data-binary, not -d.'],
  [/^--.*\r?\ncontent-disposition:/i, 'This is a form upload. Send the file as the body: curl --data-binary @file.'],
  [/^\s*(url=|https?:|webcal:)/i, 'This is an address. To subscribe to it, send {"url":"…"}.'],
  [/^\s*$/, 'It is empty. Send an iCalendar file with curl --data-binary @file, or {"url":"…"} for a feed.'],
];

const CUT_OFF = 'The calendar is cut off, so some of its events are missing. Export or download it again.';
const NAME = /^([\w-]+)[ \t]*(?=[;:])/;
const TIME_PROPERTY = /^(DTSTART|DTEND|DURATION|RRULE|RDATE|EXDATE|RECURRENCE-ID)\b/i;

/** The VCALENDAR components of a file. Throws an InputError if it has none, or is not whole. */
export function readCalendars(file: Buffer): Component[] {
  // One character stands for each byte until the lines are unfolded, because a fold may cut a letter in two.
  const text = toSource(file).bytes.toString('latin1');
  for (const head of [file.toString('latin1', 0, 4_096), text.slice(0, 4_096)]) {
    const [, cause] = OTHER_FORMATS.find(([start]) => start.test(head)) ?? [];
    if (cause) throw new InputError(cause);
  }

  const root = new Component('FILE', 0);
  const open = [root];
  for (const { content, line } of unfoldedLines(text)) {
    const current = open.at(-1) as Component;
    const [start, name = ''] = NAME.exec(content) ?? [];
    const upperName = name.toUpperCase();
    const rest = content.slice(start?.length);
    if (upperName === 'BEGIN') begin(open, new Component(kindIn(rest), line));
    else if (upperName === 'END') end(open, kindIn(rest), line);
    else if (start) current.add(upperName, rest);
    // Other stray lines are the remains of a description whose line breaks were not escaped.
    else if (TIME_PROPERTY.test(content)) current.damage = `line ${line} lacks its colon`;
  }

  const calendars = root.children.filter(({ kind }) => kind === 'VCALENDAR');
  if (open.length > 1 || calendars.length < root.children.length) throw new InputError(CUT_OFF);
  if (calendars.length === 0) throw new InputError('This is not an iCalendar file: it has no BEGIN:VCALENDAR.');
  return calendars;
}

const kindIn = (rest: string): string => rest.slice(1).trim().toUpperCase();

function begin(open: Component[], component: Component): void {
  const unclosed = open.findIndex(({ kind }) => kind === component.kind);
  if (unclosed >= 0 && component.kind === 'VCALENDAR') throw new InputError(CUT_OFF);
  if (unclosed >= 0) closeAsDamaged(open, unclosed);
  open.at(-1)?.children.push(component);
  open.push(component);
}

function end(open: Component[], kind: string, line: number): void {
  const index = open.findLastIndex((component) => component.kind === kind);
  if (index < 0 && (kind === 'VEVENT' || kind === 'VCALENDAR'))
    throw new InputError(`Line ${line} ends what was never begun. ${CUT_OFF}`);
  if (index < 0) return;
  closeAsDamaged(open, index + 1);
  open.pop();
}

function closeAsDamaged(open: Component[], from: number): void {
  for (const component of open.splice(from)) component.damage = 'it has no END line';
}

function* unfoldedLines(text: string): Generator<{ content: string; line: number }> {
  // A calendar that was pasted into a document may be indented as a whole.
  const indent = /^([ \t]*)BEGIN:VCALENDAR/im.exec(text.slice(0, 4_096))?.[1] ?? '';
  let content = '';
  let firstLine = 0;
  let line = 0;
  for (const [, whole = ''] of text.matchAll(/([^\r\n]*)(?:\r\r?\n|\r|\n|$)/g)) {
    line++;
    const part = whole.startsWith(indent) ? whole.slice(indent.length) : whole;
    if (part[0] === ' ' || part[0] === '\t') {
      content += part.slice(1);
    } else if (part !== '') {
      if (content !== '') yield { content, line: firstLine };
      // Files that were joined keep their byte order marks.
      content = part.replace(/^\xef\xbb\xbf/, '');
      firstLine = line;
    }
  }
  if (content !== '') yield { content, line: firstLine };
}

/** `rest` is what follows a property's name, such as `;TZID=Europe/Berlin:20300115T090000`. */
function toProperty(rest: string): Property {
  const text = decode(rest);
  // Outlook's names for zones hold a colon, as in (UTC+01:00), and not every program puts them in quotation marks.
  const parameter = /;\s*([\w-]+)(?:=((?:"[^"]*"|(?<=(?:UTC|GMT) ?[+-]\d\d?):(?=\d\d\D)|[^";:])*))?/y;
  const parameters = new Map<string, string>();
  let position = 0;
  for (let found = parameter.exec(text); found; found = parameter.exec(text)) {
    parameters.set((found[1] as string).toUpperCase(), (found[2] ?? '').replaceAll('"', '').trim());
    position = parameter.lastIndex;
  }
  return { value: text.slice(text.indexOf(':', position) + 1).trim(), parameters };
}

/** The standard says UTF-8. Old programs wrote windows-1252, and no time depends on which it is. */
function decode(latin1: string): string {
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, 'windows-1252');
}
