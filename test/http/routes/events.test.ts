import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { testApp } from '../../support/app.js';
import { ALICE, bearer, TOKEN } from '../../support/client.js';
import { startCommand } from '../../support/command.js';
import { listen, soon } from '../../support/events.js';

const EVENTS = `${ALICE}/events`;

async function setUp(options?) {
  const api = await testApp(options);
  await api.ok('PUT', ALICE);
  return { api, url: (await api.serve()) + EVENTS };
}

test('a refusal is an ordinary problem, and HEAD and `seconds` end', async () => {
  const { api, url } = await setUp();
  for (const [path, status] of [
    ['/v1/phones/bob/events', 404],
    [`${EVENTS}?seconds=0`, 422],
  ])
    expect((await api.send('GET', path)).body.status).toBe(status);
  expect((await fetch(url, { method: 'HEAD' })).headers.get('content-type')).toMatch(/^text\/event-stream/);
  expect(await (await fetch(`${url}?seconds=1`)).text()).toMatch(/^event: phone\ndata: \{"id":"alice".*\}\n\n$/);
});

test('a phone key holds 20 streams, and an admin more', async () => {
  const { api, url } = await setUp({ token: TOKEN });
  const { token } = await api.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' });
  const open = (count, key) => Promise.all(Array.from({ length: count }, () => listen(url, key)));
  const [streams] = await Promise.all([open(20, token), open(21, TOKEN)]);
  const status = async () => (await fetch(url, { method: 'HEAD', headers: bearer(token) })).status;
  expect(await status()).toBe(429);
  streams[0].close();
  await soon(status).toBe(200);
});

test('a comment keeps a quiet stream alive', async () => {
  const { url } = await setUp();
  vi.useFakeTimers({ toFake: ['setInterval'] });
  onTestFinished(() => vi.useRealTimers());
  const reader = (await fetch(url)).body.pipeThrough(new TextDecoderStream()).getReader();
  await reader.read();
  vi.advanceTimersByTime(20_000);
  expect((await reader.read()).value).toBe(':\n\n');
});

test('a listener that never reads is cut off, and one that does misses nothing', async () => {
  const { api, url } = await setUp();
  for (let n = 0; n < 30; n++)
    await api.ok('PUT', `${ALICE}/contacts/c${n}`, {
      numbers: ['2001'],
      groups: Array.from({ length: 100 }, (_, each) => `${n}.${each}`.padEnd(100, 'x')),
    });
  const socket = connect(new URL(url).port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => socket.destroy());
  socket.write(`GET ${EVENTS} HTTP/1.1\r\nhost: localhost\r\n\r\n`);
  const [, reply] = await once(api.app.server, 'request');
  const heard = await listen(url);
  let calls = 0;
  for (; !reply.destroyed && calls < 200; calls++) await api.ring({ from: '2001' });
  await soon(() => [reply.destroyed, heard.calls.length]).toEqual([true, calls]);
});

test('SIGTERM ends open streams by itself', async () => {
  const api = await startCommand();
  await api.ok('PUT', ALICE);
  const reply = await fetch(api.url + EVENTS);
  // A stream that had to be cut at the deadline would reject.
  expect(await Promise.all([reply.text(), api.stop()])).toEqual([expect.stringMatching(/^event: phone/), 0]);
});
