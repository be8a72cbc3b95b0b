import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { cpuOf } from './process.js';

const DEBIAN = '/usr/lib/postgresql';
export const PASSWORD = 'database-password-for-tests';

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((done) => probe.close(done));
  return port;
}

export async function query(url, text) {
  const connection = new pg.Client(url);
  await connection.connect();
  return connection.query(text).finally(() => connection.end());
}

/** A throwaway cluster on loopback. Throws if PostgreSQL is not installed. */
export async function startCluster({ standbyOf } = {}) {
  const bin = existsSync(DEBIAN) ? join(DEBIAN, readdirSync(DEBIAN).sort().at(-1), 'bin') : '';
  const folder = mkdtempSync(join(tmpdir(), 'ringstack-pg-'));
  // PostgreSQL refuses to run as root.
  const id = (flag) => Number(execFileSync('id', [flag, 'postgres']));
  const user = process.getuid() === 0 ? { uid: id('-u'), gid: id('-g') } : {};
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const tool = (name, ...args) => execFileSync(join(bin, name), args, { ...user, cwd: folder, stdio: 'pipe' });

  const port = await freePort();
  const urlOf = (name) => `postgres://ringstack:${PASSWORD}@127.0.0.1:${port}/${name}`;
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -k ${folder}`;
  const start = () => tool('pg_ctl', '-D', 'data', '-l', 'log', '-o', settings, '-w', 'start');
  const stop = () => tool('pg_ctl', '-D', 'data', '-m', 'immediate', '-w', 'stop');
  const pidFile = join(folder, 'data/postmaster.pid');
  if (standbyOf) tool('pg_basebackup', '-D', 'data', '-R', '-N', '-c', 'fast', '-d', standbyOf);
  else tool('initdb', '-D', 'data', '-U', 'ringstack', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync');
  start();

  const postmaster = () => Number.parseInt(readFileSync(pidFile, 'utf8'), 10);
  const children = () =>
    execFileSync('ps', ['-o', 'pid=', '--ppid', `${postmaster()}`], { encoding: 'utf8' }).match(/\d+/g);

  /** Signals this cluster's postmaster, and then its children. */
  function signal(name) {
    process.kill(postmaster(), name);
    for (const pid of children()) {
      try {
        process.kill(Number(pid), name);
      } catch (error) {
        if (error.code !== 'ESRCH') throw error;
      }
    }
  }

  let databases = 0;
  return {
    port,
    folder,
    user,
    start,
    stop,
    tool,
    query,
    cpu: () => [postmaster(), ...children()].reduce((sum, pid) => sum + cpuOf(pid), 0),
    freeze: () => signal('SIGSTOP'),
    thaw: () => signal('SIGCONT'),
    log: () => readFileSync(join(folder, 'log'), 'utf8'),
    async newDatabase(options = '') {
      const name = `test${++databases}`;
      await query(urlOf('postgres'), `create database ${name} ${options}`);
      return urlOf(name);
    },
    remove() {
      if (existsSync(pidFile)) {
        signal('SIGCONT');
        stop();
      }
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
