import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadStrategies } from '../../src/command/strategy-folder.js';
import { ALICE } from '../support/client.js';
import { refusal, runCommand, startCommand } from '../support/command.js';
import { scratch } from '../support/scratch.js';

const FLASH = `export default { name: 'flash', description: 'Adds a light.',
  advertise({ proceed }) { const inner = proceed(); return { ...inner, announcement: inner.announcement + ' with flash' }; } };`;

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

function folderWith(source) {
  const folder = scratch();
  writeFileSync(join(folder, 'a-first.mjs'), FLASH);
  writeFileSync(join(folder, 'bad.mjs'), source);
  return folder;
}

test('a module that does not parse stops start-up and is named', async () => {
  expect(await runCommand(['--strategies', folderWith('export default {')])).toEqual(refusal('bad\\.mjs'));
});

test.each([
  ['export const flash = 1;', 'default export'],
  [FLASH.replace('advertise', 'advertize'), 'advertise'],
  [FLASH.replace("'flash'", "'silent'"), 'built-in'],
  [FLASH, 'a-first.mjs'],
])('a bad module is refused and named: %#', async (source, cause) => {
  await expect(loadStrategies(folderWith(source))).rejects.toThrow(new RegExp(`bad\\.mjs.*${cause}`));
});

test("a folder's own no-answer wins over the newer built-in", async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'mine.mjs'), FLASH.replace("'flash'", "'no-answer'"));
  const api = await startCommand({ args: ['--strategies', folder] });
  expect((await api.ok('PUT', ALICE, { strategies: ['no-answer'] })).announcement).toBe('ringtone with flash');
});
