import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT } from './support/process.js';

// These are about the whole of the project or of the core.
const ABOUT_NO_ONE_FILE = /^(release\/|system\/|(docs|layout|core\/laws|core\/layout)\.test\.ts$)/;

test('the tests of src/a/b.ts are in test/a/b.test.ts', () => {
  const files = readdirSync(`${ROOT}test`, { recursive: true }).filter((file) => file.endsWith('.test.ts'));
  const hasSource = (file) => ['.ts', '.tsx'].some((end) => existsSync(`${ROOT}src/${file.replace('.test.ts', end)}`));
  expect(files.length).toBeGreaterThan(50);
  expect(files.filter((file) => !ABOUT_NO_ONE_FILE.test(file) && !hasSource(file))).toEqual([]);
});
