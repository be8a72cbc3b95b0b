import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openStore } from '../../src/index.js';
import { Connection } from '../../src/store/sqlite/connection.js';
import { testApp } from '../support/app.js';
import { ALICE } from '../support/client.js';
import { scratch } from '../support/scratch.js';
import { fixture, storeContract } from './contract.js';

describe('the store contract', () =>
  storeContract(
    () => join(scratch(), 'test.db'),
    (file, format) => run(file, ...fixture(`${format}.sql`).split(/;\n/).filter(Boolean)),
  ));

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
