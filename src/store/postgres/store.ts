import pg from 'pg';
import { codeOf, messageOf } from '../../core/input/errors.js';
import { type Purpose, type Store, StoreUnavailable, type Transaction, type Value } from '../store.js';
import { Watchdog, within } from '../watchdog.js';

// This condition takes a lock that lets one replica append at a time. The lock lasts for that one statement only, so a
// replica that freezes cannot keep it.
const TAKE_APPEND_LOCK = '(select pg_advisory_xact_lock(1382641256)) is not null';
// The timeout frees the locks of a replica that froze in the middle of a transaction.
const BEGIN = "begin isolation level read committed; set local idle_in_transaction_session_timeout = '15s'";
// Just after an import, PostgreSQL's statistics make a long list look short. It would then fetch and sort the whole
// list for every chunk. The setting is local to the transaction, so that it works through PgBouncer.
const BEGIN_CHUNK = `${BEGIN}; set local enable_bitmapscan = off`;
// In milliseconds. A call that gives up then is still answered from memory well within half a second.
const CALL_PATIENCE = 250;
// Errors after which trying again may work, by their SQLSTATE classes:
// connection, transaction state, login, missing database, deadlock, resources, locks, shutdown, I/O.
const TEMPORARY = /^(08|25|28|3D|40|53|55|57|58)/;
const FOREIGN_KEY_VIOLATION = '23503';
const MAX_APPEND_RETRIES = 3;

function createPool(config: pg.PoolConfig, max: number, timeout: number): pg.Pool {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    ...config,
    max,
    // Some connections stay open, because connecting may take seconds and a call cannot wait that long.
    min: Math.min(max, 2),
    types,
    application_name: 'ringstack',
    keepAlive: true,
    query_timeout: timeout,
    idleTimeoutMillis: 300_000,
    allowExitOnIdle: true,
  });
  // A lost connection also fails its query, and is reported there. Without listeners, these events
  // would end the process.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return pool;
}

function failure(error: unknown): Error {
  // Only the message and the code are kept: the driver's error also quotes the row, with its caller's number.
  const message = messageOf(error);
  return error instanceof pg.DatabaseError && !TEMPORARY.test(error.code ?? '')
    ? Object.assign(new Error(message), { code: error.code })
    : new StoreUnavailable(message);
}

export async function run<Row>(client: pg.ClientBase, text: string, values: (Value | Value[])[] = []): Promise<Row[]> {
  let count = 0;
  const numbered = text.replaceAll('?', () => `$${++count}`);
  try {
    const { rows } = await client.query(numbered, values);
    return rows;
  } catch (error) {
    throw failure(error);
  }
}

/** The rows travel as one array for each column, so the statement is as short for thousands as for one. */
async function insert(client: pg.PoolClient, text: string, rows: Value[][], condition = 'true'): Promise<void> {
  const columns = rows[0]?.map((_, index) => rows.map((row) => row[index] ?? null)) ?? [];
  const arrays = columns.map(() => 'cast(? as text[])');
  const names = columns.map((_, index) => `column${index + 1}`);
  const batch = `(select * from unnest(${arrays}) as sent(${names}) where ${condition})`;
  if (rows.length > 0) await run(client, text.replace(/\(values \([?, ]+\)\)/, batch), columns);
}

export class PostgresStore implements Store {
  readonly location: string;
  readonly items = 'jsonb_array_elements(cast(? as jsonb)) as item(value)';
  readonly caveat: string | undefined;
  // Separate pools, so that neither long reads nor changes queueing for a lock hold up a call.
  readonly #calls: pg.Pool;
  readonly #reads: pg.Pool;
  readonly #writes: pg.Pool;
  readonly #probes: pg.Pool;
  readonly #watchdog: Watchdog;

  constructor(config: pg.PoolConfig, location: string, caveat: string | undefined) {
    this.location = location;
    this.caveat = caveat;
    this.#calls = createPool(config, 2, 10_000);
    this.#reads = createPool(config, 6, 10_000);
    this.#writes = createPool(config, 4, 60_000);
    this.#probes = createPool(config, 1, 2_000);
    this.#watchdog = new Watchdog(() => this.#probes.query('select 1 from phones limit 1'));
  }

  /** Opens the connections that are kept. */
  async connect(): Promise<void> {
    const connecting = this.#pools.flatMap((pool) =>
      Array.from({ length: pool.options.min ?? 0 }, () => pool.connect()),
    );
    for (const result of await Promise.allSettled(connecting))
      if (result.status === 'fulfilled') result.value.release();
  }

  get #pools(): pg.Pool[] {
    return [this.#calls, this.#reads, this.#writes, this.#probes];
  }

  query<Row>(text: string, values?: Value[], purpose?: Purpose): Promise<Row[]> {
    const read = (client: pg.PoolClient): Promise<Row[]> => run(client, text, values);
    if (purpose === 'call') return within(CALL_PATIENCE, this.#withClient(this.#calls, read));
    if (purpose === 'chunk') return this.#inTransaction(this.#reads, BEGIN_CHUNK, read);
    return this.#withClient(this.#reads, read);
  }

  async append(text: string, rows: Value[][], retries = 0): Promise<void> {
    try {
      await this.#withClient(this.#writes, (client) => insert(client, text, rows, TAKE_APPEND_LOCK));
    } catch (error) {
      // A phone or a call was deleted while the statement ran. The next run sees that, and leaves its rows out.
      if (codeOf(error) !== FOREIGN_KEY_VIOLATION || retries === MAX_APPEND_RETRIES) throw error;
      await this.append(text, rows, retries + 1);
    }
  }

  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.#inTransaction(this.#writes, BEGIN, (client) =>
      work({
        // Unlike `for update`, this lets calls be recorded meanwhile.
        forUpdate: 'for no key update',
        query: (text, values) => run(client, text, values),
        insert: (text, rows) => insert(client, text, rows),
      }),
    );
  }

  async close(): Promise<void> {
    this.#watchdog.stop();
    // A hung server must not keep the process from stopping.
    await within(1_000, Promise.all(this.#pools.map((pool) => pool.end()))).catch(() => {});
  }

  #inTransaction<T>(pool: pg.Pool, begin: string, work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
    return this.#withClient(pool, async (client) => {
      await run(client, begin);
      try {
        const result = await work(client);
        await run(client, 'commit');
        return result;
      } catch (error) {
        if (!(error instanceof StoreUnavailable)) await run(client, 'rollback');
        throw error;
      }
    });
  }

  async #withClient<T>(pool: pg.Pool, work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
    let client: pg.PoolClient | undefined;
    let abandoned = false;
    try {
      return await this.#watchdog.guard(async () => {
        const connected = await pool.connect().catch((error) => Promise.reject(failure(error)));
        if (abandoned) {
          connected.release();
          throw new StoreUnavailable('the connection came too late');
        }
        client = connected;
        return work(client);
      });
    } catch (error) {
      abandoned = error instanceof StoreUnavailable;
      throw error;
    } finally {
      // Destroying the connection rolls back work that was reported as failed, unless its commit is on its way.
      client?.release(abandoned);
    }
  }
}
