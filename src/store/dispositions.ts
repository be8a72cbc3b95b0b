// How calls ended. Reports are only ever added, so a call's row is written once and never again.
import { type Disposition, FAILED_SCREENING } from '../core/disposition.js';
import type { Sql, Store } from './store.js';

/** For a statement that reads `calls`: the call's latest report, or null. */
export const DISPOSITION =
  '(select disposition from dispositions where call_seq = calls.seq order by seq desc limit 1)';

/**
 * For the `from` of a statement: of the first `limit` calls of a search, those that can make a later one a repeat.
 * The limit comes first, or a robot with 50,000 failed screenings would have each of them looked at.
 */
export const thoseThatCount = (search: string, limit: number): string =>
  `(select seq, at, caller, call_id ${search} limit ${limit}) as calls
   where ${DISPOSITION} is distinct from '${FAILED_SCREENING}'`;

/** The `seq` of a phone's call with this id. */
export async function findCall(sql: Sql, phoneId: string, callId: string): Promise<number | undefined> {
  const text = 'select seq from calls where phone = (select uid from phones where id = ?) and call_id = ?';
  const [row] = await sql.query<{ seq: number }>(text, [phoneId, callId]);
  return row?.seq;
}

/** Takes one report for each call. Leaves out those that say nothing new, and those of calls that have been deleted. */
export function insertDispositions(
  store: Store,
  reports: [callSeq: number, disposition: Disposition][],
): Promise<void> {
  return store.append(
    `insert into dispositions (call_seq, disposition)
     select cast(column1 as bigint), column2 from (values (?, ?)) as batch
     where (select 1 from calls where seq = cast(column1 as bigint) and ${DISPOSITION} is distinct from column2) = 1`,
    reports,
  );
}
