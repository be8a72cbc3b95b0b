import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openStore } from '../../src/index.js';
import { storeContract } from '../store/contract.js';
import { testApp } from '../support/app.js';
import { ALICE, CALLER } from '../support/client.js';
import { freePort, PASSWORD, startCluster } from '../support/postgres.js';

let cluster: Awaited<ReturnType<typeof startCluster>>;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.remove());

describe('the store contract', () => storeContract(() => cluster.newDatabase()));

test('a database from a newer release is refused and left untouched', async () => {
  const url = await cluster.newDatabase();
  await (await openStore(url)).close();
  await cluster.query(url, 'update ringstack_format set version = 999');
  await expect(openStore(url)).rejects.toThrow(/newer release/);
  expect((await cluster.query(url, 'select version from ringstack_format')).rows).toEqual([{ version: 999 }]);
});

test('a failure to connect names the database but not its password', async () => {
  const place = `127.0.0.1:${await freePort()}/ringstack`;
  for (const url of [
    `postgres://me:${PASSWORD}@${place}`,
    `postgres://${place}?password=${PASSWORD}`,
    `postgres://${place}?password=x@${PASSWORD}`,
    `postgres://me:x?y=@${PASSWORD}@${place}`,
  ]) {
    const { message } = await openStore(url).catch((error) => error);
    expect(message).toMatch(/database/);
    expect(message).not.toContain(PASSWORD);
  }
});

test('a call makes one query', async () => {
  const database = await cluster.newDatabase();
  await cluster.query(database, `alter database ${new URL(database).pathname.slice(1)} set log_statement = 'all'`);
  const api = await testApp({ database });
  await api.ok('PUT', ALICE, { strategies: [{ strategy: 'silent', unless: [{ repeat: {} }, { contact: true }] }] });
  await api.ok('PUT', `${ALICE}/contacts/bob`, { name: 'Bob', numbers: [CALLER] });
  const start = cluster.log().length;
  for (let count = 0; count < 20; count++) await api.ring();
  // A slow machine may also set off the watchdog's probe.
  expect(
    cluster
      .log()
      .slice(start)
      .match(/LOG: +(execute|statement).*: select (?!1 )/g),
  ).toHaveLength(20);
});

test('pg_dump and pg_restore bring everything back', async () => {
  const [database, restored] = [await cluster.newDatabase(), await cluster.newDatabase()];
  const api = await testApp({ database });
  const phone = await api.ok('PUT', ALICE, { strategies: ['screening'] });
  const call = await api.ok('POST', `${ALICE}/advertise`, { from: CALLER });
  await api.close();
  cluster.tool('pg_dump', '--format=custom', '--file=backup.dump', database);
  cluster.tool('pg_restore', `--dbname=${restored}`, 'backup.dump');
  const again = await testApp({ database: restored });
  expect([await again.ok('GET', ALICE), (await again.ok('GET', `${ALICE}/calls`)).calls]).toEqual([phone, [call]]);
  await again.ok('PUT', '/v1/phones/bob');
});
