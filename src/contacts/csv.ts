import { InputError, quote } from '../core/input/errors.js';
import { looksLikeRange } from '../core/numbers/entries.js';
import { BreakFinder } from './broken.js';
import { type Collector, isWholeNumber, type RawEntry, splitNumbers } from './collector.js';
import type { Column } from './columns.js';
import { withCodes } from './dialling-codes.js';
import { findHeader, type Header, isComment, looksLikeNumber } from './header.js';
import { readList } from './list.js';
import { isPrintedList, withoutPrintedSyntax } from './printed-lists.js';
import { eachRow, type Row } from './rows.js';
import { mayBeUnixTime, UNIX_TIMES_LEFT_OUT } from './timestamps.js';

const DELIMITERS = [',', ';', '\t', '|'];
const NAMES: Column[] = ['name', 'first', 'last'];

/** Reads a table with headings, or a bare list of numbers. */
export function readCsv(file: string, collector: Collector): void {
  // Excel's first line names the delimiter. Blanking it keeps the line numbers.
  const [declaration = '', declared] = /^"?sep=([,;\t|:])"?[^\n]*/i.exec(file) ?? [];
  const body = file.slice(declaration.length);
  const text = withoutPrintedSyntax(body);
  const header = findHeader(text, declared ? [declared] : DELIMITERS);
  if (header && header.columns.length > 1) readTable(text, header, collector);
  else readList(text, header?.line ?? 0, collector);
  // A phone system keeps names and settings in its list too. They are no sign of an error page.
  if (text !== body && isPrintedList(body)) collector.contents.unreadable = 0;
}

function readTable(text: string, header: Header, collector: Collector): void {
  const { delimiter, headings, columns } = header;
  const unknown = headings.flatMap((heading, index) =>
    columns[index] === 'unknown' || columns[index] === 'maybeName' ? [{ heading, index }] : [],
  );
  const hasName = columns.some((column) => NAMES.includes(column));
  // A program's export has dozens of columns for other things, and its own for names and groups are known.
  const isExport =
    hasName && columns.includes('group') && (columns.length > 15 || headings.some((each) => / - /.test(each)));
  const unexplained = new Set(
    isExport
      ? []
      : unknown.filter(({ heading, index }) => /\p{L}/u.test(heading) && (hasName || columns[index] === 'unknown')),
  );
  // Google separates labels with ::: alone, so a comma in one is part of its name.
  const betweenGroups = headings.some((heading) => /^phone.?1\W*_?value$/i.test(heading)) ? /:::/ : /:::|[,;|\n]/;

  const breaks = new BreakFinder(collector);
  eachRow(text, delimiter, (row) => {
    const { line, cells } = row;
    if (row.broken) {
      throw new InputError(
        `Line ${line} has a quotation mark that is not closed or not doubled. Mend it, or save the file again as CSV.`,
      );
    }
    if (line <= header.line) return;
    const hasNumber = cells.some(
      (cell, index) => /phone/i.test(columns[index] ?? '') && !isComment(cell) && /[\p{Nd}@]/u.test(cell),
    );
    if (!hasNumber && isComment(cells.join(delimiter))) return;
    if (cells.slice(columns.length).some(Boolean)) {
      const reason =
        'The row has more cells than there are headings. Put quotes around a value that holds the separator.';
      collector.skip(line, cells.join(delimiter), reason);
      breaks.see(line, cells.join(delimiter), false);
      return;
    }
    const added = collector.add(toEntry(row, columns, betweenGroups, collector));
    const hasWholeNumber = added.some(isWholeNumber);
    const endsInPartOfNumber = !hasWholeNumber && columns.at(-1) === 'phone' && cells.at(-1) !== '';
    // A contact's name or notes may hold HTML. A page shows at the start of a row that has no number, or in its place.
    const telling = hasWholeNumber ? [] : cells.filter((_, index) => index === 0 || columns[index] === 'phone');
    breaks.see(line, telling.join(delimiter), cells.length >= columns.length && !endsInPartOfNumber, telling[0]);
    for (const column of unknown) {
      const { heading, index } = column;
      const cell = cells[index];
      if (!cell) continue;
      if (/\p{L}/u.test(cell) && !collector.options.nameless && unexplained.delete(column)) {
        const advice = 'If it holds the names of people you know, head it Name or Surname; if their groups, Group.';
        collector.skip(
          header.line,
          heading,
          `The column ${quote(heading)} was not understood, and is left out. ${advice}`,
        );
      }
      if (mayBeUnixTime(cell)) collector.note(UNIX_TIMES_LEFT_OUT);
      else if (looksLikeNumber(cell) || looksLikeRange(cell))
        collector.skipIfNumber(line, cell, `The column ${quote(heading)} is not known to hold numbers. Head it Phone.`);
    }
  });
  breaks.finish(text);
}

function toEntry(row: Row, columns: Column[], betweenGroups: RegExp, collector: Collector): RawEntry {
  return {
    line: row.line,
    name: nameIn(row, columns),
    numbers: numbersIn(row, columns, collector),
    groups: cellsUnder('group', row, columns).flatMap((cell) => cell.split(betweenGroups)),
  };
}

const cellsUnder = (wanted: Column, { cells }: Row, columns: Column[]): string[] =>
  cells.filter((cell, index) => cell && columns[index] === wanted);

function nameIn(row: Row, columns: Column[]): string {
  const one = (wanted: Column): string => cellsUnder(wanted, row, columns)[0] ?? '';
  const [whole, first, last] = [one('name'), one('first'), one('last')];
  // "Name" is half of the name when it stands beside "Surname" alone, or beside "Vorname" alone.
  const isHalf =
    columns.includes('first') !== columns.includes('last') &&
    !` ${whole.replaceAll(',', ' ')} `.includes(` ${first || last} `) &&
    Boolean(first || last);
  const parts = whole && !isHalf ? [whole] : [first, one('middle'), whole, last];
  const hasNameColumn = NAMES.some((column) => columns.includes(column));
  return parts.join(' ').trim() || (!hasNameColumn && one('maybeName')) || one('nickname') || one('company');
}

/** Each number is joined to its country and area code. One whose country code cannot be read is reported instead. */
function numbersIn({ line, cells }: Row, columns: Column[], collector: Collector): RawEntry['numbers'] {
  const numbers: RawEntry['numbers'] = [];
  for (const [index, cell] of cells.entries()) {
    if (!holdsNumbers(cell, columns[index], columns)) continue;
    // With several columns of codes, each goes with the numbers that follow it.
    const codeUnder = (wanted: Column): string =>
      cells[Math.max(columns.lastIndexOf(wanted, index), columns.indexOf(wanted))] ?? '';
    const [country, area] = [codeUnder('countryCode'), codeUnder('areaCode')];
    for (const value of splitNumbers(cell)) {
      const whole = withCodes(value, country, area, collector.options.home);
      if (whole !== undefined) numbers.push({ line, value: whole });
      else collector.skip(line, value, `Its country code ${quote(country)} cannot be read. Write it like +44.`);
    }
  }
  return numbers;
}

function holdsNumbers(cell: string, column: Column | undefined, columns: Column[]): boolean {
  if (column !== 'maybePhone') return column === 'phone';
  if (!columns.includes('phone')) return true;
  // Beside a real phone column, a short "Number" is a row count or an extension.
  return /^sips?:/i.test(cell) || looksLikeRange(cell) || cell.replace(/\D/g, '').length >= 6;
}
