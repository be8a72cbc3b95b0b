import { expect, test } from 'vitest';
import { insertCalls } from '../../src/store/calls.js';
import { appWithRules } from '../support/apps.js';
import { CALLER } from '../support/client.js';

test('a call is not stored for another phone that a restore has given its uid', async () => {
  const { store, clock } = await appWithRules();
  const [{ uid }] = await store.query('select uid from phones');
  await insertCalls(
    store,
    ['bob', 'alice'].map((id) => [uid, clock(), CALLER, `for ${id}`, '[]', id]),
  );
  expect(await store.query('select call_id from calls')).toEqual([{ call_id: 'for alice' }]);
});
