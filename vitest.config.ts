import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/system/**'],
          testTimeout: 30_000,
          // Loading the service anew for each file would take as long as the tests do.
          isolate: false,
          // Tests often wait for a poll or a child process, so no core is kept free.
          maxWorkers: '100%',
          sequence: { groupOrder: 0 },
        },
      },
      {
        test: {
          name: 'postgres',
          include: ['test/{service,store}/**/*.test.ts'],
          exclude: ['test/store/sqlite/**'],
          globalSetup: 'test/support/postgres-setup.ts',
          isolate: false,
          // The cluster needs a core too.
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          testTimeout: 120_000,
          expect: { poll: { timeout: 10_000 } },
        },
      },
      {
        test: {
          name: 'system',
          include: ['test/system/*.test.ts'],
          // Real servers share two cores, and some tests watch a deadline.
          fileParallelism: false,
          sequence: { groupOrder: 2 },
          testTimeout: 120_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 10_000 } },
        },
      },
    ],
  },
});
