// Calls that are each followed by a report of how they ended, beside the same calls with no report.

import { randomUUID } from 'node:crypto';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { openStore } from '../../dist/index.js';
import { bearer, TOKEN } from '../support/client.js';
import { startCluster } from '../support/postgres.js';
import { rounds, scaled } from './brief.js';
import { median, requireNothingLost, round, startRingstack } from './measure.js';
import { callEveryPhone, callTemplates, fillIn, PHONES, range, seedPhones } from './workload.js';

const [ROUNDS, SECONDS, CONNECTIONS] = [rounds(5), 3, 64];
const templates = callTemplates(100_000);

/** wrk cannot follow one request with another on the same connection, so this client is Node. It is the slower one. */
async function callsPerSecond(url, isReported) {
  const agent = new Agent({ keepAlive: true });
  const post = (path, body) =>
    new Promise((resolve, reject) => {
      request(url + path, { method: 'POST', agent, headers: bearer(TOKEN) }, (reply) =>
        reply.resume().on('end', reply.statusCode < 300 ? resolve : () => reject(new Error(`${reply.statusCode}`))),
      )
        .on('error', reject)
        .end(JSON.stringify(body));
    });
  const started = performance.now();
  let calls = 0;
  async function keepCalling() {
    while (performance.now() - started < scaled(SECONDS * 1_000)) {
      const [phone, from] = templates[calls++ % templates.length];
      const callId = randomUUID();
      await post(`/v1/phones/${phone}/advertise`, { from: fillIn(from), callId });
      if (isReported) await post(`/v1/phones/${phone}/disposition`, { callId, disposition: 'answered' });
    }
  }
  await Promise.all(range(CONNECTIONS).map(keepCalling));
  agent.destroy();
  return (calls * 1_000) / (performance.now() - started);
}

async function measure(database) {
  const store = await openStore(database);
  await seedPhones(store, 0, PHONES);
  await store.close();
  const server = await startRingstack(database);
  try {
    await callEveryPhone(server);
    await callsPerSecond(server.url, true);
    const rates = [];
    for (const _ of range(ROUNDS))
      rates.push([await callsPerSecond(server.url, false), await callsPerSecond(server.url, true)]);
    await requireNothingLost(server);
    return {
      'calls/s, none reported': round(median(rates.map(([none]) => none))),
      'calls/s, all reported': round(median(rates.map(([, all]) => all))),
      ratio: round(median(rates.map(([none, all]) => all / none)), 2),
    };
  } finally {
    await server.stop();
  }
}

export async function benchReported(folder) {
  const cluster = await startCluster();
  try {
    console.table({
      SQLite: await measure(join(folder, 'reported.db')),
      PostgreSQL: await measure(await cluster.newDatabase()),
    });
  } finally {
    cluster.remove();
  }
}
