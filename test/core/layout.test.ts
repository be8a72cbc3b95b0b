import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/process.js';

// From the bottom up, as docs/architecture.md lists them.
const WINGS = ['input', 'time', 'numbers', 'callers', 'rules'];
// `warnings/` stands on the same floor as the files at the top of the core.
const floorOf = (file) => (WINGS.includes(dirname(file)) ? WINGS.indexOf(dirname(file)) : WINGS.length);

test('a wing of the core imports only those below it', () => {
  const files = readdirSync(`${ROOT}src/core`, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const imports = files.flatMap((file) =>
    [...readFileSync(`${ROOT}src/core/${file}`, 'utf8').matchAll(/from '(\.[^']+)'/g)].map(([, path]) => [
      file,
      join(dirname(file), path),
    ]),
  );
  expect(imports.length).toBeGreaterThan(50);
  expect(imports.filter(([from, to]) => to.startsWith('..') || floorOf(to) > floorOf(from))).toEqual([]);
});
