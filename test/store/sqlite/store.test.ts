import { copyFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Connection } from '../../../src/store/sqlite/connection.js';
import { testApp } from '../../support/app.js';
import { ALICE } from '../../support/client.js';
import { scratch } from '../../support/scratch.js';

test('while another program holds the lock, calls go on and changes fail together', async () => {
  const database = join(scratch(), 'test.db');
  const api = await testApp({ database, log() {} });
  await api.ok('PUT', ALICE);
  const other = new Connection(database);
  other.run('begin immediate');
  const changes = [1, 2, 3].map(() => api.send('POST', `${ALICE}/quiet/toggle`));
  expect(await api.ring()).toBe('ringtone');
  await Promise.race(changes);
  other.close();
  expect((await Promise.all(changes)).map((reply) => reply.status)).toEqual([503, 503, 503]);
  expect((await api.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(1);
});

test("while it is locked, a report of another replica's queued call gets 503, and is taken afterwards", async () => {
  const database = join(scratch(), 'test.db');
  const [a, b] = [await testApp({ database, log() {} }), await testApp({ database, log() {} })];
  await a.ok('PUT', ALICE);
  const other = new Connection(database);
  other.run('begin immediate');
  await a.ring({ callId: 'c' });
  const report = () => b.send('POST', `${ALICE}/disposition`, { callId: 'c', disposition: 'missed' });
  expect((await report()).status).toBe(503);
  other.close();
  expect((await report()).status).toBe(204);
});

test.each([
  ['deleted', (file) => rmSync(file)],
  ['left without its log', (file) => rmSync(`${file}-wal`)],
  [
    'replaced',
    (file) => {
      copyFileSync(file, `${file}.new`);
      renameSync(`${file}.new`, file);
    },
  ],
])('once the file is %s, changes are refused and calls are stale', async (_, lose) => {
  const [database, lines] = [join(scratch(), 'test.db'), []];
  const api = await testApp({ database, log: (_, line) => lines.push(line) });
  await api.ok('PUT', ALICE, { strategies: ['silent'] });
  lose(database);
  expect([(await api.send('POST', `${ALICE}/quiet/toggle`)).status, (await api.send('GET', '/readyz')).status]).toEqual(
    [503, 503],
  );
  expect(await api.ok('POST', `${ALICE}/advertise`)).toMatchObject({ announcement: 'silent', stale: true });
  expect(lines[0]).toMatch(/test\.db has been deleted or replaced/);
});

test('it is not ready while the file cannot be written', async () => {
  const api = await testApp({ database: join(scratch(), 'test.db'), log() {} });
  const statusWith = async (pragma) => {
    // Stands in for the file's mode, which does not bind root.
    await api.store.transaction((tx) => tx.query(pragma));
    return (await api.send('GET', '/readyz')).status;
  };
  expect([await statusWith('pragma query_only = off'), await statusWith('pragma query_only = on')]).toEqual([200, 503]);
});
