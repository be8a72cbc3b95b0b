import { expect, test } from 'vitest';
import { buildApp } from '../../src/index.js';

test('an origin that could never match is refused at start-up', async () => {
  for (const origin of ['*', 'app.example', 'https://app.example/path', 'null'])
    await expect(buildApp({ allowOrigins: [origin] })).rejects.toThrow(/Name each in full/);
});
