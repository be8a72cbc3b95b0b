import { messageOf } from '../../core/input/errors.js';
import { checkVersion, FORMAT_VERSION, migrate } from '../migrations.js';
import type { Sql, Store } from '../store.js';
import { connect } from './connect.js';
import { PostgresStore, run } from './store.js';

const TYPES = { serial: 'bigint generated always as identity primary key', sortedText: 'text collate "C"' };
// Any number will do, as long as every replica uses the same.
const MIGRATION_LOCK = 1_382_641_255;

export async function openPostgres(url: string, location: string): Promise<Store> {
  const { client, config, caveat } = await connect(url);
  try {
    await prepare({ query: (text, values) => run(client, text, values) });
  } finally {
    await client.end();
  }
  const store = new PostgresStore(config, location, caveat);
  await store.connect();
  return store;
}

/** A database that is up to date is only read, so that this needs no rights to change it. */
async function prepare(sql: Sql): Promise<void> {
  const [{ encoding = '' } = {}] = await sql.query<{ encoding?: string }>(
    "select current_setting('server_encoding') as encoding",
  );
  // SQL_ASCII keeps any bytes as they come.
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    throw new Error(
      `its encoding is ${encoding}, which cannot hold every caller's name. Create one with "createdb -E UTF8 -T template0", and move any data to it with pg_dump and pg_restore.`,
    );
  }
  if ((await versionOf(sql)) === FORMAT_VERSION) return;
  await sql.query('begin isolation level read committed');
  await sql.query(`select pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  try {
    await sql.query('create table if not exists ringstack_format (version integer not null)');
    await migrate(sql, TYPES, await versionOf(sql));
    await sql.query('delete from ringstack_format');
    await sql.query('insert into ringstack_format values (?)', [FORMAT_VERSION]);
    await sql.query('commit');
  } catch (error) {
    throw new Error(
      `it must be brought to format ${FORMAT_VERSION}, which takes a role that owns it and may create tables: ${messageOf(error)}`,
    );
  }
}

async function versionOf(sql: Sql): Promise<number> {
  const [table] = await sql.query("select 1 where to_regclass('ringstack_format') is not null");
  const [row] = table ? await sql.query<{ version: number }>('select version from ringstack_format') : [];
  checkVersion(row?.version ?? 0);
  return row?.version ?? 0;
}
