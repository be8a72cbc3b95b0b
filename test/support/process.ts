import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { client, overHttp } from './client.js';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const CLI = `${ROOT}dist/cli.js`;

/** Starts a program and collects what it prints. */
export function launch(command, args, options = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('RINGSTACK_'));
  const child = spawn(command, args, { ...options, env: { ...Object.fromEntries(inherited), ...options.env } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  const exited = once(child, 'close').then(([code]) => code);
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return exited;
  };
  return { child, exited, stop, output: () => output };
}

/** Bash may take the socket on its input for a remote login, and would then run the machine's bashrc. */
export const launchBash = (args, options) => launch('bash', ['--norc', ...args], options);

/** Starts a server and waits for the address that it prints. */
export async function serve(args, { token, env, ...options } = {}) {
  const running = launch(process.execPath, args, {
    ...options,
    env: { ...env, ...(token && { RINGSTACK_TOKEN: token }) },
  });
  const url = await new Promise((resolve, reject) => {
    running.child.stdout.on('data', () => {
      const address = /http:\S+/.exec(running.output());
      if (address) resolve(address[0]);
    });
    running.exited.then(() => reject(new Error(`The server did not start: ${running.output()}`)));
  });
  return { ...running, url, ...client(overHttp(url), token) };
}

/** Hundredths of a second that a process and its finished children have run for. Linux only. */
export function cpuOf(pid) {
  const stat = existsSync(`/proc/${pid}/stat`) ? readFileSync(`/proc/${pid}/stat`, 'utf8') : '';
  return stat
    .split(' ')
    .slice(13, 17)
    .reduce((sum, ticks) => sum + Number(ticks), 0);
}
