import Papa from 'papaparse';
import { InputError, quote } from '../core/errors.js';
import type { Collector, RawEntry } from './collector.js';
import { type Column, columnOf, holdsNumbers } from './columns.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_LENGTH = 64 * 1_024;

interface Row {
  line: number;
  cells: string[];
  /** A quote is not closed, so the cells may have swallowed other rows. */
  broken: boolean;
}

interface Header {
  delimiter: string;
  line: number;
  columns: (Column | undefined)[];
  /** Google separates labels with ::: alone, so a comma in one is part of its name. */
  isGoogle: boolean;
}

const looksLikeNumber = (cell: string): boolean => /^\P{L}*$/u.test(cell) && cell.replace(/\P{Nd}/gu, '').length >= 7;

/** Reads a table with headings, or a bare list of numbers. */
export function readCsv(file: string, collector: Collector): void {
  // Excel's first line names the delimiter. Blanking it keeps the line numbers.
  const [declaration = '', declared] = /^"?sep=([,;\t|:])"?[^\n]*/i.exec(file) ?? [];
  const text = file.slice(declaration.length);
  const header = findHeader(text, declared ? [declared] : DELIMITERS);
  if (header) readTable(text, header, collector);
  else readList(text, collector);
}

function readTable(text: string, header: Header, collector: Collector): void {
  eachRow(text, header.delimiter, (row) => {
    if (row.broken) {
      throw new InputError(
        `Line ${row.line} has a quotation mark that is not closed or not doubled. Mend it, or save the file again as CSV.`,
      );
    }
    if (row.line <= header.line) return;
    if (row.cells.slice(header.columns.length).some(Boolean)) {
      const reason =
        'The row has more cells than there are headings. Put quotes around a value that holds the separator.';
      collector.skip(row.line, row.cells.join(header.delimiter), reason);
    } else {
      collector.add(toEntry(row, header));
    }
  });
}

function eachRow(text: string, delimiter: string, visit: (row: Row) => void): void {
  let line = 1;
  // A space before an opening quote would make the quote part of the value.
  const tidy = text.replace(new RegExp(`(?<=^|[${delimiter}\\n]) +(?="[^"])`, 'g'), '');
  const config = {
    delimiter,
    newline: '\n' as const,
    // Fast mode splits the whole file at once, and without chunks a file with no delimiter takes quadratic time.
    fastMode: false,
    chunkSize: 256 * 1_024,
    step({ data, errors }: Papa.ParseStepResult<string[]>): void {
      const cells = data.map((cell) => cell.trim());
      if (cells.some(Boolean)) visit({ line, cells, broken: errors.length > 0 });
      line += data.join('').split('\n').length;
    },
  };
  Papa.parse<string[]>(tidy, config);
}

/** Of the rows above the first number, the one with the most known headings. A title has fewer. */
function findHeader(text: string, delimiters: string[]): Header | undefined {
  let best: Header | undefined;
  let bestScore = 0;
  for (const delimiter of delimiters) {
    let inData = false;
    eachRow(text.slice(0, SAMPLE_LENGTH), delimiter, ({ line, cells }) => {
      // A title may hold a date.
      inData ||= cells.some((cell) => looksLikeNumber(cell) && !/^\d{1,4}[./-]\d\d?[./-]\d{1,4}( [\d:]+)?$/.test(cell));
      if (inData) return;
      const columns = cells.map((cell) =>
        /[,;\t|]|\d{3}.*\d{3}/.test(cell) && cells.length === 1 ? undefined : columnOf(cell),
      );
      const score = columns.filter(Boolean).length;
      if (
        !columns.some(holdsNumbers) ||
        score < bestScore ||
        (score === bestScore && (best?.columns.length ?? 0) >= cells.length)
      )
        return;
      best = { delimiter, line, columns, isGoogle: cells.some((cell) => /^phone.?1\W*_?value$/i.test(cell)) };
      bestScore = score;
    });
  }
  return best;
}

function toEntry({ line, cells }: Row, { columns, isGoogle }: Header): RawEntry {
  const all = (wanted: Column): string[] => cells.filter((cell, index) => cell && columns[index] === wanted);
  const one = (wanted: Column): string => all(wanted)[0] ?? '';

  const [whole, first, last] = [one('name'), one('first'), one('last')];
  // "Name" is half of the name when it stands beside "Surname" alone, or beside "Vorname" alone.
  const isHalf = columns.includes('first') !== columns.includes('last') && !whole.includes(first || last);
  const parts = whole && !isHalf ? [whole] : [first, one('middle'), whole, last];
  // Beside a real phone column, a short "Number" is a row count or an extension.
  const more = all('maybePhone').filter(
    (cell) => !columns.includes('phone') || /^sips?:/i.test(cell) || cell.replace(/\D/g, '').length >= 6,
  );
  return {
    line,
    name: parts.join(' ').trim() || one('nickname') || one('company'),
    numbers: [...all('phone'), ...more].map((value) => ({ line, value })),
    groups: all('group').flatMap((cell) => cell.split(isGoogle ? ':::' : /:::|[,;|\n]/)),
  };
}

function readList(text: string, collector: Collector): void {
  const lines = text.slice(0, SAMPLE_LENGTH).split('\n').map(bareValue).filter(Boolean);
  const isTable =
    lines.filter(
      (line) => /\p{L}.*[,;\t|]|[,;\t|].*\p{L}/u.test(line.slice(0, 500)) && !/^(sips?|tel):|^#|^\d,\d+e/i.test(line),
    ).length >
    lines.length / 2;
  if (isTable) {
    throw new InputError(
      `No column is headed as a phone number: the file starts with ${quote(lines[0] ?? '')}. Add a first row such as Name,Phone,Group.`,
    );
  }
  let line = 0;
  for (const [raw] of text.matchAll(/[^\n]*\n?/g)) {
    line++;
    const value = bareValue(raw);
    if (value) collector.add({ line, name: '', numbers: [{ line, value }], groups: [] });
  }
}

/** A spreadsheet saves one column with quotes, and with separators for the empty cells beside it. */
function bareValue(line: string): string {
  return /[^\s,;"](?:.*[^\s,;"])?/s.exec(line)?.[0] ?? '';
}
