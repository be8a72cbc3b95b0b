import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { inTurns, turn } from '../../src/runtime/turns.js';
import { testApp } from '../support/app.js';
import { ALICE, CALLER, US } from '../support/client.js';

test('long loops take turns, and the event loop goes round between their turns', async () => {
  const order = [];
  const busy = (name) => {
    for (const end = performance.now() + 4; performance.now() < end; );
    order.push(name);
  };
  const ticking = setInterval(() => order.at(-1) !== 'loop' && order.push('loop'), 0);
  await Promise.all(['a', 'b', 'c'].map((name) => inTurns(name, [name, name, name], busy)));
  clearInterval(ticking);
  // The first step of each runs at once.
  expect(order.slice(3).join(' ')).not.toMatch(/\b[abc] [abc]\b/);
  expect(order.filter((name) => name !== 'loop').join('')).toBe('abcabcabc');
});

test('an owner with much to do does not keep another waiting', async () => {
  const served = [];
  await Promise.all([...'aaaab'].map((owner) => turn(owner).then(() => served.push(owner))));
  expect(served.join('')).toBe('abaaa');
});

test('numbers that are read before the lock mean what they would have meant, and a bad one is still pointed at', async () => {
  const api = await testApp();
  const numbers = Array.from({ length: 200 }, (_, n) => `555 ${1_000 + n}`);
  const strategies = [{ strategy: 'reject', when: [{ numbers }] }];
  await api.ok('PUT', ALICE, { number: '+13125550100' });
  const { strategies: stored } = await api.ok('PATCH', ALICE, { number: CALLER, strategies });
  expect(stored[0].when[0].numbers.at(-1)).toBe('+12025551199');
  numbers[150] = 'x';
  expect((await api.send('PUT', `${ALICE}/strategies`, { strategies })).body.errors[0].pointer).toBe(
    '/strategies/0/when/0/numbers/150',
  );
});

test('uploads that declare much and send little keep out no import', async () => {
  const api = await testApp();
  await api.app.listen({ host: '127.0.0.1', port: 0 });
  for (const id of ['a', 'a', 'b', 'b', 'alice', 'alice']) {
    await api.ok('PUT', `/v1/phones/${id}`, US);
    const socket = connect(api.app.server.address().port, '127.0.0.1');
    onTestFinished(() => socket.destroy());
    socket.write(
      `POST /v1/phones/${id}/contacts/import HTTP/1.1\r\nhost: localhost\r\ncontent-length: ${64 * 2 ** 20}\r\n\r\n1`,
    );
    await once(api.app.server, 'request');
  }
  expect((await api.ok('POST', `${ALICE}/contacts/import`, CALLER)).imported).toBe(1);
});

test('the cache keeps to the size that it is given, and counts what it pushes out', async () => {
  const api = await testApp({ cacheMegabytes: 1 });
  const numbers = Array.from({ length: 1_000 }, (_, n) => `+1312${2_000_000 + n}`);
  for (let n = 0; n < 12; n++)
    await api.ok('PUT', `/v1/phones/p${n}`, { strategies: [{ strategy: 'reject', when: [{ numbers }] }] });
  const { text } = await api.send('GET', '/metrics');
  expect(text).toMatch(/cache_evictions_total\{cache="phones"\} [1-9]/);
  expect(Number(/^ringstack_cache_bytes (\d+)/m.exec(text)[1])).toBeLessThanOrEqual(2 ** 20);
  expect(await api.ring({ from: numbers[0] }, '/v1/phones/p0')).toBe('rejected');
});
