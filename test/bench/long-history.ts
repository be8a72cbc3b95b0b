// What one phone's long history costs its neighbours, on both databases. It is the second part of `neighbours`.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openStore, Phone } from '../../dist/index.js';
import { insertCalls, toCallRow } from '../../dist/store/calls.js';
import { insertPhone } from '../../dist/store/phones.js';
import { CALLER } from '../support/client.js';
import { startCluster } from '../support/postgres.js';
import { scaled } from './brief.js';
import { memory, round, startRingstack } from './measure.js';
import { range } from './workload.js';

const CALLS = scaled(2_000_000);
const FAILED_SCREENINGS = scaled(50_000);
const BATCH = scaled(10_000);
const HEAVY = '/v1/phones/heavy';
const LIGHT = '/v1/phones/light';
const phone = new Phone({ id: 'heavy', strategies: [{ strategy: 'screening', unless: [{ repeat: {} }] }] });

/** Gives the heavy phone so many calls, spread over the last `span` milliseconds. */
async function seed(store, count, span, callerOf) {
  const { uid } = await store.transaction((tx) => insertPhone(tx, 'heavy', phone.state));
  const decision = phone.preview({ from: CALLER });
  const start = Date.now() - span;
  for (let done = 0; done < count; done += BATCH) {
    const calls = range(BATCH)
      .map((n) => done + n)
      .map((n) => ({ at: Math.floor(start + (span * n) / count), caller: { number: callerOf(n) }, callId: `${n}` }));
    await insertCalls(
      store,
      calls.map((call) => toCallRow(uid, call, decision)),
    );
  }
}

/** While `work` runs, the light phone takes a call, reports it and is toggled, again and again. */
async function beside(server, work) {
  const slowest = { 'call ms': 0, 'report ms': 0, 'toggle ms': 0 };
  async function time(name, path, body?) {
    const started = performance.now();
    await server.ok('POST', LIGHT + path, body);
    slowest[name] = Math.max(slowest[name], round(performance.now() - started));
  }
  const started = performance.now();
  let isDone = false;
  const working = work().finally(() => {
    isDone = true;
  });
  do {
    const callId = `${performance.now()}`;
    await time('call ms', '/advertise', { from: CALLER, callId });
    await time('report ms', '/disposition', { callId, disposition: 'answered' });
    await time('toggle ms', '/quiet/toggle');
    await sleep(20);
  } while (!isDone);
  await working;
  return { seconds: round((performance.now() - started) / 1_000, 1), ...slowest, 'peak MB': memory(server, 'VmHWM') };
}

const everyone = (n) => `+1202${2_000_000 + n}`;
const FOUR_WEEKS = 28 * 86_400_000;

const SCENES = {
  'a caller with 50,000 failed screenings': {
    async fill(store) {
      await seed(store, FAILED_SCREENINGS, 300_000, () => CALLER);
      const text = "insert into dispositions (call_seq, disposition) select seq, 'failed-screening' from calls";
      await store.transaction((tx) => tx.query(text));
    },
    async work(server) {
      for (const _ of range(scaled(500))) await server.ok('POST', `${HEAVY}/preview`, { from: CALLER });
    },
  },
  'deleting a phone with 2 million calls': {
    fill: (store) => seed(store, CALLS, FOUR_WEEKS, everyone),
    async work(server, store) {
      await server.ok('DELETE', HEAVY);
      // Its row goes with its last call.
      while ((await store.query('select uid from phones')).length > 1) await sleep(100);
    },
  },
  'clearing 2 million calls': {
    fill: (store) => seed(store, CALLS, FOUR_WEEKS, everyone),
    work: (server) => server.ok('DELETE', `${HEAVY}/calls`),
  },
};

async function measure(database, { fill, work }) {
  const store = await openStore(database);
  await fill(store);
  const server = await startRingstack(database);
  try {
    await server.ok('PUT', LIGHT, { strategies: phone.strategies });
    // The first requests of their kinds also compile code.
    await beside(server, () => server.ok('POST', `${HEAVY}/preview`));
    return await beside(server, () => work(server, store));
  } finally {
    await server.stop();
    await store.close();
  }
}

export async function benchLongHistory(folder) {
  const cluster = await startCluster();
  try {
    const rows = {};
    for (const [name, scene] of Object.entries(SCENES)) {
      rows[`SQLite, ${name}`] = await measure(join(folder, `${name}.db`), scene);
      rows[`PostgreSQL, ${name}`] = await measure(await cluster.newDatabase(), scene);
    }
    console.log("The slowest of another phone's requests:");
    console.table(rows);
  } finally {
    cluster.remove();
  }
}
