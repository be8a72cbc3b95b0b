import { resolve } from 'node:path';
import { messageOf } from '../core/input/errors.js';
import { openPostgres } from './postgres/open.js';
import { IN_MEMORY, openSqlite } from './sqlite/store.js';
import type { Store } from './store.js';

const SEVERAL_HOSTS = /^[^/]*\/\/(?:[^/?]*@)?[^/?@]*,[^/?@]*(?:[/?][^@]*)?$|[?&]host=[^&]*,/;

/** Opens and migrates a SQLite file or a `postgres://` database. With no argument, the data lives in memory. */
export async function openStore(database: string = IN_MEMORY): Promise<Store> {
  // Other kinds of connection string must not become file names, password and all.
  const isUrl = /^[a-z][a-z\d+.:-]+:\/\/|^postgres(ql)?:|password\s*=/i.test(database);
  if (isUrl && SEVERAL_HOSTS.test(database)) {
    throw new Error(
      'The database URL names several hosts, and Ringstack connects to one. Give an address that follows the primary, such as a DNS name or a proxy.',
    );
  }
  if (isUrl && !isPostgresUrl(database)) {
    throw new Error(
      'The database must be a file or a postgres://user:password@host/name URL. Percent-encode any # / ? in the password.',
    );
  }
  const location = isUrl ? withoutSecrets(database) : database === IN_MEMORY ? database : resolve(database);
  try {
    return await (isUrl ? openPostgres(database, location) : openSqlite(location));
  } catch (error) {
    throw new Error(`Cannot open the database ${location}: ${messageOf(error)}`);
  }
}

function isPostgresUrl(text: string): boolean {
  // The URL of a Unix socket may have a user and no host, which `URL` would refuse.
  return /^postgres(ql)?:\/\//i.test(text) && URL.canParse(text.replace('@/', '@localhost/'));
}

function withoutSecrets(url: string): string {
  return url.replace(/\?[^@]*=.*$/s, '').replace(/\/\/.*@/s, '//');
}
