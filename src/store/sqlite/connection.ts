import Sqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import { StoreUnavailable, type Value } from '../store.js';

export function failure(message: string, code: string): Error {
  const isTemporary = /^SQLITE_(BUSY|LOCKED|FULL|IOERR|READONLY|CANTOPEN|CORRUPT|PROTOCOL)/.test(code);
  return isTemporary ? new StoreUnavailable(message) : new Error(message);
}

/** One synchronous connection, with its statements prepared once. */
export class Connection {
  readonly #db: Sqlite.Database;
  readonly #statements = new LRUCache<string, Sqlite.Statement<Value[]>>({ max: 200 });

  constructor(file: string, options: Sqlite.Options = {}) {
    this.#db = new Sqlite(file, options);
  }

  run<Row>(text: string, values: Value[] = []): Row[] {
    let statement = this.#statements.get(text);
    if (!statement) {
      statement = this.#db.prepare<Value[]>(text);
      this.#statements.set(text, statement);
    }
    if (statement.reader) return statement.all(...values) as Row[];
    statement.run(...values);
    return [];
  }

  close(): void {
    this.#db.close();
  }
}
