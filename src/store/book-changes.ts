// A short log of which contacts each change of a book touched. It lets a replica update its copy of a large book
// without reading all of it again. The log holds ids only, so a deleted contact's numbers do not linger in it.
import { BOOK_STAMP, type PhoneHead } from './phones.js';
import type { Sql, Transaction } from './store.js';

/** A copy that is further behind than this many contacts is read again whole. */
const MAX_CHANGES = 500;

export type BookVersion = Pick<PhoneHead, 'bookRevision' | 'bookStamp'>;

export interface ChangedContact {
  id: string;
  /** The contact as it is now stored, or null if it has been deleted. */
  entry: string | null;
}

interface ChangesSince {
  /** The version that is stored now. */
  version: BookVersion;
  /** What leads to that version. Undefined if the log cannot tell, and the whole book must be read. */
  contacts: ChangedContact[] | undefined;
}

interface LogRow extends ChangedContact {
  revision: number;
  previousStamp: string;
}

/** `before` is the phone as it was before the change. */
export async function logBookChange(tx: Transaction, before: PhoneHead, ids: string[] | 'all'): Promise<void> {
  const revision = before.bookRevision + 1;
  if (ids === 'all' || ids.length > MAX_CHANGES) {
    // No copy can be updated across a change that is not logged, so the older rows are of no use either.
    await tx.query('delete from book_changes where phone = ?', [before.uid]);
    return;
  }
  await tx.query('delete from book_changes where phone = ? and revision <= ?', [before.uid, revision - MAX_CHANGES]);
  await tx.insert(
    `insert into book_changes (phone, revision, previous_stamp, contact)
     select cast(column1 as bigint), cast(column2 as bigint), column3, column4 from (values (?, ?, ?, ?)) as batch`,
    ids.map((id) => [before.uid, revision, before.bookStamp, id]),
  );
}

/** Undefined if the phone has been deleted. */
export async function bookChangesSince(
  sql: Sql,
  { uid, storedId }: Pick<PhoneHead, 'uid' | 'storedId'>,
  since: BookVersion,
): Promise<ChangesSince | undefined> {
  // One statement, so that the version and the contacts are from the same moment.
  const rows = await sql.query<BookVersion & (LogRow | { id: null })>(
    `select book_revision as "bookRevision", ${BOOK_STAMP} as "bookStamp",
       log.revision, log.previous_stamp as "previousStamp", log.contact as id, contacts.entry
     from phones
     left join book_changes as log on log.phone = uid and log.revision > ?
     left join contacts on contacts.phone = uid and contacts.id = log.contact
     where uid = ? and phones.id = ? order by log.revision limit ?`,
    [since.bookRevision, uid, storedId, MAX_CHANGES + 1],
  );
  if (!rows[0]) return undefined;
  const version = { bookRevision: rows[0].bookRevision, bookStamp: rows[0].bookStamp };
  if (version.bookStamp === since.bookStamp) return { version, contacts: [] };
  const log = rows.filter((row) => row.id !== null);
  return { version, contacts: isComplete(log, since, version) ? log : undefined };
}

function isComplete(log: LogRow[], from: BookVersion, to: BookVersion): boolean {
  const wasCutShort = log.length > MAX_CHANGES;
  // After a restore from a backup, the same revisions hold other changes.
  const startsAtOurVersion = log[0]?.previousStamp === from.bookStamp;
  // A replica of an older release changes books without logging it.
  const hasEveryRevision = new Set(log.map(({ revision }) => revision)).size === to.bookRevision - from.bookRevision;
  return !wasCutShort && startsAtOurVersion && hasEveryRevision;
}
