import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { openStore } from '../../src/index.js';
import { testApp } from '../support/app.js';
import { ALICE, bearer, CALLER, TOKEN } from '../support/client.js';
import { listen, soon } from '../support/events.js';
import { freePort, startCluster } from '../support/postgres.js';
import { launch } from '../support/process.js';
import { startRelay } from '../support/relay.js';

let cluster: Awaited<ReturnType<typeof startCluster>>;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.remove());

const log = () => {};
const statusOf = async (api, method, path, ...rest) => (await api.send(method, path, ...rest)).status;

test('after a failover to a lagging standby, replicas decide from what it holds', async () => {
  const database = await cluster.newDatabase();
  const relay = await startRelay(cluster.port);
  const [a, b] = [
    await testApp({ database: relay.via(database), log }),
    await testApp({ database: relay.via(database), log }),
  ];
  await a.ok('PUT', ALICE);
  const standby = await startCluster({ standbyOf: database });
  onTestFinished(standby.remove);
  const onStandby = database.replace(`:${cluster.port}/`, `:${standby.port}/`);
  await standby.query(onStandby, "alter system set primary_conninfo = ''");
  standby.tool('pg_ctl', '-D', 'data', '-m', 'fast', '-w', 'stop');
  standby.start();

  await a.ok('PUT', `${ALICE}/strategies/reject`);
  await a.ok('PUT', `${ALICE}/contacts/c`, { name: 'Lost', numbers: [CALLER] });
  expect(await b.ring()).toBe('rejected');
  relay.moveTo(standby.port);
  const third = await testApp({ database: onStandby, log });
  expect([await statusOf(third, 'GET', ALICE), await statusOf(third, 'GET', '/readyz')]).toEqual([200, 503]);

  standby.tool('pg_ctl', '-D', 'data', '-w', 'promote');
  await expect.poll(() => statusOf(a, 'GET', '/readyz')).toBe(200);
  expect((await a.ok('PUT', `${ALICE}/strategies/discreet`)).announcement).toBe('vibrator');
  await a.ok('PUT', `${ALICE}/contacts/d`, { name: 'Kept', numbers: [CALLER] });
  for (const api of [a, b])
    expect(await api.ok('POST', `${ALICE}/advertise`, { from: CALLER })).toMatchObject({
      announcement: 'vibrator',
      stale: false,
      caller: { name: 'Kept' },
    });
});

test('a busy event loop is not taken for an outage', async () => {
  const database = await cluster.newDatabase();
  const [a, b] = [await testApp({ database }), await testApp({ database })];
  await a.ok('PUT', ALICE);
  await b.ring();
  for (const announcement of ['vibrator', 'ringtone']) {
    await a.ok('POST', `${ALICE}/quiet/toggle`);
    const call = b.ok('POST', `${ALICE}/advertise`);
    let blocks = 3;
    const block = () => {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
      if (--blocks > 0) setImmediate(block);
    };
    setImmediate(block);
    expect(await call).toMatchObject({ announcement, stale: false });
  }
});

test('a key that was revoked elsewhere does not come back in an outage', async () => {
  const database = await cluster.newDatabase();
  const relay = await startRelay(cluster.port);
  const [a, b] = [
    await testApp({ database, token: TOKEN }),
    await testApp({ database: relay.via(database), token: TOKEN, log }),
  ];
  await a.ok('PUT', ALICE);
  const [revoked, kept] = [
    await a.ok('POST', '/v1/keys', { role: 'switch' }),
    await a.ok('POST', '/v1/keys', { role: 'switch' }),
  ];
  const call = ({ token }) => statusOf(b, 'POST', `${ALICE}/advertise`, {}, bearer(token));
  expect([await call(revoked), await call(kept)]).toEqual([200, 200]);
  await a.ok('DELETE', `/v1/keys/${revoked.id}`);
  // Its clock stands still, so no request makes it look again. Only the sweep can.
  await expect.poll(() => call(revoked)).toBe(401);
  relay.moveTo(await freePort());
  b.clock.advance(1);
  expect([await call(revoked), await call(kept)]).toEqual([503, 200]);
});

test('a database that cannot hold every name is refused, and left empty', async () => {
  const database = await cluster.newDatabase("encoding 'LATIN1' template template0");
  await expect(openStore(database)).rejects.toThrow(/LATIN1.*createdb -E UTF8/);
  expect((await cluster.query(database, "select to_regclass('phones') as found")).rows).toEqual([{ found: null }]);
});

test('a role that may not create tables runs a migrated database, and is told why not a new one', async () => {
  const database = await cluster.newDatabase();
  await cluster.query(database, 'create role narrow login; revoke create on schema public from public');
  const asNarrow = database.replace('//ringstack:', '//narrow:');
  await expect(openStore(asNarrow)).rejects.toThrow(/may create tables/);
  await (await openStore(database)).close();
  await cluster.query(database, 'grant select, insert, update, delete on all tables in schema public to narrow');
  const api = await testApp({ database: asNarrow });
  await api.ok('PUT', ALICE);
  await api.ring();
  expect([(await api.ok('GET', `${ALICE}/calls`)).calls.length, await statusOf(api, 'GET', '/readyz')]).toEqual([
    1, 200,
  ]);
});

test('connections may take seconds', async () => {
  const relay = await startRelay(cluster.port, { delay: 2_500 });
  const api = await testApp({ database: relay.via(await cluster.newDatabase()) });
  await api.ok('PUT', ALICE);
  expect((await api.ok('POST', `${ALICE}/advertise`)).stale).toBe(false);
});

test.each(['postgres://a:1,b:2/db', 'postgres://me:pw@a,b/db', 'postgres:///db?host=a,b'])(
  '%s is refused for what it is',
  async (url) => {
    await expect(openStore(url)).rejects.toThrow(/several hosts/);
  },
);

test('an open stream is brought up to date after an outage', async () => {
  const database = await cluster.newDatabase();
  const relay = await startRelay(cluster.port);
  const [a, b] = [await testApp({ database }), await testApp({ database: relay.via(database), log })];
  await a.ok('PUT', ALICE);
  const heard = await listen(`${await b.serve()}${ALICE}/events`);
  relay.moveTo(await freePort());
  await a.ok('POST', `${ALICE}/quiet/toggle`);
  await a.ring();
  expect([await b.ring(), await statusOf(b, 'GET', '/readyz'), heard.phones.length]).toEqual(['ringtone', 503, 1]);
  relay.moveTo(cluster.port);
  await soon(() => [heard.phones.at(-1).announcement, heard.calls.map(({ stale }) => stale)]).toEqual([
    'vibrator',
    [false, true],
  ]);
});

test('replicas migrate, decide and send events through PgBouncer in transaction mode', async () => {
  const [direct, port] = [await cluster.newDatabase(), await freePort()];
  const settings = `listen_addr=127.0.0.1\nlisten_port=${port}\nunix_socket_dir=\nauth_type=any\npool_mode=transaction\ndefault_pool_size=4`;
  const config = join(cluster.folder, 'pgbouncer.ini');
  writeFileSync(
    config,
    `[databases]\n* = host=127.0.0.1 port=${cluster.port} user=ringstack\n[pgbouncer]\n${settings}\n`,
  );
  const bouncer = launch('pgbouncer', [config], { ...cluster.user, env: { PATH: `${process.env.PATH}:/usr/sbin` } });
  onTestFinished(() => bouncer.stop());
  await soon(bouncer.output).toMatch(/process up/);

  const database = direct.replace(`:${cluster.port}/`, `:${port}/`);
  const [a, b] = await Promise.all([1, 2].map(() => testApp({ database })));
  await a.ok('PUT', ALICE);
  const heard = await listen(`${await b.serve()}${ALICE}/events`);
  await a.ok('POST', `${ALICE}/quiet/toggle`);
  await a.ring();
  await soon(() => [heard.phones.at(-1), ...heard.calls].map(({ announcement }) => announcement)).toEqual([
    'vibrator',
    'vibrator',
  ]);
});
