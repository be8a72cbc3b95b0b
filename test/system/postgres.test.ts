// What holds only on PostgreSQL, or needs a cluster to itself. test/service and test/store run on it too.
import pg from 'pg';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { openStore } from '../../src/index.js';
import { testApp } from '../support/app.js';
import { ALICE, bearer, CALLER, OFFICE, TOKEN } from '../support/client.js';
import { pausable } from '../support/pausable.js';
import { freePort, PASSWORD, startCluster } from '../support/postgres.js';

let cluster: Awaited<ReturnType<typeof startCluster>>;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.remove());

test('a policy that is made just after a phone looked for its lock is not included without one', async () => {
  const database = await cluster.newDatabase();
  const [a, b] = [await testApp({ database }), await testApp({ database, wrapStore: pausable })];
  await a.ok('PUT', ALICE);
  const paused = b.store.pauseAt(/^select uid from phones where id = \? for/);
  const including = b.send('PATCH', ALICE, { policies: ['office'] });
  const resume = await paused;
  await a.ok('PUT', OFFICE);
  resume();
  expect([(await including).status, (await a.send('DELETE', OFFICE)).status]).toEqual([422, 204]);
  expect(await a.ring()).toBe('ringtone');
});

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
  await api.ring();
  const start = cluster.log().length;
  for (let count = 0; count < 20; count++) await api.ring();
  // A slow machine may also set off the watchdog's probe.
  expect(
    cluster
      .log()
      .slice(start)
      .match(/LOG: +(execute|statement)[^:]*:\s+select (?!1 )/g),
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

/** Makes every read of a table wait, for as long as the returned connection's transaction lasts. */
async function obstruct(database, table) {
  const connection = new pg.Client(database);
  await connection.connect();
  await connection.query(`begin; lock table ${table}`);
  return connection;
}

test('a slow check of a revoked key lets a call through, but no change', async () => {
  const database = await cluster.newDatabase();
  const api = await testApp({ database, token: TOKEN });
  await api.ok('PUT', ALICE);
  const { token } = await api.ok('POST', '/v1/keys', { role: 'admin' });
  const call = async () => (await api.send('POST', `${ALICE}/advertise`, {}, bearer(token))).status;
  const other = await obstruct(database, 'access_keys');
  api.clock.advance(1);
  const minting = api.send('POST', '/v1/keys', { role: 'admin' }, bearer(token));
  expect(await call()).toBe(200);
  await other.query('delete from access_keys; commit');
  expect([(await minting).status, await call()]).toEqual([401, 401]);
  await other.end();
});

test('a phone whose book was never read is refused in an outage, not answered as if it had no contacts', async () => {
  const database = await cluster.newDatabase();
  const [a, b] = [await testApp({ database, log() {} }), await testApp({ database, log() {} })];
  await a.ok('PUT', ALICE, { strategies: [{ strategy: 'reject', unless: [{ contact: true }] }] });
  await a.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: [CALLER] });
  (await obstruct(database, 'contacts')).on('error', () => {});
  await b.ok('GET', ALICE);
  cluster.stop();
  onTestFinished(cluster.start);
  expect(await a.ring()).toBe('ringtone');
  expect((await b.send('POST', `${ALICE}/advertise`, { from: CALLER })).status).toBe(503);
});

test('deleting a phone while its call is being written loses no other call, and logs nothing', async () => {
  const [database, logged] = [await cluster.newDatabase(), []];
  const api = await testApp({ database, log: (_, line) => logged.push(line) });
  for (const phone of [ALICE, '/v1/phones/bob']) await api.ok('PUT', phone);
  for (const phones of [['/v1/phones/bob'], ['/v1/phones/bob', ALICE]]) {
    await api.ok('PUT', '/v1/phones/bob');
    const deleting = new pg.Client(database);
    await deleting.connect();
    await deleting.query("begin; delete from phones where id = 'bob'");
    for (const phone of phones) await api.ring({}, phone);
    const waiting = async () => (await cluster.query(database, 'select 1 from pg_locks where not granted')).rowCount;
    await expect.poll(waiting).toBe(1);
    await deleting.query('commit');
    await deleting.end();
    expect((await api.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(phones.length - 1);
  }
  expect(logged).toEqual([]);
});
