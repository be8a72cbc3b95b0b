import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { readCommand } from '../../src/command/options.js';
import { serve } from '../../src/command/serve.js';
import { ALICE, CALLER } from '../support/client.js';
import { refusal, runCommand, startCommand } from '../support/command.js';
import { ROOT } from '../support/process.js';
import { scratch } from '../support/scratch.js';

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

// cli.test.ts shows that such an error becomes one line and the exit code 1.
test.each([
  [[], { RINGSTACK_TOKEN: 'short' }, 'at least 24'],
  [['--database', 'missing/a.db'], {}, 'folder does not exist'],
  [['--database', 'mysql://a:b@127.0.0.1/c'], {}, 'postgres://'],
  [['--database', 'host=db password=secret'], {}, 'postgres://'],
  [['--allow-origin', '*'], {}, 'Name each in full'],
  [['--allow-feed-host', 'http://cloud'], {}, 'no scheme'],
  [['--strategies', 'missing'], {}, 'strategies folder'],
])('%j %j is explained, and creates nothing', async (args, env, cause) => {
  const folder = scratch();
  process.chdir(folder);
  onTestFinished(() => process.chdir(ROOT));
  await expect(serve(readCommand(args, env))).rejects.toThrow(new RegExp(`^.*${cause}.*$`));
  expect(readdirSync(folder)).toEqual([]);
});
