import { get } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openStore } from '../../dist/index.js';
import { bearer, TOKEN } from '../support/client.js';
import { startCluster } from '../support/postgres.js';
import { cpuOf } from '../support/process.js';
import { scaled } from './brief.js';
import { median, memory, percentile, round, startRingstack } from './measure.js';
import { range, seedPhones } from './workload.js';

const [FIRST, STREAMS] = [1_000, scaled(5_000)];

async function measure(database) {
  const store = await openStore(database);
  await seedPhones(store, FIRST, FIRST + STREAMS);
  await store.close();
  const [listening, other] = [await startRingstack(database), await startRingstack(database)];
  const streams = [];
  const open = (n) =>
    new Promise((resolve, reject) => {
      get(`${listening.url}/v1/phones/p${FIRST + n}/events`, { headers: bearer(TOKEN) }, (reply) => {
        streams[n] = reply.on('error', () => {}).once('data', resolve);
      }).on('error', reject);
    });
  try {
    const before = memory(listening);
    for (const batch of range(STREAMS / 50)) await Promise.all(range(50).map((n) => open(50 * batch + n)));
    await sleep(scaled(5_000));
    const idleFrom = cpuOf(listening.child.pid);
    await sleep(scaled(15_000));
    const row = {
      'MB before': before,
      'MB with streams': memory(listening),
      'idle CPU %': round((cpuOf(listening.child.pid) - idleFrom) / 15, 1),
    };
    const delays = await Promise.all(
      range(scaled(300)).map(async (n) => {
        await sleep(37 * n);
        const heard = new Promise((resolve) =>
          streams[n].on('data', (text) => text.includes('"revision":2') && resolve(performance.now())),
        );
        const sent = performance.now();
        await other.ok('POST', `/v1/phones/p${FIRST + n}/quiet/toggle`);
        return (await heard) - sent;
      }),
    );
    return { ...row, 'toggle p50 ms': round(median(delays)), 'p99 ms': round(percentile(delays, 0.99)) };
  } finally {
    await Promise.all([listening.stop(), other.stop()]);
  }
}

export async function benchEvents(folder) {
  const cluster = await startCluster();
  try {
    console.table({
      SQLite: await measure(join(folder, 'events.db')),
      PostgreSQL: await measure(await cluster.newDatabase()),
    });
  } finally {
    cluster.remove();
  }
}
