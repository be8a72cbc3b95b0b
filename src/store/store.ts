export type Value = string | number | null;

export const marks = (count: number): string => Array(count).fill('?').join(', ');

/** @internal Statements are written once for both databases, with `?` for each parameter. */
export interface Sql {
  query<Row>(text: string, values?: Value[]): Promise<Row[]>;
}

/** @internal */
export interface Transaction extends Sql {
  /** Ends a `select` whose rows others must not change before this transaction ends. */
  forUpdate: string;
  /** Runs a statement for many rows, which it reads from `(values (?, …)) as batch`: text in `column1`, `column2` and so on. */
  insert(text: string, rows: Value[][]): Promise<void>;
}

/**
 * Some reads need special care.
 * - `call`: a caller is waiting. It goes ahead of other reads, and gives up soon if the database does not answer.
 * - `chunk`: the next rows of a long list. They must be read in the order of an index, never by sorting the whole list.
 */
export type Purpose = 'call' | 'chunk';

/** An open database. */
export interface Store {
  /** Where the data is, with no password in it. */
  readonly location: string;
  /** Something about the connection that whoever runs the service should know. */
  readonly caveat?: string;
  close(): Promise<void>;
  /** @internal A table with a row for each item of a JSON array, which is its one parameter. The item is `value`. */
  readonly items: string;
  /** @internal Reads committed data. */
  query<Row>(text: string, values?: Value[], purpose?: Purpose): Promise<Row[]>;
  /** @internal An `insert` in a transaction of its own. These never overlap, so rows appear in the order of their serial numbers. */
  append(text: string, rows: Value[][]): Promise<void>;
  /** @internal Resolves once the work is on disk. */
  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T>;
}

/** The database is down, hung, locked or full. Trying again later may work. */
export class StoreUnavailable extends Error {
  override name = 'StoreUnavailable';
}
