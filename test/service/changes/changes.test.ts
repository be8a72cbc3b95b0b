import { expect, test } from 'vitest';
import { READS_BOOK } from '../../support/books.js';
import { ALICE, CALLER } from '../../support/client.js';
import { range } from '../../support/range.js';
import { racingReplicas, replicas } from '../../support/replicas.js';

test('concurrent changes through different replicas all take effect', async () => {
  const { apps, a } = await replicas();
  await Promise.all(
    range(20).flatMap((n) => [
      apps[n % 2].ok('PUT', `${ALICE}/strategies/s${n}`, { strategy: 'screening' }),
      apps[n % 2].ok('PUT', `${ALICE}/contacts/c${n}`, { numbers: [`${2000 + n}`] }),
      apps[n % 2].ok('POST', `${ALICE}/quiet/toggle`),
    ]),
  );
  const { revision, quiet, strategies } = await a.ok('GET', ALICE);
  const added = strategies.filter(({ strategy }) => strategy === 'screening');
  expect([revision, quiet.enabled, added.length]).toEqual([41, true, 20]);
  for (const api of apps) for (const n of range(20)) await api.ok('GET', `${ALICE}/contacts/c${n}`);
});

test('of racing creations one creates, and of racing If-Match changes one wins', async () => {
  const { apps } = await replicas();
  const race = async (...request) =>
    (await Promise.all(range(4).map((n) => apps[n % 2].send(...request)))).map((reply) => reply.status).sort();
  expect(await race('PUT', '/v1/phones/new', {})).toEqual([200, 200, 200, 201]);
  expect(await race('POST', `${ALICE}/quiet/toggle`, undefined, { 'if-match': '"1"' })).toEqual([200, 412, 412, 412]);
});

test('a dry run waits for a book that is still loading', async () => {
  const { a, b } = await racingReplicas();
  await a.ok('PUT', `${ALICE}/contacts/ex`, { numbers: [CALLER], groups: ['blocked'] });
  await a.ring();
  await a.ok('GET', `${ALICE}/calls`);
  const paused = b.store.pauseAt(READS_BOOK);
  const trying = b.ok('PUT', `${ALICE}/strategies/reject?dryRun=true`, { when: [{ groups: ['blocked', 'typo'] }] });
  const resume = await paused;
  await b.store.settled();
  resume();
  expect(await trying).toMatchObject({
    impact: { calls: 1, changed: 1 },
    warnings: [{ kind: 'unknown-group', detail: expect.stringContaining('"typo"') }],
  });
});
