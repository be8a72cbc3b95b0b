import { join } from 'node:path';
import { openStore } from '../../dist/index.js';
import { ALICE, bearer, CALLER, US } from '../support/client.js';
import { startCluster } from '../support/postgres.js';
import { CLI, serve } from '../support/process.js';
import { rounds, scaled } from './brief.js';
import { median, memory, round, startRingstack } from './measure.js';
import { fillIn, range, seedPhones } from './workload.js';

export async function benchStartUp(folder) {
  const database = join(folder, 'start.db');
  const first = await startRingstack(database);
  const night = { strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] };
  await first.ok('PUT', ALICE, { ...US, strategies: [night] });
  await first.stop();

  const runs = [];
  for (const _ of range(rounds(5))) {
    const server = await startRingstack(database);
    const started = performance.now();
    await server.ok('POST', `${ALICE}/sip`, { from: '"Bob" <sip:2025550143@carrier.example>' });
    runs.push([server.startUp, performance.now() - started, memory(server)]);
    await server.stop();
  }
  const [ready, firstCall, used] = range(3).map((column) => round(median(runs.map((run) => run[column]))));
  console.log(`Ready in ${ready} ms. The first call takes ${firstCall} ms, and leaves ${used} MB resident.`);
  await benchSmallInstallation(join(folder, 'small.db'));
}

/** A household: five phones, each with the usual ten rules and 200 contacts, and 200 calls. */
async function benchSmallInstallation(database) {
  const store = await openStore(database);
  await seedPhones(store, 0, 5);
  await store.close();
  const server = await serve(['--max-old-space-size=128', CLI, '--port', '0', '--database', database]);
  try {
    for (const call of range(scaled(1_000)))
      await server.ok('POST', `/v1/phones/p${call % 5}/advertise`, { from: fillIn('+1202%d') });
    console.log(
      `Five phones under a heap of 128 MB: ${memory(server)} MB resident, and ${memory(server, 'VmHWM')} MB at the peak.`,
    );
  } finally {
    await server.stop();
  }
}

/** The slowest replies over four seconds after PostgreSQL stops or freezes. */
export async function benchOutage() {
  const cluster = await startCluster();
  const server = await startRingstack(await cluster.newDatabase());
  try {
    await server.ok('PUT', ALICE);
    const { token } = await server.ok('POST', '/v1/keys', { role: 'switch' });
    const slowest = async (status, ...request) => {
      let worst = 0;
      for (const end = performance.now() + scaled(4_000); performance.now() < end;) {
        const started = performance.now();
        const reply = await server.send(...request);
        if (reply.status !== status) throw new Error(reply.text);
        worst = Math.max(worst, performance.now() - started);
      }
      return round(worst);
    };
    const rows = {};
    for (const [name, fail, recover] of [
      ['stopped', cluster.stop, cluster.start],
      ['frozen', cluster.freeze, cluster.thaw],
    ]) {
      fail();
      const [call, refusal] = await Promise.all([
        slowest(200, 'POST', `${ALICE}/advertise`, { from: CALLER }, bearer(token)),
        slowest(503, 'POST', `${ALICE}/quiet/toggle`),
      ]);
      recover();
      const recovered = performance.now();
      while ((await server.send('GET', '/readyz')).status !== 200 && performance.now() - recovered < 10_000);
      rows[name] = {
        'slowest call ms': call,
        'slowest 503 ms': refusal,
        'ready again after ms': round(performance.now() - recovered),
      };
    }
    console.table(rows);
  } finally {
    await server.stop();
    cluster.remove();
  }
}
