import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { testApp } from '../support/app.js';
import { ALICE, CALLER, US } from '../support/client.js';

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
