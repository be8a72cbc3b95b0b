// Searches of one phone's 200,000 calls.

import { join } from 'node:path';
import { openStore, Phone } from '../../dist/index.js';
import { insertCalls, toCallRow } from '../../dist/store/calls.js';
import { insertPhone } from '../../dist/store/phones.js';
import { startCluster } from '../support/postgres.js';
import { scaled } from './brief.js';
import { latency, median, round, startRingstack } from './measure.js';
import { range, SETTINGS, stackOf } from './workload.js';

const CALLS = scaled(200_000);
const SPAN = 28 * 86_400_000;
const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();
const QUERIES = {
  'no filter': '',
  'a caller with one call': 'from=%2B12022000000',
  'a caller with half the calls': 'from=anonymous',
  'a night two weeks ago': `start=${daysAgo(14)}&end=${daysAgo(13.6)}`,
  'an action that none had': 'action=forward',
  'a disposition that none had': 'disposition=missed',
};

async function measure(database) {
  const phone = new Phone({ ...SETTINGS, id: 'busy', strategies: stackOf(0) });
  const store = await openStore(database);
  const { uid } = await store.transaction((tx) => insertPhone(tx, 'busy', phone.state));
  const decision = { ...phone.preview(), action: 'ring' };
  const rows = range(CALLS).map((n) => {
    const at = Math.floor(Date.now() - SPAN + (SPAN * n) / CALLS);
    const number = n % 2 ? null : `+1202${2_000_000 + n}`;
    return toCallRow(uid, { at, caller: { number }, callId: `${n}` }, decision);
  });
  for (const n of range(Math.ceil(CALLS / 10_000))) await insertCalls(store, rows.slice(n * 10_000, (n + 1) * 10_000));
  await store.transaction((tx) =>
    tx.query("insert into dispositions (call_seq, disposition) select seq, 'answered' from calls"),
  );
  await store.close();

  const server = await startRingstack(database);
  const times = {};
  try {
    for (const [name, query] of Object.entries(QUERIES)) {
      const runs = [];
      for (const _ of range(5)) {
        const started = performance.now();
        await server.ok('GET', `/v1/phones/busy/calls?${query}`);
        runs.push(performance.now() - started);
      }
      times[name] = round(median(runs));
    }

    await server.ok('PUT', '/v1/phones/other');
    let isSearching = true;
    const scans = range(10).map((n) =>
      server.ok('GET', `/v1/phones/busy/calls?${n % 2 ? 'action=forward' : 'disposition=missed'}`),
    );
    Promise.allSettled(scans).then(() => {
      isSearching = false;
    });
    times['slowest other call beside ten of those'] = (
      await latency(server.url, [['other', '2001']], 100, () => isSearching)
    )['max ms'];
    await Promise.all(scans);
  } finally {
    await server.stop();
  }
  return times;
}

export async function benchHistory(folder) {
  const cluster = await startCluster();
  try {
    console.log('SQLite, ms', await measure(join(folder, 'searched.db')));
    console.log('PostgreSQL, ms', await measure(await cluster.newDatabase()));
  } finally {
    cluster.remove();
  }
}
