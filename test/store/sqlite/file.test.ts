import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openStore } from '../../../src/index.js';
import { testApp } from '../../support/app.js';
import { runOnFile } from '../../support/database.js';
import { scratch } from '../../support/scratch.js';

test.each([
  ['a text file', /not a Ringstack database/, (file) => writeFileSync(file, 'shopping list\n')],
  ['a file of one byte', /not a Ringstack database/, (file) => writeFileSync(file, '\n')],
  ["another program's database", /not a Ringstack database/, (file) => runOnFile(file, 'create table notes (text)')],
  [
    'a database from a newer release',
    /newer release/,
    async (file) => {
      await (await openStore(file)).close();
      runOnFile(file, 'pragma user_version = 999');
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

test('a new file is private, and holds no token', async () => {
  const database = join(scratch(), 'test.db');
  const api = await testApp({ database });
  const { token } = await api.ok('POST', '/v1/keys', { role: 'admin', label: 'findable' });
  await api.close();
  expect(statSync(database).mode & 0o077).toBe(0);
  expect(['findable', token.slice(4)].map((text) => readFileSync(database).includes(text))).toEqual([true, false]);
});
