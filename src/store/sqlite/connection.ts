import { createRequire } from 'node:module';
import type BetterSqlite from 'better-sqlite3';
import { LRUCache } from 'lru-cache';
import { messageOf } from '../../core/input/errors.js';
import { StoreUnavailable, type Value } from '../store.js';

// Version 13 crashes on Node 20, and version 12 aborts on Node 24.
const PACKAGE = Number.parseInt(process.versions.node, 10) >= 22 ? 'better-sqlite3' : 'better-sqlite3-v12';

function loadDriver(): typeof BetterSqlite {
  try {
    const Driver: typeof BetterSqlite = createRequire(import.meta.url)(PACKAGE);
    // The native part loads with the first connection.
    new Driver(':memory:').close();
    return Driver;
  } catch (error) {
    const cause = messageOf(error).split('\n')[0];
    throw new Error(
      `the SQLite driver ${PACKAGE} did not load (${cause}). Install again with this version of Node, with optional dependencies and install scripts allowed.`,
    );
  }
}

export function failure(message: string, code: string): Error {
  const isTemporary = /^SQLITE_(BUSY|LOCKED|FULL|IOERR|READONLY|CANTOPEN|CORRUPT|PROTOCOL)/.test(code);
  return isTemporary ? new StoreUnavailable(message) : new Error(message);
}

/** One synchronous connection, with its statements prepared once. */
export class Connection {
  readonly inTransaction: (work: () => void) => void;
  readonly #db: BetterSqlite.Database;
  readonly #statements = new LRUCache<string, BetterSqlite.Statement<Value[]>>({ max: 200 });

  constructor(file: string, options: BetterSqlite.Options = {}) {
    this.#db = new (loadDriver())(file, options);
    this.inTransaction = this.#db.transaction((work: () => void) => work());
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
