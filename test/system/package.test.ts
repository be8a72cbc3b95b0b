import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ALICE, CALLER } from '../support/client.js';
import { ROOT, serve } from '../support/process.js';
import { scratch } from '../support/scratch.js';

const PROGRAM = `import { buildApp, defineStrategy, Phone, strategies } from 'ringstack';
const flash = defineStrategy({ name: 'flash', description: 'A light.', advertise: ({ proceed }) => ({ ...proceed(), tone: 'flash' }) });
const phone = new Phone({ strategies: ['flash'] }, { strategies: { ...strategies, flash } });
// @ts-expect-error The types are real, and internals are not among them.
phone.decide;
const app = await buildApp();
console.log(phone.activate('discreet').advertise({ from: '${CALLER}' }).announcement, (await app.inject('/readyz')).statusCode);
await app.close();
`;

test('installed from npm pack, the command and the typed library work', { timeout: 600_000 }, async () => {
  const folder = scratch();
  const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  run('npm', 'pack', ROOT, '--ignore-scripts');
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  // With --engine-strict, a dependency that wants a later Node is an error and not a warning.
  run('npm', 'install', '--engine-strict', '--ignore-scripts', '--prefer-offline', `./${tarball}`);

  writeFileSync(join(folder, 'program.ts'), PROGRAM);
  run(`${ROOT}node_modules/.bin/tsc`, '--strict', '--module', 'nodenext', '--target', 'es2022', 'program.ts');
  expect(run(process.execPath, 'program.js')).toBe('vibrator 200\n');

  const api = await serve([join(folder, 'node_modules/.bin/ringstack'), '--port', '0'], { cwd: folder });
  onTestFinished(() => api.stop());
  await api.ok('PUT', ALICE);
  expect((await api.ok('POST', `${ALICE}/contacts/import`, CALLER)).imported).toBe(1);
  for (const path of ['/', '/console/style.css', '/console/main.js', '/docs'])
    expect((await api.send('GET', path)).status).toBe(200);
});
