// A PostgreSQL URL means what it means to psql, or is refused by name.
import { execFileSync } from 'node:child_process';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { openStore } from '../../src/index.js';
import { testApp } from '../support/app.js';
import { ALICE } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { PASSWORD, startCluster } from '../support/postgres.js';

// Each role may connect in one way only.
const RULES = `local all all trust
hostssl all ringstack 127.0.0.1/32 trust
hostnossl all plain 127.0.0.1/32 scram-sha-256
hostssl all scram 127.0.0.1/32 scram-sha-256
hostssl all cleartext 127.0.0.1/32 password
`;

let cluster: Awaited<ReturnType<typeof startCluster>>;
let database: string;
const file = (name) => join(cluster.folder, 'data', name);
const urlOf = (role, query) =>
  `${database.replace('//ringstack', `//${role}`).replace('127.0.0.1', 'localhost')}?${query}`;

async function caveatOf(url) {
  const store = await openStore(url);
  await store.close();
  return store.caveat;
}

beforeAll(async () => {
  cluster = await startCluster();
  database = await cluster.newDatabase();
  for (const role of ['plain', 'scram', 'cleartext'])
    await cluster.query(database, `create role ${role} login superuser password '${PASSWORD}'`);
  for (const name of ['server', 'other']) {
    const request = `req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout ${name}.key -out ${name}.crt`;
    execFileSync('openssl', request.split(' '), { ...cluster.user, cwd: file('.'), stdio: 'pipe' });
  }
  appendFileSync(file('postgresql.conf'), 'ssl = on\n');
  writeFileSync(file('pg_hba.conf'), RULES);
  cluster.stop();
  cluster.start();
});
afterAll(() => cluster?.remove());
afterEach(() => vi.unstubAllEnvs());

test('a server without TLS is used only where that is allowed, and with a warning', async () => {
  const plain = await startCluster();
  onTestFinished(plain.remove);
  const url = await plain.newDatabase();
  expect(await caveatOf(`${url}?sslmode=prefer`)).toMatch(/not encrypted/);
  await expect(caveatOf(`${url}?sslmode=require`)).rejects.toThrow(/does not support SSL/);
});

test('TLS is verified where it can be, and never given up without a word', async () => {
  const caveatWith = (query) => caveatOf(urlOf('ringstack', query));
  await expect(caveatWith('sslmode=verify-full')).rejects.toThrow(/self.signed/);
  await expect(caveatWith('sslrootcert=system')).rejects.toThrow(/self.signed/);
  expect(await caveatWith(`sslmode=require&sslrootcert=${file('server.crt')}`)).toBeUndefined();
  expect(await caveatWith('uselibpqcompat=true&sslmode=require')).toBeUndefined();
  expect(await caveatWith('')).toMatch(/not fully verified/);
  const api = await startCommand({ database: `${database}?sslmode=require` });
  await api.ok('PUT', ALICE);
  expect(api.output()).toMatch(/"warn".*not fully verified.*verify-full/);
});

test('PGSSLROOTCERT is the authority, unless the URL names another', async () => {
  vi.stubEnv('PGSSLROOTCERT', file('server.crt'));
  for (const query of ['sslmode=verify-full', 'sslmode=verify-ca', ''])
    expect(await caveatOf(urlOf('ringstack', query))).toBeUndefined();
  expect(await caveatOf(urlOf('plain', ''))).toBeUndefined();
  vi.stubEnv('PGSSLROOTCERT', file('other.crt'));
  await expect(caveatOf(urlOf('ringstack', 'sslmode=require'))).rejects.toThrow(/certificate/);
  expect(await caveatOf(urlOf('ringstack', `sslmode=require&sslrootcert=${file('server.crt')}`))).toBeUndefined();
});

test('against hostnossl, prefer and allow go without TLS, and require does not', async () => {
  for (const query of ['sslmode=prefer', 'sslmode=allow', 'sslmode=prefer&uselibpqcompat=true'])
    expect(await caveatOf(urlOf('plain', query))).toMatch(/not encrypted/);
  await expect(caveatOf(urlOf('plain', 'sslmode=require'))).rejects.toThrow(/pg_hba/);
});

test('sslmode does not apply to a Unix socket', async () => {
  const name = new URL(database).pathname;
  vi.stubEnv('PGSSLMODE', 'require');
  for (const url of [
    `postgres://ringstack@${name}?host=${cluster.folder}&port=${cluster.port}&sslmode=require`,
    `postgres://ringstack@${encodeURIComponent(cluster.folder)}:${cluster.port}${name}`,
  ])
    expect(await caveatOf(url)).toBeUndefined();
});

test('channel_binding=require connects only with a login that is bound to the TLS channel', async () => {
  const api = await testApp({ database: urlOf('scram', 'channel_binding=require'), log() {} });
  await api.ok('PUT', '/v1/phones/bound');
  expect(await api.ring({}, '/v1/phones/bound')).toBe('ringtone');
  for (const [role, sslmode] of [
    ['ringstack', 'require'],
    ['cleartext', 'require'],
    ['plain', 'prefer'],
  ])
    await expect(caveatOf(urlOf(role, `sslmode=${sslmode}&channel_binding=require`))).rejects.toThrow(
      /channel_binding=require needs/,
    );
  vi.stubEnv('PGCHANNELBINDING', 'require');
  await expect(caveatOf(urlOf('ringstack', ''))).rejects.toThrow(/channel_binding=require needs/);
});

test('a safeguard that cannot be honoured is refused by name', async () => {
  for (const query of ['sslcrl=revoked.crl', 'gssencmode=require', 'require_auth=gss', 'channel_binding=yes'])
    await expect(caveatOf(urlOf('ringstack', query))).rejects.toThrow(query.split('=')[0]);
  expect(await caveatOf(urlOf('plain', 'gssencmode=disable'))).toBeUndefined();
  vi.stubEnv('PGSSLCRL', 'revoked.crl');
  await expect(caveatOf(urlOf('plain', ''))).rejects.toThrow('PGSSLCRL');
});
