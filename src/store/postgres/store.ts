import pg from 'pg';
import { messageOf } from '../../core/input/errors.js';
import { FORMAT_VERSION, migrate } from '../migrations.js';
import { type Store, StoreUnavailable, type Transaction, type Value } from '../store.js';
import { Watchdog, within } from '../watchdog.js';

const TYPES = { serial: 'bigint generated always as identity primary key', key: 'text collate "C"' };
// Any number will do, as long as every replica uses the same.
const MIGRATION_LOCK = 1_382_641_255;
const ROWS_PER_INSERT = 1_000;
// The timeout frees the locks of a replica that froze in the middle of a change.
const BEGIN = "begin isolation level read committed; set local idle_in_transaction_session_timeout = '15s'";
// SQLSTATE classes: connection, transaction state, login, missing database, deadlock, resources, locks, shutdown, I/O.
const PASSING = /^(08|25|28|3D|40|53|55|57|58)/;

export async function openPostgres(url: string, location: string): Promise<Store> {
  const store = new PostgresStore(url, location);
  try {
    await store.transaction(async (tx) => {
      await tx.query(`select pg_advisory_xact_lock(${MIGRATION_LOCK})`);
      await tx.query('create table if not exists ringstack_format (version integer not null)');
      const [row] = await tx.query<{ version: number }>('select version from ringstack_format');
      if (row?.version === FORMAT_VERSION) return;
      await migrate(tx, TYPES, row?.version ?? 0);
      await tx.query('delete from ringstack_format');
      await tx.query('insert into ringstack_format values (?)', [FORMAT_VERSION]);
    });
    return store;
  } catch (error) {
    await store.close();
    throw error;
  }
}

function createPool(connectionString: string, max: number, timeout: number): pg.Pool {
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString,
    max,
    types,
    application_name: 'ringstack',
    keepAlive: true,
    connectionTimeoutMillis: timeout,
    query_timeout: timeout,
    idleTimeoutMillis: 300_000,
    allowExitOnIdle: true,
  });
  // A lost connection also fails its query, and is reported there. Unheard, these events would end the process.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return pool;
}

function failure(error: unknown): Error {
  // Only the message is kept: the driver's error also quotes the row, with its caller's number.
  const message = messageOf(error);
  return error instanceof pg.DatabaseError && !PASSING.test(error.code ?? '')
    ? new Error(message)
    : new StoreUnavailable(message);
}

async function run<Row>(client: pg.PoolClient, text: string, values: Value[] = []): Promise<Row[]> {
  let count = 0;
  try {
    return (
      await client.query(
        text.replaceAll('?', () => `$${++count}`),
        values,
      )
    ).rows;
  } catch (error) {
    throw failure(error);
  }
}

async function insert(client: pg.PoolClient, text: string, rows: Value[][]): Promise<void> {
  for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
    const chunk = rows.slice(start, start + ROWS_PER_INSERT);
    const statement = text.replace(/(?<=values )\([^()]*\)/, (tuple) => chunk.map(() => tuple).join(','));
    await run(client, statement, chunk.flat());
  }
}

class PostgresStore implements Store {
  readonly location: string;
  // Separate pools, so that changes queueing for a lock never hold up a call.
  readonly #reads: pg.Pool;
  readonly #writes: pg.Pool;
  readonly #probes: pg.Pool;
  readonly #watchdog: Watchdog;

  constructor(url: string, location: string) {
    this.location = location;
    this.#reads = createPool(url, 8, 10_000);
    this.#writes = createPool(url, 4, 60_000);
    this.#probes = createPool(url, 1, 2_000);
    this.#watchdog = new Watchdog(() => this.#probes.query('select 1 from phones limit 1'));
  }

  query<Row>(text: string, values?: Value[], patience?: number): Promise<Row[]> {
    const rows = this.#withClient(this.#reads, (client) => run<Row>(client, text, values));
    return patience ? within(patience, rows) : rows;
  }

  transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.#withClient(this.#writes, async (client) => {
      await run(client, BEGIN);
      try {
        const result = await work({
          // Unlike `for update`, this lets calls be recorded meanwhile.
          forUpdate: 'for no key update',
          query: (text, values) => run(client, text, values),
          insert: (text, rows) => insert(client, text, rows),
        });
        await run(client, 'commit');
        return result;
      } catch (error) {
        if (!(error instanceof StoreUnavailable)) await run(client, 'rollback');
        throw error;
      }
    });
  }

  async close(): Promise<void> {
    this.#watchdog.stop();
    const pools = [this.#reads, this.#writes, this.#probes];
    // A hung server must not keep the process from stopping.
    await within(1_000, Promise.all(pools.map((pool) => pool.end()))).catch(() => {});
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
      // Destroying the connection rolls back, so work that was reported as failed cannot finish later.
      client?.release(abandoned);
    }
  }
}
