import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ALICE, CALLER } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { CLI, launch, ROOT } from '../support/process.js';
import { scratch } from '../support/scratch.js';

const FLASH = `export default { name: 'flash', description: 'Adds a light.',
  advertise({ proceed }) { const inner = proceed(); return { ...inner, announcement: inner.announcement + ' with flash' }; } };`;

async function run(args, env = {}, cwd = scratch()) {
  const { exited, output } = launch(process.execPath, [CLI, ...args], { env, cwd });
  return { code: await exited, output: output() };
}

const refusal = (cause) => ({ code: 1, output: expect.stringMatching(new RegExp(`^ringstack: .*${cause}.*\n$`)) });

test('--help and --version answer', async () => {
  const { version } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
  expect(await run(['--version'])).toEqual({ code: 0, output: `${version}\n` });
  expect(await run(['--help'])).toEqual({ code: 0, output: expect.stringContaining('--database') });
});

test.each([
  [['--prot', '1'], {}, '--prot.*--help'],
  [['--port', 'http'], {}, '--port.*whole number'],
  [[], { RINGSTACK_HISTORY_DAYS: '0' }, 'RINGSTACK_HISTORY_DAYS'],
  [['--host', '0.0.0.0'], {}, 'Set RINGSTACK_TOKEN'],
  [[], { RINGSTACK_TOKEN: 'short' }, 'at least 24'],
  [['--database', 'missing/a.db'], {}, 'folder does not exist'],
  [['--database', 'mysql://a:b@127.0.0.1/c'], {}, 'postgres://'],
  [['--database', 'host=db password=secret'], {}, 'postgres://'],
  [['--allow-origin', '*'], {}, 'Name each in full'],
  [['--allow-feed-host', 'http://cloud'], {}, 'no scheme'],
  [['--strategies', 'missing'], {}, 'strategies folder'],
])('%j %j is explained in one line, and creates nothing', async (args, env, cause) => {
  const folder = scratch();
  expect(await run(args, env, folder)).toEqual(refusal(cause));
  expect(existsSync(join(folder, 'ringstack.db'))).toBe(false);
});

test('it says where it listens and where its data is, and explains a taken port', async () => {
  const api = await startCommand();
  expect(api.output()).toContain(`${api.url}/docs`);
  expect(api.output()).toContain(api.database);
  expect(await run([], { RINGSTACK_PORT: new URL(api.url).port })).toEqual(refusal('already in use.*--port'));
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

test('a strategy loads from a folder; once removed it costs no call and blocks no change', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'flash.mjs'), FLASH);
  writeFileSync(join(folder, '_helper.mjs'), 'export const shared = 1;');
  const api = await startCommand({ args: ['--strategies', folder] });
  expect((await api.ok('PUT', ALICE, { strategies: ['discreet', 'flash'] })).announcement).toBe('vibrator with flash');
  await api.stop();

  rmSync(join(folder, 'flash.mjs'));
  const again = await startCommand({ database: api.database, args: ['--strategies', folder] });
  expect(await again.ok('POST', `${ALICE}/advertise`)).toMatchObject({
    announcement: 'vibrator',
    trace: [{ reason: 'unknown-strategy' }, {}],
  });
  expect((await again.ok('PUT', ALICE, await again.ok('GET', ALICE))).revision).toBe(1);
});

test.each([
  ['export default {', ''],
  ['export const flash = 1;', 'default export'],
  [FLASH.replace('advertise', 'advertize'), 'advertise'],
  [FLASH.replace("'flash'", "'silent'"), 'built-in'],
  [FLASH, 'a-first.mjs'],
])('a bad module stops start-up and is named: %#', async (source, cause) => {
  const folder = scratch();
  writeFileSync(join(folder, 'a-first.mjs'), FLASH);
  writeFileSync(join(folder, 'bad.mjs'), source);
  expect(await run(['--strategies', folder])).toEqual(refusal(`bad\\.mjs.*${cause}`));
});

test("a folder's own no-answer wins over the newer built-in", async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'mine.mjs'), FLASH.replace("'flash'", "'no-answer'"));
  const api = await startCommand({ args: ['--strategies', folder] });
  expect((await api.ok('PUT', ALICE, { strategies: ['no-answer'] })).announcement).toBe('ringtone with flash');
});
