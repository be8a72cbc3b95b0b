import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { ALICE, CALLER } from '../support/client.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

test('requests work as people send them', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE, '\ufeff{"region":"US"}');
  expect((await api.ok('PUT', `${ALICE}/quiet`, '{"enabled":true}', FORM)).enabled).toBe(true);
  expect((await api.ok('POST', `${ALICE}/quiet/toggle/`, '', { 'content-type': 'application/json' })).enabled).toBe(
    false,
  );
  await api.ok('POST', `${ALICE}/sip`, `from=${CALLER}`, { 'content-type': 'application/json' });
  for (const body of [
    `from=${CALLER}&diversions=&name=`,
    'from=2025550143&diversions=2',
    Buffer.from('from=2025550143&name=Zo\xeb', 'latin1'),
  ]) {
    expect((await api.ok('POST', `${ALICE}/advertise`, body, FORM)).caller.number).toBe(CALLER);
  }
  expect((await api.ok('POST', `${ALICE}/advertise`, { from: 'x'.repeat(100_000) })).caller.number).toHaveLength(256);
  expect((await api.ok('GET', `${ALICE}/forecast?start=2030-01-07T09:00:00+09:00&days=1`)).spans[0].start).toBe(
    '2030-01-07T00:00:00.000Z',
  );
});

test('a body that declares no length is held to the limit too', async () => {
  const { app } = await testApp();
  const statusOf = async (bytes) => {
    const payload = Readable.from([Buffer.from('{}'), Buffer.alloc(bytes - 2, ' ')]);
    return (await app.inject({ method: 'PUT', url: ALICE, payload, headers: { 'transfer-encoding': 'chunked' } }))
      .statusCode;
  };
  expect([await statusOf(2 ** 20 + 1), await statusOf(2 ** 20)]).toEqual([413, 201]);
});
