import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { CLI, serve } from './process.js';
import { scratch } from './scratch.js';

/** The built command on a free port, killed with the test. */
export async function startCommand({ database = join(scratch(), 'test.db'), args = [], ...options } = {}) {
  const server = await serve([CLI, '--port', '0', '--database', database, ...args], options);
  onTestFinished(() => server.stop('SIGKILL'));
  return { ...server, database };
}
