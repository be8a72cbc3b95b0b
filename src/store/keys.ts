import { marks, type Sql, type Transaction } from './store.js';

export const ROLES = ['admin', 'phone', 'switch', 'pbx'] as const;

export interface AccessKey {
  id: string;
  role: (typeof ROLES)[number];
  phone: string | null;
  label: string | null;
  createdAt: string;
}

const KEY = 'id, role, phone, label, created_at as "createdAt"';

export async function findKey(sql: Sql, hash: string): Promise<AccessKey | undefined> {
  return (await sql.query<AccessKey>(`select ${KEY} from access_keys where hash = ?`, [hash]))[0];
}

export function listKeys(sql: Sql): Promise<AccessKey[]> {
  return sql.query(`select ${KEY} from access_keys order by created_at, id`);
}

/** False if the id is taken. */
export async function insertKey(tx: Transaction, key: AccessKey, hash: string): Promise<boolean> {
  const rows = await tx.query(
    `insert into access_keys (id, hash, role, phone, label, created_at) values (?, ?, ?, ?, ?, ?)
     on conflict do nothing returning id`,
    [key.id, hash, key.role, key.phone, key.label, key.createdAt],
  );
  return rows.length > 0;
}

/** False if there was no such key. */
export async function deleteKey(tx: Transaction, id: string): Promise<boolean> {
  return (await tx.query('delete from access_keys where id = ? returning id', [id])).length > 0;
}

/** Reads differently once a key has been revoked. */
export async function summarizeKeys(sql: Sql): Promise<string> {
  return JSON.stringify(await sql.query('select count(*) as keys, max(created_at) as newest from access_keys'));
}

/** Those of the hashes that still belong to a key. */
export async function existingKeys(sql: Sql, hashes: string[]): Promise<string[]> {
  const rows = await sql.query<{ hash: string }>(
    `select hash from access_keys where hash in (${marks(hashes.length)})`,
    hashes,
  );
  return rows.map((row) => row.hash);
}
