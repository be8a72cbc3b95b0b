// A file with no headings: numbers, as block lists give them, with whatever people note beside them.
import { InputError, quote } from '../core/input/errors.js';
import type { Collector } from './collector.js';
import { isComment, looksLikeNumber, SAMPLE_LENGTH } from './header.js';

const NOTED =
  'The text beside the numbers was taken for comments, so none of them is a contact. If it is their names, add a first row such as Phone,Name.';
const NUMBER_IN_TEXT = /\+?\(?\d[\d ().-]{5,24}\d/g;

/** Reads the lines that follow `after`. */
export function readList(text: string, after: number, collector: Collector): void {
  if (!collector.options.nameless && after === 0) refuseTable(text);
  let line = 0;
  for (const [raw] of text.matchAll(/[^\n]*\n?/g)) {
    const value = ++line > after && !isComment(raw) && bareValue(raw);
    if (!value) continue;
    const { numbers, rest } = takeApart(value, collector);
    collector.add({ line, name: '', numbers: numbers.map((each) => ({ line, value: each })), groups: [] });
    if (/\p{L}/u.test(rest) && !collector.options.nameless) collector.note(NOTED);
    for (const [other] of rest.matchAll(NUMBER_IN_TEXT))
      if (looksLikeNumber(other))
        collector.skipIfNumber(line, other, 'This stands in a comment. If it is a number, give it a line of its own.');
  }
}

/** Text that comes before the numbers is more likely to be names, which must not be lost on a guess. */
function refuseTable(text: string): void {
  const lines = text
    .slice(0, SAMPLE_LENGTH)
    .split('\n')
    .filter((line) => !isComment(line))
    .map(bareValue)
    .filter(Boolean);
  const startsWithText = (line: string): boolean => /^(?!(sips?|tel):)\P{Nd}*\p{L}.*[,;\t|]/iu.test(line.slice(0, 500));
  if (lines.filter(startsWithText).length <= lines.length / 2) return;
  const advice =
    lines.length === 1 && /\d/.test(text) && /phone|number|tel|mobile/i.test(text)
      ? 'It has no line ends: with curl, use --data-binary, not -d.'
      : 'If it is a block list, import it with nameless=true. Add a first row such as Name,Phone,Group only if it is an address book.';
  throw new InputError(
    `No column is headed as a phone number: the file starts with ${quote(lines[0] ?? '')}. ${advice}`,
  );
}

/** The numbers of a line, and its other text. A line with no number gives what should have been one, to be reported. */
function takeApart(line: string, collector: Collector): { numbers: string[]; rest: string } {
  if (/^[\d+ ().-]+$/.test(line) || /^(sips?|tel):\S+$|^\+?\d[.,]\d+e\+?\d+$/i.test(line))
    return { numbers: [line], rest: '' };
  const cells = line
    .split(/[,;\t|]/)
    .map(bareValue)
    .filter(Boolean);
  // Among text, a later run of digits may as well be a time or a count.
  const isMixed = cells.some((cell) => /\p{L}{2}/u.test(cell));
  const numbers: string[] = [];
  const rest: string[] = [];
  for (const cell of cells) {
    const [number, comment] = isMixed && numbers.length > 0 ? ['', cell] : withoutComment(cell, collector);
    const isNumber = looksLikeNumber(number) || collector.isWhole(number);
    if (isNumber) numbers.push(number);
    rest.push(isNumber ? comment : cell);
  }
  if (numbers.length > 0) return { numbers, rest: rest.join(',') };
  return { numbers: [isMixed && /^[+(]?\d{2}|^\d\.\d/.test(line) ? (cells[0] ?? line) : line], rest: '' };
}

/** Splits "202 555 0143 - survey" after its number. */
function withoutComment(cell: string, collector: Collector): [number: string, comment: string] {
  const start = cell.slice(0, 80).search(/\s(#|\/\/|[-–—]\s+(\d+\s+)?\p{L}|[[("]?\p{L})|#\s*\p{L}|:\s/u);
  if (start < 0 || collector.isWhole(cell) || !collector.isWhole(cell.slice(0, start))) return [cell, ''];
  return [cell.slice(0, start), cell.slice(start)];
}

/** A spreadsheet saves one column with quotes, and with separators for the empty cells beside it. */
function bareValue(line: string): string {
  return /[^\s,;"](?:.*[^\s,;"])?/s.exec(line)?.[0] ?? '';
}
