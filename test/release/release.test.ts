// A program written against a release keeps working. Each folder beside this file is a release's, and never changes.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { sharedApp } from '../support/app.js';
import { ALICE, TOKEN } from '../support/client.js';
import { CLI, serve } from '../support/process.js';
import { compileAndRun } from '../support/program.js';
import { scratch } from '../support/scratch.js';
import { breaks } from './compatibility.js';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const released = (version = '0.1.0') => JSON.parse(read(`${version}/openapi.json`));

const app = sharedApp();

test.each([
  // 0.1.0 took anything for `quiet`, and dropped it.
  ['0.1.0', ['putPhone', 'patchPhone', 'patchPhone'].map((id) => `${id} body.quiet has changed its type`)],
  ['0.2.0', []],
  ['0.3.0', []],
  ['0.4.0', []],
])('no operation or field of %s is lost or narrowed', async (version, corrected) => {
  const current = await (await app()).ok('GET', '/openapi.json');
  // 0.3.0 gave the switch two more strategies. A reply names one of them only after a client has chosen it.
  const { schemas } = current.components;
  const { strategy } = schemas.Quiet.properties;
  if (version < '0.3.0') expect(strategy.enum.splice(2)).toEqual(['voicemail', 'reject']);
  // Likewise, a key has the role pbx only if a client has asked for it.
  if (version < '0.4.0')
    for (const { properties } of [schemas.Key, schemas.NewKey]) expect(properties.role.enum.pop()).toBe('pbx');
  expect(breaks(released(version), current)).toEqual(corrected);
});

test.each([
  ['toggleQuiet is gone', ({ paths }) => delete paths['/v1/phones/{id}/quiet/toggle']],
  ['listPhones limit is gone', ({ paths }) => paths['/v1/phones'].get.parameters.shift()],
  ['advertise body.name is gone', (_, { Call }) => delete Call.properties.name],
  ['advertise body.from has changed its type', (_, { Call }) => Call.properties.from.type.pop()],
  ['advertise body has changed its required', (_, { Call }) => Object.assign(Call, { required: ['from'] })],
  ['putPhone body.device has changed its enum', (_, { Device }) => Device.enum.pop()],
  [
    'activate body.when has changed its maxItems',
    (_, { ActivationInput }) => ActivationInput.properties.when.maxItems--,
  ],
  ['getQuiet 200.by is gone', (_, { Quiet }) => delete Quiet.properties.by],
  ['getQuiet 200 has changed its required', (_, { Quiet }) => Quiet.required.pop()],
  ['getPhone 200.id has changed its type', (_, { Phone }) => Object.assign(Phone.properties.id, { type: 'null' })],
  ['forward.options.to is gone', (_, schemas) => delete schemas['forward.options'].properties.to],
])('the comparison notices that %s', (message, damage) => {
  const document = released();
  damage(document, document.components.schemas);
  expect(breaks(released(), document)).toContain(message);
});

test('the typed program of each release still compiles and runs', { timeout: 120_000 }, async () => {
  // One program imports them all, because starting the compiler takes seconds.
  const versions = ['0.1.0', '0.2.0', '0.3.0', '0.4.0'];
  const files = Object.fromEntries(versions.map((version) => [`${version}.ts`, read(`${version}/program.ts`)]));
  const imports = versions.map((version) => `await import('./${version}.js');`);
  files['program.ts'] = [...imports, 'export {};'].join('\n');
  expect(await compileAndRun(files)).toBe(':memory:\n:memory:\nphone\nended\n');
});

test.each(['flags', 'variables'])('the %s still work', async (kind) => {
  const folder = scratch();
  writeFileSync(
    join(folder, 'own.mjs'),
    "export default { name: 'own', description: '', advertise: (c) => c.proceed() };",
  );
  const database = join(folder, 'named.db');
  const settings = Object.entries({
    host: '127.0.0.2',
    port: '0',
    database,
    strategies: folder,
    'history-days': '1',
    'cache-mb': '8',
    'allow-origin': 'https://app.example',
    'allow-feed-host': 'calendar.example',
  });
  const variables = settings.map(([name, value]) => [`RINGSTACK_${name.toUpperCase().replaceAll('-', '_')}`, value]);
  const api = await (kind === 'flags'
    ? serve([CLI, ...settings.flatMap(([name, value]) => [`--${name}`, value])], { token: TOKEN })
    : serve([CLI], { token: TOKEN, env: Object.fromEntries(variables) }));
  onTestFinished(() => api.stop());
  expect([new URL(api.url).hostname, api.output().includes(database)]).toEqual(['127.0.0.2', true]);
  const { status, headers } = await api.send('PUT', ALICE, { strategies: ['own'] }, { origin: 'https://app.example' });
  expect([status, headers['access-control-allow-origin']]).toEqual([201, 'https://app.example']);
  expect((await api.send('GET', ALICE, undefined, { authorization: '' })).status).toBe(401);
});
