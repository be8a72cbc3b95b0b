import { expect, test } from 'vitest';
import { buildApp } from '../../src/index.js';
import { ALICE } from '../support/client.js';

test('buildApp needs no arguments, and refuses a short token', async () => {
  const app = await buildApp();
  expect((await app.inject({ method: 'PUT', url: ALICE })).statusCode).toBe(201);
  await app.close();
  await expect(buildApp({ token: 'short' })).rejects.toThrow(/24/);
});
