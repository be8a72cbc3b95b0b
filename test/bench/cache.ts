// The cache's estimate of its size, beside the heap that it really takes.

import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { buildApp, openStore, Phone } from '../../dist/index.js';
import { changeBook } from '../../dist/store/contacts.js';
import { insertPhone } from '../../dist/store/phones.js';
import { scaled } from './brief.js';
import { round } from './measure.js';
import { fullStack } from './neighbours.js';
import { contactsOf, range, SETTINGS, stackOf } from './workload.js';

const SHAPES = {
  'no rules or contacts': [3_000, [], []],
  'ten rules': [2_000, stackOf(0), []],
  'ten rules, 200 contacts': [1_000, stackOf(0), contactsOf(0)],
  'a full stack': [10, fullStack(), []],
  'a list of 50,000 numbers': [
    3,
    [],
    range(scaled(50_000)).map((n) => ({
      id: `c${n}`,
      name: null,
      numbers: [`+1312${2_000_000 + n}`],
      groups: ['spam'],
    })),
  ],
};

export async function benchCache(folder) {
  setFlagsFromString('--expose-gc');
  const heap = () => {
    runInNewContext('gc')();
    return process.memoryUsage().heapUsed;
  };
  const [rows, opened] = [{}, []];
  for (const [name, [fullCount, strategies, put]] of Object.entries(SHAPES)) {
    const count = scaled(fullCount);
    const store = await openStore(join(folder, `${name}.db`));
    const { state } = new Phone({ ...SETTINGS, strategies });
    await store.transaction(async (tx) => {
      for (const n of range(count)) await changeBook(tx, await insertPhone(tx, `p${n}`, state), { put });
    });
    const app = await buildApp({ store, cacheMegabytes: 2_000 });
    const load = (n) => app.inject({ method: 'POST', url: `/v1/phones/p${n}/preview` });
    await load('-none');
    const before = heap();
    for (const n of range(count)) await load(n);
    await new Promise((done) => setTimeout(done, 100));
    const real = heap() - before;
    const estimate = Number(/^ringstack_cache_bytes (\d+)/m.exec((await app.inject('/metrics')).body)[1]);
    rows[name] = { 'real KB each': round(real / count / 1_000, 1), 'estimate / real': round(estimate / real, 2) };
    opened.push(app, store);
  }
  // Only now, or one's memory would be freed while the next is measured.
  for (const each of opened) await each.close();
  console.table(rows);
}
