import { expect, test } from 'vitest';
import { insertCalls } from '../../src/store/calls.js';
import { appWithRules } from '../support/apps.js';
import { ALICE, CALLER } from '../support/client.js';

test('a call is not stored for another phone that a restore has given its uid', async () => {
  const { store, clock } = await appWithRules();
  const [{ uid }] = await store.query('select uid from phones');
  await insertCalls(
    store,
    ['bob', 'alice'].map((id) => [uid, clock(), CALLER, `for ${id}`, '[]', id]),
  );
  expect(await store.query('select call_id from calls')).toEqual([{ call_id: 'for alice' }]);
});

test.each([
  ['each is written by itself', true],
  ['all are written together', false],
])('of the decisions on one call, history keeps the first that rings, if %s', async (_, isWrittenAtOnce) => {
  const api = await appWithRules([
    { strategy: 'reject', when: [{ busy: true }] },
    { strategy: 'silent', when: [{ names: ['later'] }] },
  ]);
  const history = async () => (await api.ok('GET', `${ALICE}/calls`)).calls;
  for (const call of [{ busy: true }, { busy: true }, {}, { name: 'later' }, { busy: true }]) {
    await api.ring({ from: CALLER, callId: 'queued', ...call });
    if (isWrittenAtOnce) await history();
  }
  expect(await history()).toMatchObject([{ announcement: 'ringtone' }]);
});
