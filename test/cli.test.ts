import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { refusal, runCommand } from './support/command.js';
import { ROOT } from './support/process.js';
import { scratch } from './support/scratch.js';

test('--help and --version answer', async () => {
  const { version } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
  expect(await runCommand(['--version'])).toEqual({ code: 0, output: `${version}\n` });
  expect(await runCommand(['--help'])).toEqual({ code: 0, output: expect.stringContaining('--database') });
});

test.each([
  [['--prot', '1'], {}, '--prot.*--help'],
  [['--port', 'http'], {}, '--port.*whole number'],
  [[], { RINGSTACK_HISTORY_DAYS: '0' }, 'RINGSTACK_HISTORY_DAYS'],
  [['--host', '0.0.0.0'], {}, 'Set RINGSTACK_TOKEN'],
])('%j %j is explained in one line, and creates nothing', async (args, env, cause) => {
  const folder = scratch();
  expect(await runCommand(args, env, folder)).toEqual(refusal(cause));
  expect(existsSync(join(folder, 'ringstack.db'))).toBe(false);
});
