// These tests have a config of their own, because run.sh must start them.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    name: 'asterisk',
    include: ['test/system/asterisk/*.test.ts'],
    // Every file uses the same addresses.
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 10_000 } },
  },
});
