import { codeOf, messageOf } from '../../core/input/errors.js';
import type { Value } from '../store.js';
import { Connection, failure } from './connection.js';

interface Read {
  text: string;
  values: Value[];
  resolve(rows: never[]): void;
  reject(error: Error): void;
}

/**
 * Reads on the main thread, in batches: the reads of one turn of the event loop share a transaction and its locks.
 * The transaction begins after the last of them was asked for, so none can miss an acknowledged change.
 */
export class Reader {
  readonly #connection: Connection;
  readonly #waiting: Read[] = [];

  constructor(file: string) {
    this.#connection = new Connection(file, { readonly: true, timeout: 100 });
  }

  query<Row>(text: string, values: Value[]): Promise<Row[]> {
    return new Promise((resolve, reject) => {
      if (this.#waiting.push({ text, values, resolve, reject }) === 1) setImmediate(() => this.#runBatch());
    });
  }

  close(): void {
    this.#runBatch();
    this.#connection.close();
  }

  #runBatch(): void {
    const reads = this.#waiting.splice(0);
    try {
      this.#connection.inTransaction(() => {
        for (const { text, values, resolve } of reads) resolve(this.#connection.run(text, values));
      });
    } catch (error) {
      // Those that were answered already stay answered.
      for (const { reject } of reads) reject(failure(messageOf(error), codeOf(error)));
    }
  }
}
