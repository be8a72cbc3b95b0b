import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { ALICE, CALLER } from '../support/client.js';
import { refusal, runCommand, startCommand } from '../support/command.js';

test('it says where it listens and where its data is, and explains a taken port', async () => {
  const api = await startCommand();
  expect(api.output()).toContain(`${api.url}/docs`);
  expect(api.output()).toContain(api.database);
  expect(await runCommand([], { RINGSTACK_PORT: new URL(api.url).port })).toEqual(refusal('already in use.*--port'));
});

test.each(['SIGTERM', 'SIGINT'])('%s lets a request finish and records its call', async (signal) => {
  const api = await startCommand();
  await api.ok('PUT', ALICE);
  const body = JSON.stringify({ from: CALLER });
  const socket = connect(new URL(api.url).port, '127.0.0.1');
  socket.write(
    `POST ${ALICE}/advertise HTTP/1.1\r\nhost: localhost\r\nexpect: 100-continue\r\ncontent-length: ${body.length}\r\n\r\n`,
  );
  await once(socket, 'data');
  const exited = api.stop(signal);
  await expect
    .poll(() =>
      api.send('GET', '/healthz').then(
        () => 'up',
        () => 'closed',
      ),
    )
    .toBe('closed');
  api.stop(signal);
  socket.write(body);
  expect(String((await once(socket, 'data'))[0])).toMatch(/^HTTP\/1.1 200/);
  expect(await exited).toBe(0);
  const again = await startCommand({ database: api.database });
  expect((await again.ok('GET', `${ALICE}/calls`)).calls).toMatchObject([{ caller: { number: CALLER } }]);
});
