import { expect, test } from 'vitest';
import { readChunk } from '../../src/store/chunks.js';
import { testApp } from '../support/app.js';

test('a chunk ends with the row that fills it, however large that is, and knows if it is the last', async () => {
  const { store } = await testApp();
  await store.transaction(async (tx) => {
    await tx.query('create table notes (n integer, body text)');
    for (const [n, size] of [300_000, 100_000, 100_000, 100_000, 1].entries())
      await tx.query('insert into notes values (?, ?)', [n, 'x'.repeat(size)]);
  });
  const from = async (first) => {
    const query = { columns: 'n', largeColumn: 'body', source: 'from notes where n >= ? order by n', values: [first] };
    const { rows, isLast } = await readChunk(store, query, 10);
    return [rows.map(({ n }) => n).join(), isLast];
  };
  expect([await from(0), await from(1), await from(4)]).toEqual([
    ['0', false],
    ['1,2,3', false],
    ['4', true],
  ]);
});
