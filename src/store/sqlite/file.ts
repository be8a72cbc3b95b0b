import { existsSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../../core/input/errors.js';
import { checkVersion } from '../migrations.js';
import { Connection } from './connection.js';

// "Ring" in ASCII: tells our files from other programs' databases.
export const APPLICATION_ID = 0x52696e67;
const NOT_OURS = 'it is not a Ringstack database. Choose another file.';

/** Creates the file, or makes sure that it is ours before anything writes to it. */
export function claim(file: string): void {
  if (!existsSync(dirname(file))) throw new Error('its folder does not exist. Create it first.');
  // It will hold contacts and call history, so only its owner may read it.
  if (!existsSync(file)) writeFileSync(file, '', { flag: 'a', mode: 0o600 });
  const stats = statSync(file);
  if (stats.isDirectory()) throw new Error('it is a folder. Name a file in it.');
  // SQLite takes a file of one byte for an empty database.
  if (stats.size === 1) throw new Error(NOT_OURS);

  // Closing a writable connection would fold a log that a crash left behind into the file.
  const connection = new Connection(file, { readonly: existsSync(`${file}-wal`) });
  try {
    const [found] = connection.run<{ id: number; version: number; tables: number }>(
      `select application_id as id, user_version as version, (select count(*) from sqlite_schema) as tables
       from pragma_application_id, pragma_user_version`,
    );
    if (!found || (found.id !== APPLICATION_ID && found.tables > 0)) throw new Error(NOT_OURS);
    checkVersion(found.version);
  } catch (error) {
    throw codeOf(error) === 'SQLITE_NOTADB' ? new Error(NOT_OURS) : error;
  } finally {
    connection.close();
  }
}

/** Changes if the file or its log is deleted or swapped. SQLite would go on writing to the ones that it has open. */
export function identityOf(file: string): string {
  try {
    // The log lies beside the file itself, not beside a link to it.
    const real = realpathSync(file);
    return [real, `${real}-wal`].map((path) => statSync(path, { bigint: true }).ino).join();
  } catch {
    return 'missing';
  }
}
