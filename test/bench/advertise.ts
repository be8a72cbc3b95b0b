import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openStore, Phone } from '../../dist/index.js';
import { TOKEN } from '../support/client.js';
import { startCluster } from '../support/postgres.js';
import { ROOT, serve } from '../support/process.js';
import { ENGINES } from './engines.js';
import { latency, median, memory, requireNothingLost, round, startRingstack, throughput } from './measure.js';
import { createPolicy } from './policy.js';
import {
  callTemplates,
  contactsOf,
  fillIn,
  PHONES,
  range,
  SETTINGS,
  seedHistory,
  seedPhones,
  stackOf,
} from './workload.js';

const [ROUNDS, WARM_UP, SECONDS] = [5, 4, 6];
const templates = callTemplates(100_000);

/** Every engine must give Ringstack's announcement, at all hours of a week with a holiday in it. */
async function checkPeers() {
  const sample = templates.filter(([phone]) => phone.length === 2).map(([phone, from]) => [phone, fillIn(from)]);
  for (const engine of Object.keys(ENGINES)) {
    const decide = await createPolicy(engine);
    let now = Date.parse('2030-12-20T00:00:00Z');
    const phones = range(10).map(
      (n) => new Phone({ ...SETTINGS, strategies: stackOf(n) }, { clock: () => now, contacts: contactsOf(n) }),
    );
    const lastCalls = new Map();
    const seen = new Set();
    for (const [id, from] of sample.flatMap((call) => [call, call])) {
      now += 6 * 60_000;
      const ours = phones[id.slice(1)].advertise({ from });
      const theirs = await decide(id, { from }, now, () => lastCalls.get(id + ours.caller.number) ?? []);
      lastCalls.set(id + ours.caller.number, [now]);
      if (theirs.announcement !== ours.announcement)
        throw new Error(`${engine} gave "${theirs.announcement}" for ${JSON.stringify(ours)}`);
      seen.add(ours.announcement);
    }
    console.log(`${engine} agrees on ${sample.length * 2} calls with ${seen.size} different announcements.`);
  }
}

async function seed(database, work) {
  const store = await openStore(database);
  await work(store);
  await store.close();
  return database;
}

export async function benchAdvertise(folder) {
  await checkPeers();
  const callsFile = join(folder, 'calls.tsv');
  writeFileSync(callsFile, templates.map((call) => call.join('\t')).join('\n'));

  console.log('Filling the databases…');
  const base = await seed(join(folder, 'base.db'), (store) => seedPhones(store, 0, PHONES));
  const copy = (source, name = 'run.db') => {
    const file = join(folder, name);
    for (const suffix of ['-wal', '-shm']) rmSync(file + suffix, { force: true });
    copyFileSync(source, file);
    return file;
  };
  const manyPhones = await seed(copy(base, 'phones.db'), (store) => seedPhones(store, PHONES, 100_000));
  const longHistory = await seed(copy(base, 'history.db'), (store) => seedHistory(store, 2_000_000));
  const cluster = await startCluster();
  try {
    const postgres = await seed(await cluster.newDatabase(), (store) => seedPhones(store, 0, PHONES));
    const peer = (name) => () =>
      serve(['--import', 'tsx', `${ROOT}test/bench/peer.ts`, name, copy(base)], { token: TOKEN });
    const servers = {
      'bare Fastify': peer('bare'),
      Ringstack: () => startRingstack(copy(base)),
      ...Object.fromEntries(Object.keys(ENGINES).map((name) => [name, peer(name)])),
      'Ringstack, 100,000 phones': () => startRingstack(copy(manyPhones)),
      'Ringstack, 2 million calls': () => startRingstack(longHistory),
      'Ringstack, PostgreSQL': () => startRingstack(postgres),
    };
    await compareThroughput(servers, callsFile);
    await compareLatency(
      {
        'bare Fastify': servers['bare Fastify'],
        Ringstack: servers.Ringstack,
        'Ringstack, PostgreSQL': servers['Ringstack, PostgreSQL'],
        'Ringstack, pruning 2 million calls': () => startRingstack(longHistory, '--history-days', '1'),
      },
      callsFile,
    );
    await using(servers.Ringstack, async (server) => {
      const samples = [];
      for (const _ of range(6))
        samples.push(`${round(await throughput(server.url, callsFile, 15))}/s ${memory(server)} MB`);
      console.log(`90 seconds at full speed: ${samples.join(', ')}`);
    });
  } finally {
    cluster.remove();
  }
}

async function using(start, work) {
  const server = await start();
  try {
    const result = await work(server);
    if (server.startUp) await requireNothingLost(server);
    return result;
  } finally {
    await server.stop();
  }
}

async function compareThroughput(servers, callsFile) {
  const runs = Object.fromEntries(Object.keys(servers).map((name) => [name, []]));
  for (const turn of range(ROUNDS)) {
    console.log(`Round ${turn + 1} of ${ROUNDS}…`);
    for (const [name, start] of Object.entries(servers)) {
      await using(start, async (server) => {
        await throughput(server.url, callsFile, WARM_UP);
        runs[name].push({
          rate: await throughput(server.url, callsFile, SECONDS),
          peak: memory(server, 'VmHWM'),
          startUp: server.startUp,
        });
      });
    }
  }
  const middle = (name, key) => median(runs[name].map((run) => run[key]));
  // Ratios are taken within each round, because a shared machine drifts between rounds.
  const ratio = (a, b) => round(median(runs[a].map((run, turn) => run.rate / runs[b][turn].rate)), 2);
  console.table(
    Object.fromEntries(
      Object.entries(runs).map(([name, all]) => [
        name,
        {
          'calls/s': round(middle(name, 'rate')),
          range: [Math.min, Math.max].map((pick) => round(pick(...all.map((run) => run.rate)))).join('-'),
          'of bare': ratio(name, 'bare Fastify'),
          'Ringstack / this': ratio('Ringstack', name),
          'peak MB': middle(name, 'peak'),
          ...(all[0].startUp && { 'start-up ms': round(middle(name, 'startUp')) }),
        },
      ]),
    ),
  );
}

async function compareLatency(servers, callsFile) {
  const rows = {};
  for (const [name, start] of Object.entries(servers)) {
    rows[name] = await using(start, async ({ url }) => {
      await throughput(url, callsFile, WARM_UP);
      // Lets the client warm up too, and the server finish writing the burst.
      await latency(url, templates, 1_000, (elapsed) => elapsed < 3_000);
      return latency(url, templates, 1_000, (elapsed) => elapsed < 20_000);
    });
  }
  console.log('At 1,000 calls a second for 20 seconds:');
  console.table(rows);
}
