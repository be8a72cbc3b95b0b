import { copyFileSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openStore } from '../../src/index.js';
import { Connection } from '../../src/store/sqlite/connection.js';
import { testApp } from '../support/app.js';
import { ALICE } from '../support/client.js';
import { scratch } from '../support/scratch.js';
import { fixture, storeContract } from './contract.js';
import { raceContract } from './races.js';

describe('the store contract', () =>
  storeContract(
    () => join(scratch(), 'test.db'),
    (file, format) => run(file, ...fixture(`${format}.sql`).split(/;\n/).filter(Boolean)),
  ));

describe('overlapping requests', () => raceContract(() => join(scratch(), 'test.db')));

function run(file, ...statements) {
  const connection = new Connection(file);
  for (const statement of statements) connection.run(statement);
  connection.close();
}

test.each([
  ['a text file', /not a Ringstack database/, (file) => writeFileSync(file, 'shopping list\n')],
  ['a file of one byte', /not a Ringstack database/, (file) => writeFileSync(file, '\n')],
  ["another program's database", /not a Ringstack database/, (file) => run(file, 'create table notes (text)')],
  [
    'a database from a newer release',
    /newer release/,
    async (file) => {
      await (await openStore(file)).close();
      run(file, 'pragma user_version = 999');
    },
  ],
])('%s is refused and left untouched', async (_, message, make) => {
  const folder = scratch();
  const file = join(folder, 'test.db');
  await make(file);
  const before = readFileSync(file);
  await expect(openStore(file)).rejects.toThrow(message);
  expect([readFileSync(file).equals(before), readdirSync(folder)]).toEqual([true, ['test.db']]);
});

test('while another program holds the lock, calls go on and changes fail together', async () => {
  const database = join(scratch(), 'test.db');
  const api = await testApp({ database, log() {} });
  await api.ok('PUT', ALICE);
  const other = new Connection(database);
  other.run('begin immediate');
  const changes = [1, 2, 3].map(() => api.send('POST', `${ALICE}/quiet/toggle`));
  expect(await api.ring()).toBe('ringtone');
  await Promise.race(changes);
  other.close();
  expect((await Promise.all(changes)).map((reply) => reply.status)).toEqual([503, 503, 503]);
  expect((await api.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(1);
});

test('a new file is private, and holds no token', async () => {
  const database = join(scratch(), 'test.db');
  const api = await testApp({ database });
  const { token } = await api.ok('POST', '/v1/keys', { role: 'admin', label: 'findable' });
  await api.close();
  expect(statSync(database).mode & 0o077).toBe(0);
  expect(['findable', token.slice(4)].map((text) => readFileSync(database).includes(text))).toEqual([true, false]);
});

test.each([
  ['deleted', (file) => rmSync(file)],
  ['left without its log', (file) => rmSync(`${file}-wal`)],
  [
    'replaced',
    (file) => {
      copyFileSync(file, `${file}.new`);
      renameSync(`${file}.new`, file);
    },
  ],
])('once the file is %s, changes are refused and calls are stale', async (_, lose) => {
  const [database, lines] = [join(scratch(), 'test.db'), []];
  const api = await testApp({ database, log: (_, line) => lines.push(line) });
  await api.ok('PUT', ALICE, { strategies: ['silent'] });
  lose(database);
  expect([(await api.send('POST', `${ALICE}/quiet/toggle`)).status, (await api.send('GET', '/readyz')).status]).toEqual(
    [503, 503],
  );
  expect(await api.ok('POST', `${ALICE}/advertise`)).toMatchObject({ announcement: 'silent', stale: true });
  expect(lines[0]).toMatch(/test\.db has been deleted or replaced/);
});

test('it is not ready while the file cannot be written', async () => {
  const api = await testApp({ database: join(scratch(), 'test.db'), log() {} });
  const statusWith = async (pragma) => {
    // Stands in for the file's mode, which does not bind root.
    await api.store.transaction((tx) => tx.query(pragma));
    return (await api.send('GET', '/readyz')).status;
  };
  expect([await statusWith('pragma query_only = off'), await statusWith('pragma query_only = on')]).toEqual([200, 503]);
});
