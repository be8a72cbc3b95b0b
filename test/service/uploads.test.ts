import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { Uploads } from '../../src/service/uploads.js';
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

test('a phone may hold 128 MB of files and all phones 256 MB, until the files are dealt with', async () => {
  const uploads = new Uploads();
  const upload = (id, megabytes, meanwhile = async () => 'taken') =>
    uploads.use(
      id,
      async (admit) => admit(megabytes * 2 ** 20),
      (refusal) => (refusal ? 'refused' : meanwhile()),
    );
  expect([
    await upload('a', 128, () => upload('a', 1)),
    await upload('a', 128, () => upload('b', 128)),
    await upload('a', 128, () => upload('b', 128, () => upload('c', 1))),
    await upload('a', 128),
  ]).toEqual(['refused', 'taken', 'refused', 'taken']);
});
