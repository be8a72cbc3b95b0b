import Papa from 'papaparse';

export interface Row {
  line: number;
  cells: string[];
  /** A quote is not closed, so the cells may have swallowed other rows. */
  broken: boolean;
}

/** Visits each row that is not empty, with its cells trimmed. */
export function eachRow(text: string, delimiter: string, visit: (row: Row) => void): void {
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
