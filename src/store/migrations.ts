import type { Sql } from './store.js';

/** The column types that SQLite and PostgreSQL spell differently. */
interface ColumnTypes {
  /** A generated primary key that is never used twice. */
  serial: string;
  /** Text that sorts by its bytes. */
  sortedText: string;
}

// Append only: a released migration never changes. The format version is the length of this list.
const MIGRATIONS: ((types: ColumnTypes) => string[])[] = [
  ({ serial, sortedText }) => [
    `create table phones (
      uid ${serial},
      id ${sortedText} not null unique,
      revision bigint not null,
      book_revision bigint not null default 0,
      state text not null)`,
    'create index phone_stamps on phones (id, revision, book_revision)',
    `create table contacts (
      phone bigint not null references phones on delete cascade,
      id ${sortedText} not null,
      entry text not null,
      primary key (phone, id))`,
    `create table calls (
      seq ${serial},
      phone bigint not null references phones on delete cascade,
      at bigint not null,
      day bigint generated always as (at / 86400000) stored,
      caller ${sortedText},
      call_id ${sortedText} not null,
      record text not null,
      unique (phone, call_id))`,
    'create index calls_by_phone on calls (phone, at)',
    // The day comes first so that calls read and write only today's part, however long the history.
    'create index calls_by_caller on calls (day, phone, caller, at)',
    'create index calls_by_age on calls (at)',
    `create table access_keys (
      id ${sortedText} primary key,
      hash ${sortedText} not null unique,
      role text not null,
      phone ${sortedText} references phones (id) on delete cascade,
      label text,
      created_at text not null)`,
    'create index access_keys_by_phone on access_keys (phone)',
  ],
  // This migration only adds, so that replicas of 0.1.0 can run on until they are replaced.
  () => [
    // A nonce is a random number that is new with every change. A revision alone comes round again after a restore.
    'alter table phones add column nonce bigint not null default 0',
    'alter table phones add column book_nonce bigint not null default 0',
    'drop index phone_stamps',
    'create index phone_stamps on phones (id, revision, nonce, book_revision, book_nonce)',
    // Policies are rows of `phones` too. A phone's state lists its policies, and this table keeps them from being deleted.
    `create table inclusions (
      phone bigint not null references phones on delete cascade,
      policy bigint not null references phones,
      primary key (phone, policy))`,
    'create index inclusions_by_policy on inclusions (policy)',
    'create table write_check (nonce bigint not null)',
    'insert into write_check values (0)',
  ],
  // This one only adds too, so that replicas of 0.2.0 can run on until they are replaced.
  ({ sortedText }) => [
    // Which contacts each recent change of a book touched, so that other replicas fetch only those.
    `create table book_changes (
      phone bigint not null references phones on delete cascade,
      revision bigint not null,
      previous_stamp text not null,
      contact ${sortedText} not null,
      primary key (phone, revision, contact))`,
    // `feed` and the three columns after it are null for an uploaded file. `times` is large, and so comes last.
    `create table calendars (
      phone bigint not null references phones on delete cascade,
      name ${sortedText} not null,
      digest text not null,
      covers_until bigint not null,
      feed text,
      fetched_at bigint,
      fetch_error text,
      next_fetch bigint,
      notes text not null,
      times text not null,
      primary key (phone, name))`,
    'create index calendars_by_next_fetch on calendars (next_fetch)',
  ],
  // This one only adds too, and reads no call.
  ({ serial }) => [
    // Each report of how a call ended. A call's latest one counts, and live events follow them in order.
    `create table dispositions (
      seq ${serial},
      call_seq bigint not null references calls on delete cascade,
      disposition text not null)`,
    'create index dispositions_by_call on dispositions (call_seq, seq)',
    // Which version of a feed the times came from, so that an unchanged one is not read again.
    'alter table calendars add column feed_version text',
  ],
  // This one only adds too. It reads the calls that have been reported, and rewrites none.
  ({ serial, sortedText }) => [
    // One row for each outgoing call, and one for each call that has passed screening, which then names that call.
    `create table known_callers (
      seq ${serial},
      phone bigint not null references phones on delete cascade,
      number ${sortedText} not null,
      kind ${sortedText} not null,
      at bigint not null,
      call_seq bigint unique references calls on delete cascade)`,
    // A record of format 4 ends with its challenge.
    `insert into known_callers (phone, number, kind, at, call_seq)
      select phone, caller, 'passed', at, calls.seq from dispositions as latest join calls on calls.seq = latest.call_seq
      where latest.seq = (select max(seq) from dispositions where call_seq = latest.call_seq)
        and disposition <> 'failed-screening' and caller is not null
        and (record like '%,"digit"]' or record like '%,"name"]')`,
    'create index known_callers_by_number on known_callers (phone, number, kind, at)',
    'create index outgoing_calls_by_phone on known_callers (phone, seq) where call_seq is null',
    'create index outgoing_calls_by_age on known_callers (at) where call_seq is null',
  ],
];

export const FORMAT_VERSION = MIGRATIONS.length;

export function checkVersion(version: number): void {
  if (version <= FORMAT_VERSION) return;
  throw new Error(
    `it is from a newer release (format ${version}; this one reads up to ${FORMAT_VERSION}). Upgrade Ringstack.`,
  );
}

export async function migrate(sql: Sql, types: ColumnTypes, version: number): Promise<void> {
  checkVersion(version);
  for (const statement of MIGRATIONS.slice(version).flatMap((migration) => migration(types)))
    await sql.query(statement);
}
