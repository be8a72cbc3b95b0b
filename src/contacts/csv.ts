import { InputError, quote } from '../core/input/errors.js';
import type { Collector, RawEntry } from './collector.js';
import type { Column } from './columns.js';
import { findHeader, type Header, looksLikeNumber, SAMPLE_LENGTH } from './header.js';
import { eachRow, type Row } from './rows.js';

const DELIMITERS = [',', ';', '\t', '|'];
const NAMES: Column[] = ['name', 'first', 'last'];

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
  const { delimiter, headings, columns } = header;
  const unknown = headings.flatMap((heading, index) =>
    columns[index] === 'unknown' || columns[index] === 'maybeName' ? [{ heading, index }] : [],
  );
  const hasName = columns.some((column) => [...NAMES, 'maybeName', 'nickname', 'company'].includes(column));
  if (!hasName && unknown.some(({ heading }) => /\p{L}/u.test(heading))) {
    const reason = 'No column is headed as a name, so no entry counts as a contact. If one holds names, head it Name.';
    collector.skip(header.line, headings.join(delimiter), reason);
  }
  // Google separates labels with ::: alone, so a comma in one is part of its name.
  const betweenGroups = headings.some((heading) => /^phone.?1\W*_?value$/i.test(heading)) ? /:::/ : /:::|[,;|\n]/;

  eachRow(text, delimiter, (row) => {
    const { line, cells } = row;
    if (row.broken) {
      throw new InputError(
        `Line ${line} has a quotation mark that is not closed or not doubled. Mend it, or save the file again as CSV.`,
      );
    }
    if (line <= header.line) return;
    if (cells.slice(columns.length).some(Boolean)) {
      const reason =
        'The row has more cells than there are headings. Put quotes around a value that holds the separator.';
      collector.skip(line, cells.join(delimiter), reason);
      return;
    }
    collector.add(toEntry(row, columns, betweenGroups));
    for (const { heading, index } of unknown) {
      const cell = cells[index] ?? '';
      if (looksLikeNumber(cell))
        collector.skipIfNumber(line, cell, `The column ${quote(heading)} is not known to hold numbers. Head it Phone.`);
    }
  });
}

function toEntry({ line, cells }: Row, columns: Column[], betweenGroups: RegExp): RawEntry {
  const all = (wanted: Column): string[] => cells.filter((cell, index) => cell && columns[index] === wanted);
  const one = (wanted: Column): string => all(wanted)[0] ?? '';

  const [whole, first, last] = [one('name'), one('first'), one('last')];
  // "Name" is half of the name when it stands beside "Surname" alone, or beside "Vorname" alone.
  const isHalf = columns.includes('first') !== columns.includes('last') && !whole.includes(first || last);
  const parts = whole && !isHalf ? [whole] : [first, one('middle'), whole, last];
  const hasNameColumn = NAMES.some((column) => columns.includes(column));

  // Beside a real phone column, a short "Number" is a row count or an extension.
  const isNumber = (cell: string): boolean =>
    !columns.includes('phone') || /^sips?:/i.test(cell) || cell.replace(/\D/g, '').length >= 6;
  const country = /^(?:\+|00)?(\d{1,3})$/.exec(one('countryCode'))?.[1];
  const complete = (cell: string): string =>
    /^[(\d]/.test(cell) && !cell.startsWith('00')
      ? [country && `+${country}`, one('areaCode'), cell].filter(Boolean).join(' ')
      : cell;
  return {
    line,
    name: parts.join(' ').trim() || (!hasNameColumn && one('maybeName')) || one('nickname') || one('company'),
    numbers: [...all('phone'), ...all('maybePhone').filter(isNumber)].map((cell) => ({ line, value: complete(cell) })),
    groups: all('group').flatMap((cell) => cell.split(betweenGroups)),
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
      `No column is headed as a phone number: the file starts with ${quote(lines[0] ?? '')}. ${lines.length === 1 ? 'It has no line ends: with curl, use --data-binary, not -d.' : 'Add a first row such as Name,Phone,Group.'}`,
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
