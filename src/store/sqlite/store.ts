import { setImmediate as nextRound, setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { codeOf, messageOf } from '../../core/input/errors.js';
import { FORMAT_VERSION, migrate } from '../migrations.js';
import { type Purpose, type Store, StoreUnavailable, type Transaction, type Value } from '../store.js';
import { Connection, failure } from './connection.js';
import { APPLICATION_ID, claim, identityOf } from './file.js';
import type { WriterReply, WriterRequest } from './writer.js';

export const IN_MEMORY = ':memory:';

const TYPES = { serial: 'integer primary key autoincrement', sortedText: 'text' };
// The built file, also when this module runs from source: a worker has no TypeScript loader.
const WRITER = new URL('../../../dist/store/sqlite/writer.js', import.meta.url);

export async function openSqlite(file: string): Promise<Store> {
  if (file !== IN_MEMORY) claim(file);
  const store = new SqliteStore(file);
  try {
    await store.prepare();
    return store;
  } catch (error) {
    await store.close();
    throw error;
  }
}

/** Reads on this thread and writes on another. Write-ahead logging keeps the two out of each other's way. */
class SqliteStore implements Store {
  readonly location: string;
  readonly items = 'json_each(?)';
  readonly #writer: Worker;
  readonly #exited: Promise<void>;
  // The writer replies in the order it was asked.
  readonly #waiting: ((reply: WriterReply) => void)[] = [];
  #stopped: WriterReply | undefined;
  #lockFailure: Error | undefined;
  #reader: Connection | undefined;
  #identity: string | undefined;
  #isLost = false;
  #lastTransaction: Promise<unknown> = Promise.resolve();

  readonly #tx: Transaction = {
    // A transaction holds the whole database already.
    forUpdate: '',
    query: (text, values = []) => this.#write(text, [values]),
    insert: async (text, rows) => void (await this.#write(text, rows)),
  };

  constructor(file: string) {
    this.location = file;
    this.#writer = new Worker(WRITER, { workerData: file, execArgv: [] });
    this.#writer.on('message', (reply: WriterReply) => {
      this.#waiting.shift()?.(reply);
      if (this.#waiting.length === 0) this.#writer.unref();
    });
    let message = 'the database is closed';
    this.#writer.on('error', (error) => {
      message = messageOf(error);
    });
    this.#exited = new Promise((resolve) => {
      this.#writer.once('exit', () => {
        this.#stopped = { message, code: 'SQLITE_CANTOPEN' };
        for (const reply of this.#waiting.splice(0)) reply(this.#stopped);
        resolve();
      });
    });
  }

  async prepare(): Promise<void> {
    await this.#useWriteAheadLog();
    for (const pragma of [
      'synchronous = full',
      'temp_store = memory',
      // 10,000 pages are 40 MB. With the default, every batch of calls would be written and synced twice.
      'wal_autocheckpoint = 10000',
      'fullfsync = on',
      'foreign_keys = on',
      'journal_size_limit = 67108864',
    ]) {
      await this.#tx.query(`pragma ${pragma}`);
    }
    await this.transaction(async (tx) => {
      const [row] = await tx.query<{ user_version: number }>('pragma user_version');
      if (row?.user_version === FORMAT_VERSION) return;
      await migrate(tx, TYPES, row?.user_version ?? 0);
      await tx.query(`pragma application_id = ${APPLICATION_ID}`);
      await tx.query(`pragma user_version = ${FORMAT_VERSION}`);
    });
    // A database in memory has one connection only, so its reads go to the writer too.
    if (this.location === IN_MEMORY) return;
    this.#reader = new Connection(this.location, { readonly: true, timeout: 100 });
    this.#identity = identityOf(this.location);
  }

  async query<Row>(text: string, values: Value[] = [], purpose?: Purpose): Promise<Row[]> {
    // Reads here are synchronous, so a loop of them would keep calls out. Only a call's own query skips this pause.
    if (purpose !== 'call') await nextRound();
    if (this.#isLost) return this.transaction((tx) => tx.query(text, values));
    if (!this.#reader) return this.#write(text, [values]);
    try {
      return this.#reader.run(text, values);
    } catch (error) {
      throw failure(messageOf(error), codeOf(error));
    }
  }

  append(text: string, rows: Value[][]): Promise<void> {
    return this.transaction((tx) => tx.insert(text, rows));
  }

  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    const failureBeforeQueueing = this.#lockFailure;
    const result = this.#lastTransaction.then(async () => {
      // If a transaction ahead of this one waited for the lock in vain, this one has waited as long, and fails too.
      if (this.#lockFailure !== failureBeforeQueueing) throw this.#lockFailure;
      this.#checkFile();
      await this.#tx.query('begin immediate').catch((error) => {
        this.#lockFailure = error;
        throw error;
      });
      try {
        const value = await work(this.#tx);
        await this.#tx.query('commit');
        this.#checkFile();
        return value;
      } catch (error) {
        // After some errors SQLite has rolled back by itself.
        await this.#tx.query('rollback').catch(() => {});
        throw error;
      }
    });
    this.#lastTransaction = result.catch(() => {});
    return result;
  }

  async close(): Promise<void> {
    await this.#lastTransaction;
    // The writer closes last, and folds the log into the file as it does.
    this.#reader?.close();
    this.#reader = undefined;
    this.#send(null);
    await this.#exited;
  }

  #checkFile(): void {
    this.#isLost = this.#identity !== undefined && this.#identity !== identityOf(this.location);
    if (this.#isLost)
      throw new StoreUnavailable(`${this.location} has been deleted or replaced. Put it back, or restart Ringstack.`);
  }

  /** SQLite does not wait for this one lock, so of two processes that start together one must try again. */
  async #useWriteAheadLog(): Promise<unknown> {
    for (let tries = 1; ; tries++) {
      try {
        return await this.#tx.query('pragma journal_mode = wal');
      } catch (error) {
        if (tries === 3) throw error;
        await sleep(100);
      }
    }
  }

  async #write<Row>(text: string, rows: Value[][]): Promise<Row[]> {
    const reply =
      this.#stopped ??
      (await new Promise<WriterReply>((resolve) => {
        this.#send({ text, rows });
        this.#waiting.push(resolve);
      }));
    if ('rows' in reply) return reply.rows as Row[];
    throw failure(reply.message, reply.code);
  }

  #send(request: WriterRequest): void {
    // The thread keeps the process alive only while it has work.
    this.#writer.ref();
    this.#writer.postMessage(request);
  }
}
