// One replica edits a policy with 49,000 numbers, while another answers the calls of phones that include it.

import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { OFFICE, US } from '../support/client.js';
import { startCluster } from '../support/postgres.js';
import { rounds, scaled } from './brief.js';
import { memory, round, startRingstack } from './measure.js';
import { range } from './workload.js';

const PHONES = range(10).map((n) => `/v1/phones/p${n}`);
const list = (first) => range(scaled(49_000)).map((n) => `+1312${first + n}`);

async function measure(database) {
  const [editor, other] = [await startRingstack(database), await startRingstack(database)];
  let slowest = 0;
  async function call(phone, from) {
    const started = performance.now();
    const decision = await other.ok('POST', `${phone}/advertise`, { from });
    slowest = Math.max(slowest, performance.now() - started);
    return decision;
  }
  async function requireBlocked(number) {
    const { action, stale } = await call(PHONES[0], number);
    if (action !== 'reject' || stale) throw new Error(`${number} was not blocked at once.`);
  }
  const replace = (numbers) =>
    editor.ok('POST', `${OFFICE}/contacts/import?group=spam&mode=replace`, numbers.join('\n'));

  /** The slowest call while `edit` runs, with a call every 20 ms. */
  async function slowestDuring(edit) {
    slowest = 0;
    const calls = [];
    const timer = setInterval(() => calls.push(call(PHONES[calls.length % PHONES.length], '+12025550143')), 20);
    await edit().finally(() => clearInterval(timer));
    await Promise.all(calls);
    return round(slowest);
  }

  try {
    await editor.ok('PUT', OFFICE, { strategies: [{ strategy: 'reject', when: [{ groups: ['spam'] }] }] });
    await replace(list(2_000_000));
    for (const phone of PHONES) await editor.ok('PUT', phone, { ...US, policies: ['office'] });
    for (const phone of PHONES) await call(phone, '+12025550143');
    const before = memory(other);
    const afterEdits = await slowestDuring(async () => {
      for (const n of range(rounds(20))) {
        await editor.ok('PUT', `${OFFICE}/contacts/new${n}`, { numbers: [`+1415${2_000_000 + n}`], groups: ['spam'] });
        await Promise.all([requireBlocked(`+1415${2_000_000 + n}`), sleep(200)]);
      }
    });
    const edited = memory(other);
    const afterImports = await slowestDuring(async () => {
      for (const first of [3_000_000, 4_000_000, 5_000_000]) {
        await replace(list(first));
        await requireBlocked(`+1312${first}`);
      }
    });
    return {
      'slowest call in 20 edits, ms': afterEdits,
      'in 3 imports': afterImports,
      'MB before': before,
      'after the edits': edited,
      'peak MB': memory(other, 'VmHWM'),
    };
  } finally {
    await Promise.all([editor.stop(), other.stop()]);
  }
}

export async function benchReplicas(folder) {
  const cluster = await startCluster();
  try {
    console.table({
      SQLite: await measure(join(folder, 'replicas.db')),
      PostgreSQL: await measure(await cluster.newDatabase()),
    });
  } finally {
    cluster.remove();
  }
}
