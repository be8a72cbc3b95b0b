import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { appWithRules } from '../../support/apps.js';
import { ALICE, CALLER, US } from '../../support/client.js';
import { range } from '../../support/range.js';
import { replicas } from '../../support/replicas.js';

const MUM = '+12025550177';
const night = { name: 'night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] };

test('a dry run replays the latest 1,000 calls, whose repeats count as they did then', async () => {
  const { a } = await replicas(1);
  // The clock stands still, so only their order tells a first call from a repeat.
  await a.ring();
  await Promise.all(range(998).map((n) => a.ring({ from: `${2_000 + n}` })));
  await a.ring();
  const last = await a.ok('POST', `${ALICE}/advertise`, { from: '+12025550199' });
  const { impact } = await a.ok('PUT', `${ALICE}/strategies/reject?dryRun=true`, { unless: [{ repeat: {} }] });
  expect([impact.calls, impact.changed, impact.changes.length, impact.changes[0].id]).toEqual([
    1_000,
    999,
    100,
    last.id,
  ]);
});

test('a dry run equals making the change and previewing each call', async () => {
  const call = fc.record({
    from: fc.constantFrom(CALLER, MUM, '202 555 0178', 'sip:bob@pbx.example', 'WIRELESS CALLER', null),
    name: fc.constantFrom(null, 'Survey'),
    to: fc.constantFrom(null, '2001'),
    busy: fc.boolean(),
    verification: fc.constantFrom(null, 'failed'),
    diversions: fc.constantFrom(0, 0, 5),
    emergency: fc.constantFrom(false, false, false, true),
    privacy: fc.constantFrom(null, null, null, 'id'),
  });
  const matchers = [
    { names: ['survey'] },
    { to: ['2001'] },
    { busy: true },
    { verification: ['failed'] },
    { anonymous: true },
    { contact: true },
    { repeat: {} },
    { repeat: { count: 2, withinMinutes: 600 } },
  ];
  const rule = fc.record({
    strategy: fc.constant('forward'),
    options: fc.constant({ to: '2002' }),
    during: fc.constantFrom(undefined, night.during),
    when: fc.subarray(matchers, { minLength: 1, maxLength: 3 }),
  });

  const api = await testApp();
  await api.ok('PUT', ALICE, { ...US, strategies: [night] });
  await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: [MUM, '202 555 0178'] });
  await api.ok('PUT', `${ALICE}/contacts/pat`, { name: 'Pat', numbers: [CALLER] });
  const made = [];
  for (const [n, each] of fc.sample(call, { seed: 23, numRuns: 60 }).entries()) {
    api.clock.advance([1, 4, 90][n % 3]);
    const { id, at } = await api.ok('POST', `${ALICE}/advertise`, { ...each, callId: n });
    made.unshift({ id, call: { ...each, callId: n, at } });
  }
  // The network's name for a caller counts again once the contact is gone.
  await api.ok('DELETE', `${ALICE}/contacts/pat`);

  const previews = () => Promise.all(made.map(({ call }) => api.ok('POST', `${ALICE}/preview`, call)));
  let before = await previews();
  let changed = 0;
  for (const each of fc.sample(rule, { seed: 23, numRuns: 20 })) {
    const { impact } = await api.ok('PUT', `${ALICE}/strategies/tried?dryRun=true`, each);
    await api.ok('PUT', `${ALICE}/strategies/tried`, each);
    const after = await previews();
    const changes = after
      .map(({ at, caller, announcement }, n) => ({
        id: made[n].id,
        at,
        caller,
        before: before[n].announcement,
        after: announcement,
      }))
      .filter((change) => change.before !== change.after);
    expect(impact, JSON.stringify(each)).toEqual({ calls: 60, changed: changes.length, changes });
    before = after;
    changed += changes.length;
  }
  expect(changed).toBeGreaterThan(100);
});

test('a dry run leaves out calls that are past their retention, though they are not deleted yet', async () => {
  const api = await appWithRules([], { historyDays: 1 });
  await api.ring({ name: 'too old' });
  api.clock.advance(1);
  await api.ring({ name: 'kept' });
  api.clock.advance(24 * 60);
  const { impact } = await api.ok('PUT', `${ALICE}/strategies/reject?dryRun=true`);
  expect(impact).toMatchObject({ calls: 1, changes: [{ caller: { name: 'kept' } }] });
});
