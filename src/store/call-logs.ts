// Calls and their dispositions as two logs, each numbered in the order in which it was stored. Live events follow them.
import type { StoredCall } from './calls.js';
import { readChunk } from './chunks.js';
import type { Sql, Store } from './store.js';

const ENTRIES_PER_CHUNK = 1_000;

/** A call's dispositions come after the call, so this is also the order in which to read them. */
export const CALL_LOGS = ['call', 'disposition'] as const;
export type CallLog = (typeof CALL_LOGS)[number];

/** A `seq` in each log. */
export type LogPositions = Record<CallLog, number>;

/** Its `seq` is its number in the log that it was read from. */
export type LogEntry = StoredCall & { uid: number };

const SOURCES = {
  call: { seq: 'seq', disposition: 'null', tables: 'calls' },
  disposition: {
    seq: 'dispositions.seq',
    disposition: 'disposition',
    tables: 'dispositions join calls on calls.seq = call_seq',
  },
};

export async function endsOfLogs(sql: Sql): Promise<LogPositions> {
  const [ends] = await sql.query<Record<CallLog, number | null>>(
    'select (select max(seq) from calls) as "call", (select max(seq) from dispositions) as disposition',
  );
  return { call: ends?.call ?? 0, disposition: ends?.disposition ?? 0 };
}

/** The next chunk of these phones' entries between two values of `seq`, oldest first. */
export async function readLog(
  store: Store,
  log: CallLog,
  uids: number[],
  after: number,
  last: number,
): Promise<LogEntry[]> {
  const { seq, disposition, tables } = SOURCES[log];
  const query = {
    columns: `${seq}, phone as uid, at, caller, record, ${disposition} as disposition`,
    largeColumn: 'record',
    // The + 0 keeps the database off the index by phone, with which it would read each phone's whole history.
    source: `from ${tables} where ${seq} > ? and ${seq} <= ?
      and phone + 0 in (select cast(value as bigint) from ${store.items}) order by ${seq}`,
    values: [after, last, JSON.stringify(uids)],
  };
  const { rows } = await readChunk<LogEntry>(store, query, ENTRIES_PER_CHUNK);
  return rows;
}
