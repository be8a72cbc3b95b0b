import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { CLI, launch, serve } from './process.js';
import { scratch } from './scratch.js';

/** The built command on a free port, killed with the test. */
export async function startCommand({ database = join(scratch(), 'test.db'), args = [], ...options } = {}) {
  const server = await serve([CLI, '--port', '0', '--database', database, ...args], options);
  onTestFinished(() => server.stop('SIGKILL'));
  return { ...server, database };
}

/** Runs the built command to its end. */
export async function runCommand(args, env = {}, cwd = scratch()) {
  const { exited, output } = launch(process.execPath, [CLI, ...args], { env, cwd });
  return { code: await exited, output: output() };
}

export const refusal = (cause) => ({
  code: 1,
  output: expect.stringMatching(new RegExp(`^ringstack: .*${cause}.*\n$`)),
});
