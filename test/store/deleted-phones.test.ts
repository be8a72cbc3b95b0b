import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { daily } from '../support/calendars.js';
import { ALICE, bearer, CALLER, OFFICE, US, WORK } from '../support/client.js';
import { range } from '../support/range.js';
import { replicas } from '../support/replicas.js';

const TABLES = [
  'phones',
  'calls',
  'dispositions',
  'contacts',
  'book_changes',
  'calendars',
  'inclusions',
  'access_keys',
];
const rowsLeft = async ({ store }) => {
  const [counts] = await store.query(`select ${TABLES.map((name) => `(select count(*) from ${name}) as ${name}`)}`);
  return Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
};

/** Alice has a little of everything, and calls for several steps of pruning. */
async function withHistory() {
  const { a, options } = await replicas(1);
  await a.ok('PUT', OFFICE);
  await a.ok('PATCH', ALICE, { policies: ['office'] });
  await a.ok('PUT', `${ALICE}/contacts/bob`, { name: 'Bob', numbers: [CALLER] });
  await a.ok('PUT', WORK, daily(17));
  const { token } = await a.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' });
  await Promise.all(range(1_200).map((n) => a.ring({ from: CALLER, callId: n })));
  await a.ok('POST', `${ALICE}/disposition`, { callId: 7, disposition: 'missed' });
  await a.ok('GET', `${ALICE}/calls`);
  return { a, options, token };
}

test('a deleted phone is gone at once, and its calls soon after', async () => {
  const { a } = await withHistory();
  await a.ok('DELETE', ALICE);
  await a.ok('DELETE', OFFICE);
  await expect.poll(() => rowsLeft(a), { timeout: 10_000 }).toEqual({});
});

test('calls that a crash has left are seen by nobody, and the next start deletes them', async () => {
  const { a, options, token } = await withHistory();
  await a.close();
  // This replica's pruning never gets to run.
  const failPruning = (store) => {
    const transaction = store.transaction.bind(store);
    const guarded = (tx) => ({
      ...tx,
      query: (text, values) =>
        /^delete from calls/.test(text) ? Promise.reject(new Error('crash')) : tx.query(text, values),
    });
    return Object.assign(store, { transaction: (work) => transaction((tx) => work(guarded(tx))) });
  };
  const crashing = await testApp({ ...options, wrapStore: failPruning });
  await crashing.ok('DELETE', ALICE);
  expect(await rowsLeft(crashing)).toEqual({ phones: 2, calls: 1_200, dispositions: 1 });
  expect([
    (await crashing.ok('GET', '/v1/phones')).phones,
    (await crashing.ok('GET', '/v1/policies')).policies.length,
    (await crashing.send('GET', ALICE, undefined, bearer(token))).status,
  ]).toEqual([[], 1, 401]);

  await crashing.ok('PUT', ALICE, { ...US, strategies: [{ strategy: 'silent', unless: [{ repeat: {} }] }] });
  expect(await crashing.ring({ from: CALLER, callId: 7 })).toBe('silent');
  expect((await crashing.ok('GET', `${ALICE}/calls`)).calls).toMatchObject([{ disposition: null }]);
  await crashing.close();

  const next = await testApp(options);
  await expect.poll(() => rowsLeft(next), { timeout: 10_000 }).toEqual({ phones: 2, calls: 1 });
});

test('a history of several steps is gone by the time that clearing it is acknowledged', async () => {
  const { a } = await withHistory();
  await a.ok('DELETE', `${ALICE}/calls`);
  expect(Object.keys(await rowsLeft(a))).toEqual(TABLES.filter((name) => !['calls', 'dispositions'].includes(name)));
});
