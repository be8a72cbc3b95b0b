// How calls ended. Reports are only ever added, so none has to write its call's row again.
import { type Disposition, FAILED_SCREENING } from '../core/input/disposition.js';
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

/** For a statement that reads `calls`: a caller with a number was screened. A record ends with its challenge. */
const WAS_SCREENED = `caller is not null and (record like '%,"digit"]' or record like '%,"name"]')`;
export const COUNTS_AS_PASS = `${WAS_SCREENED} and ${DISPOSITION} <> '${FAILED_SCREENING}'`;

export interface FoundCall {
  seq: number;
  /** 1 or 0. */
  wasScreened: number;
}

/** A phone's call with this id. */
export async function findCall(sql: Sql, phoneId: string, callId: string): Promise<FoundCall | undefined> {
  const text = `select seq, case when ${WAS_SCREENED} then 1 else 0 end as "wasScreened" from calls
    where phone = (select uid from phones where id = ?) and call_id = ?`;
  const [row] = await sql.query<FoundCall>(text, [phoneId, callId]);
  return row;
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
