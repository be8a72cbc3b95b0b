import { type Column, columnOf } from './columns.js';
import { eachRow, type Row } from './rows.js';
import { isDateOrTime } from './timestamps.js';

export const SAMPLE_LENGTH = 64 * 1_024;

export interface Header {
  delimiter: string;
  line: number;
  headings: string[];
  columns: Column[];
}

export const looksLikeNumber = (cell: string): boolean =>
  /^\P{L}*$/u.test(cell) && cell.replace(/\P{Nd}/gu, '').length >= 7 && !isDateOrTime(cell);

/** "#31#" is a dial code, "#REF!" a spreadsheet's error, and a lone "#" or ";" before a number is a cell. */
export const isComment = (line: string): boolean =>
  /^\s*"?(#(?![,;\t|]|\d{1,3}#|N\/A|[A-Z/0]+[!?])|\/\/|;\s+\p{L}|--|!)/u.test(line.slice(0, 100));

/** Of the rows above the data, the one with the most known headings. A title has fewer. */
export function findHeader(text: string, delimiters: string[]): Header | undefined {
  let best: Header | undefined;
  let bestScore = 0;
  for (const delimiter of delimiters) {
    let numberRows = 0;
    const rows: Row[] = [];
    eachRow(text.slice(0, SAMPLE_LENGTH), delimiter, (row) => rows.push(row));
    const data = rows.find(({ cells }) => !isComment(cells.join(delimiter)));
    rows.forEach(({ line, cells }) => {
      // Some lists put their headings in a comment, which the data then bears out.
      if (isComment(cells.join(delimiter)) && !headsColumnsOf(cells, data)) return;
      const hasNumber = cells.some(looksLikeNumber);
      if (hasNumber) numberRows++;
      // A row that this delimiter does not split is another delimiter's.
      if (
        hasNumber ||
        numberRows > 1 ||
        (cells.length === 1 && /[,;\t|]|\d{3}.*\d{3}/.test(cells.join().slice(0, 200)))
      )
        return;
      const columns = cells.map(columnOf);
      const score = columns.filter((column) => column !== 'unknown').length;
      if (!columns.includes('phone') && !columns.includes('maybePhone')) return;
      // One number above a clear header, such as 2030-2031, is part of a title.
      if (numberRows === 1 && (score < 2 || best?.delimiter === delimiter)) return;
      if (score < bestScore || (score === bestScore && (best?.columns.length ?? 0) >= cells.length)) return;
      best = { delimiter, line, headings: cells, columns };
      bestScore = score;
    });
  }
  return best;
}

function headsColumnsOf(cells: string[], data: Row | undefined): boolean {
  const isHeading = (cell: string): boolean => cell.split(/\s+/).length <= 3;
  const fits = (cell: string, index: number): boolean =>
    /phone/i.test(columnOf(cell)) && looksLikeNumber(data?.cells[index] ?? '');
  return cells.length > 1 && cells.length === data?.cells.length && cells.every(isHeading) && cells.some(fits);
}
