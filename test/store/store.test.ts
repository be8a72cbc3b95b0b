import { expect, test } from 'vitest';
import { ALICE } from '../support/client.js';
import { replicas } from '../support/replicas.js';

test('a failed transaction leaves nothing behind', async () => {
  const { a } = await replicas(1);
  const failing = a.store.transaction(async (tx) => {
    await tx.query('delete from phones');
    await tx.query('select * from nowhere');
  });
  await expect(failing).rejects.toThrow('nowhere');
  expect((await a.send('POST', `${ALICE}/quiet/toggle`)).status).toBe(200);
});
