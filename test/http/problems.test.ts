import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sharedApp, testApp } from '../support/app.js';
import { ALICE } from '../support/client.js';

const empty = sharedApp();

test.each([
  [400, 'PUT', ALICE, '{"name":'],
  [400, 'PUT', ALICE, Buffer.from('{"name":"Zo\xeb"}', 'latin1')],
  [400, 'GET', '/v1/phones/%zz'],
  [404, 'POST', '/v1/phones/nobody/advertise'],
  [404, 'GET', '/v2'],
  [405, 'GET', `${ALICE}/advertise?x=1`],
  [413, 'PUT', ALICE, { name: 'x'.repeat(1_100_000) }],
  [422, 'PUT', `/v1/phones/${'x'.repeat(300)}`],
])('%i is a problem document: %s %s', async (status, method, path, body) => {
  const reply = await (await empty()).send(method, path, body);
  expect(reply).toMatchObject({ status, body: { status, title: expect.any(String), detail: expect.any(String) } });
  expect(reply.headers['content-type']).toMatch(/^application\/problem\+json/);
});

test('a body that comes too slowly gets a 408, and a request that is not HTTP a 400', async () => {
  const { app } = await testApp();
  await app.listen({ host: '127.0.0.1', port: 0 });
  const exchange = async (text) => {
    const socket = connect(app.server.address().port, '127.0.0.1');
    socket.write(text);
    return String((await once(socket, 'data').finally(() => socket.destroy()))[0]);
  };
  expect(await exchange('hello\r\n\r\n')).toMatch(/^HTTP\/1.1 400.*problem\+json/s);

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const reply = exchange(`PUT ${ALICE} HTTP/1.1\r\nhost: localhost\r\ncontent-length: 9\r\n\r\n{`);
  await once(app.server, 'request');
  await vi.advanceTimersByTimeAsync(10_000);
  expect(await reply).toMatch(/^HTTP\/1.1 408.*within 10 seconds/s);
});
