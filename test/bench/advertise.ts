import { randomUUID } from 'node:crypto';
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RecentCalls } from '../../dist/core/callers/recent-calls.js';
import { openStore, Phone } from '../../dist/index.js';
import { TOKEN } from '../support/client.js';
import { startCluster } from '../support/postgres.js';
import { ROOT, serve } from '../support/process.js';
import { rounds, scaled } from './brief.js';
import { ENGINES } from './engines.js';
import { latency, median, memory, requireNothingLost, round, startRingstack, throughput } from './measure.js';
import { createPolicy } from './policy.js';
import {
  callEveryPhone,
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

const [ROUNDS, WARM_UP, SECONDS] = [rounds(5), 4, 4];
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
      lastCalls.set(id + ours.caller.number, [{ kind: 'rang', at: now }]);
      if (theirs.announcement !== ours.announcement)
        throw new Error(`${engine} gave "${theirs.announcement}" for ${JSON.stringify(ours)}`);
      seen.add(ours.announcement);
    }
    console.log(`${engine} agrees on ${sample.length * 2} calls with ${seen.size} different announcements.`);
  }
}

/** With no HTTP and no database. Each side normalises the caller, decides, and remembers the call for `repeat`. */
async function compareInProcess() {
  const phones = new Map(
    range(PHONES).map((n) => [
      `p${n}`,
      new Phone({ ...SETTINGS, strategies: stackOf(n) }, { contacts: contactsOf(n) }),
    ]),
  );
  const contenders = { 'Phone.advertise': (id, call) => phones.get(id).advertise(call) };
  for (const engine of Object.keys(ENGINES)) {
    const [decide, recent] = [await createPolicy(engine), new RecentCalls()];
    contenders[engine] = async (id, call) => {
      const { uid, arrival } = await decide(id, call, Date.now(), (scope, each) =>
        recent.pastOf(each, ['rang'], each, scope),
      );
      recent.add(arrival, { id: randomUUID() }, uid);
    };
  }
  const times = {};
  for (const _ of range(ROUNDS)) {
    for (const [name, decide] of Object.entries(contenders)) {
      const calls = templates.slice(0, 15_000).map(([id, from]) => [id, { from: fillIn(from) }]);
      const started = performance.now();
      for (const [id, call] of calls) await decide(id, call);
      times[name] = [...(times[name] ?? []), ((performance.now() - started) * 1_000) / calls.length];
    }
  }
  console.table(
    Object.fromEntries(Object.entries(times).map(([name, all]) => [name, { 'µs a call': round(median(all), 1) }])),
  );
}

/** The same 64 connections on one replica, and shared between two. */
async function compareReplicas(cluster, database, callsFile) {
  const replicas = [await startRingstack(database), await startRingstack(database)];
  const load = async (some, seconds) =>
    (await Promise.all(some.map(({ url }) => throughput(url, callsFile, seconds, 64 / some.length)))).reduce(
      (a, b) => a + b,
    );
  // Every statement of a call is a transaction of its own. Connections report theirs each second or so.
  const statements = async () =>
    Number(
      (await cluster.query(database, 'select xact_commit from pg_stat_database where datname = current_database()'))
        .rows[0].xact_commit,
    );
  const rows = {};
  try {
    await load(replicas, 3 * WARM_UP);
    for (const some of [replicas.slice(0, 1), replicas]) {
      const [before, cpuBefore] = [await statements(), cluster.cpu()];
      const rate = await load(some, 15);
      rows[`${some.length} on PostgreSQL`] = {
        'calls/s': round(rate),
        'statements a call': round(((await statements()) - before) / (15 * rate), 3),
        'database µs a call': round(((cluster.cpu() - cpuBefore) * 10_000) / (15 * rate)),
      };
    }
    for (const replica of replicas) await requireNothingLost(replica);
  } finally {
    await Promise.all(replicas.map((replica) => replica.stop()));
  }
  console.table(rows);
}

async function seed(database, work) {
  const store = await openStore(database);
  await work(store);
  await store.close();
  return database;
}

export async function benchAdvertise(folder) {
  await checkPeers();
  await compareInProcess();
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
  const manyPhones = await seed(copy(base, 'phones.db'), (store) => seedPhones(store, PHONES, scaled(100_000)));
  const longHistory = await seed(copy(base, 'history.db'), (store) => seedHistory(store, scaled(2_000_000)));
  const seedWithRepeatOff = (store) => seedPhones(store, 0, PHONES, { repeatIsOn: false });
  const repeatOff = await seed(join(folder, 'off.db'), seedWithRepeatOff);
  const cluster = await startCluster();
  try {
    const postgresRepeatOff = await seed(await cluster.newDatabase(), seedWithRepeatOff);
    const postgres = await seed(await cluster.newDatabase(), (store) => seedPhones(store, 0, PHONES));
    const peer = (name) => () =>
      serve(['--import', 'tsx', `${ROOT}test/bench/peer.ts`, name, copy(base)], { token: TOKEN });
    const servers = {
      'bare Fastify': peer('bare'),
      Ringstack: () => startRingstack(copy(base)),
      'Ringstack, repeat off': () => startRingstack(copy(repeatOff)),
      ...Object.fromEntries(Object.keys(ENGINES).map((name) => [name, peer(name)])),
      'Ringstack, 100,000 phones': () => startRingstack(copy(manyPhones)),
      'Ringstack, 2 million calls': () => startRingstack(longHistory),
      'Ringstack, PostgreSQL': () => startRingstack(postgres),
      'Ringstack, PostgreSQL, repeat off': () => startRingstack(postgresRepeatOff),
    };
    await compareThroughput(servers, callsFile);
    await compareReplicas(cluster, postgres, callsFile);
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
      for (const _ of range(rounds(4)))
        samples.push(`${round(await throughput(server.url, callsFile, 15))}/s ${memory(server)} MB`);
      console.log(`60 seconds at full speed: ${samples.join(', ')}`);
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

async function warmUp(server, callsFile) {
  await callEveryPhone(server);
  await throughput(server.url, callsFile, WARM_UP);
}

async function compareThroughput(servers, callsFile) {
  const runs = Object.fromEntries(Object.keys(servers).map((name) => [name, []]));
  for (const turn of range(ROUNDS)) {
    console.log(`Round ${turn + 1} of ${ROUNDS}…`);
    for (const [name, start] of Object.entries(servers)) {
      await using(start, async (server) => {
        await warmUp(server, callsFile);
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
    rows[name] = await using(start, async (server) => {
      const { url } = server;
      await warmUp(server, callsFile);
      // Lets the client warm up too, and the server finish writing the burst.
      await latency(url, templates, 1_000, (elapsed) => elapsed < scaled(3_000));
      return latency(url, templates, 1_000, (elapsed) => elapsed < scaled(20_000));
    });
  }
  console.log('At 1,000 calls a second for 20 seconds:');
  console.table(rows);
}
