// A file with no headings: numbers, as block lists give them, with whatever people note beside them.
import { InputError, quote } from '../core/input/errors.js';
import { looksLikeRange } from '../core/numbers/entries.js';
import { isScientific, withoutThousands } from '../core/numbers/spreadsheet.js';
import { BreakFinder } from './broken.js';
import { type Collector, isWholeNumber } from './collector.js';
import { isComment, looksLikeNumber, SAMPLE_LENGTH } from './header.js';
import { mayBeUnixTime, mostLinesHaveUnixTime, UNIX_TIMES_LEFT_OUT, withoutTimes } from './timestamps.js';

const NOTED =
  'The text beside the numbers was taken for comments, so none of them is a contact. If it is their names, add a first row such as Phone,Name.';
const NUMBER_IN_TEXT = /[+0]\d{2,14}(?:\*|[#?x]{2,})|\+?\(?\d[\d ().-]{5,24}\d/gi;
const QUOTED = /(?<=")[\d,]+(?=")/g;
const COMMENT_START = /\s(?=#|\/\/|[-–—]\s+(\d+\s+)?\p{L}|[[("]?\p{L})|(?<!#)#\s*\p{L}|:\s/gu;

/** Reads the lines that follow `after`. */
export function readList(text: string, after: number, collector: Collector): void {
  if (!collector.options.nameless && after === 0) refuseTable(text);
  const hasTimeColumn = mostLinesHaveUnixTime(text.slice(0, SAMPLE_LENGTH));
  const breaks = new BreakFinder(collector);
  let line = 0;
  for (const [raw] of text.matchAll(/[^\n]*\n?/g)) {
    const value = ++line > after && !isComment(raw) && bareValue(withoutTimes(raw.replace(QUOTED, withoutThousands)));
    if (!value) continue;
    const { numbers, rest } = takeApart(value, collector, hasTimeColumn);
    const added = collector.add({
      line,
      name: '',
      numbers: numbers.map((each) => ({ line, value: each })),
      groups: [],
    });
    // One line may hold a whole list. Its numbers then count as rows, and digits after them as the start of another.
    for (let row = 1; row < added.length; row++) breaks.see(line, '', true);
    const endsInStrayDigits = added.length > 2 && /\d$/.test(rest);
    const isReadWhole = added.length >= numbers.length && added.every(isWholeNumber);
    breaks.see(line, raw, isReadWhole && !endsInStrayDigits);
    if (/\p{L}/u.test(rest) && !collector.options.nameless) collector.note(NOTED);
    for (const [other] of rest.matchAll(NUMBER_IN_TEXT))
      if (looksLikeNumber(other) || looksLikeRange(other))
        collector.skipIfNumber(line, other, 'This stands in a comment. If it is a number, give it a line of its own.');
  }
  breaks.finish(text);
}

/** Text that comes before the numbers is more likely to be names, which must not be lost on a guess. */
function refuseTable(text: string): void {
  const lines = text
    .slice(0, SAMPLE_LENGTH)
    .split('\n')
    .filter((line) => !isComment(line))
    .map((line) => bareValue(withoutTimes(line)))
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

/** The numbers of a line, and its other text. What should have been a number counts as one, so that it is reported. */
function takeApart(line: string, collector: Collector, hasTimeColumn: boolean): { numbers: string[]; rest: string } {
  if (/^[\d+ ().-]+$/.test(line) || /^(sips?|tel):\S+$/i.test(line) || isScientific(line))
    return { numbers: [line], rest: '' };
  const cells = cellsOf(line, collector, hasTimeColumn);
  const hasText = cells.some((cell) => /\p{L}{2}/u.test(cell) && !looksLikeRange(cell));
  const numbers: string[] = [];
  const rest: string[] = [];
  for (const [index, cell] of cells.entries()) {
    // Among text, a later run of digits may as well be a time or a count.
    const [number, comment] = hasText && numbers.length > 0 ? ['', cell] : withoutComment(cell, collector);
    const isNumber = looksLikeNumber(number) || looksLikeRange(number) || collector.isWhole(number);
    // After digits that were passed over, short ones may be the middle of a number, as in 202,555,0143.
    const mayBeShort = !hasText && (index === 0 || numbers.length > 0) && mayBeShortNumber(cell);
    if (isNumber || mayBeShort) numbers.push(number);
    else rest.push(cell);
    if (isNumber) rest.push(comment);
  }
  if (numbers.length > 0) return { numbers, rest: rest.join(',') };
  return { numbers: [hasText && /^[+(]?\d{2}|^\d\.\d/.test(line) ? (cells[0] ?? line) : line], rest: '' };
}

function cellsOf(line: string, collector: Collector, hasTimeColumn: boolean): string[] {
  const cells = line
    .split(/[,;\t|]/)
    .map(bareValue)
    .filter(Boolean);
  const others = cells.filter((cell) => !mayBeUnixTime(cell) || (!hasTimeColumn && collector.isWhole(cell)));
  if (others.length === cells.length || !others.some(looksLikeNumber)) return cells;
  collector.note(UNIX_TIMES_LEFT_OUT);
  return others;
}

/** Too short for a whole number, but no count or date either: 0162, +33162, or 01?2. */
const mayBeShortNumber = (cell: string): boolean =>
  /^[+0][\d ]{2,}$/.test(cell) || (/^[\d+ *?#_%]+$/.test(cell) && /\d/.test(cell) && /[*?#_%]/.test(cell));

/** Splits "202 555 0143 - survey" after its number. */
function withoutComment(cell: string, collector: Collector): [number: string, comment: string] {
  if (collector.isWhole(cell)) return [cell, ''];
  // A # may also be one of a range's open digits, so each place where a comment could start is tried.
  for (const { index } of cell.slice(0, 80).matchAll(COMMENT_START)) {
    if (collector.isWhole(cell.slice(0, index))) return [cell.slice(0, index), cell.slice(index)];
  }
  return [cell, ''];
}

/** A spreadsheet saves one column with quotes, and with separators for the empty cells beside it. */
function bareValue(line: string): string {
  return /[^\s,;"](?:.*[^\s,;"])?/s.exec(line)?.[0] ?? '';
}
