import * as fc from 'fast-check';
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
  const answer = fc.constantFrom(
    ...['2002', '2003'].flatMap((to) => ['forward', 'voicemail'].map((strategy) => ({ strategy, options: { to } }))),
    ...['bell', 'gong'].map((tone) => ({ strategy: 'ringtone', priority: 35, options: { tone } })),
    ...[404, 603].map((status) => ({ strategy: 'reject', options: { status } })),
    ...['digit', 'name'].map((ask) => ({ strategy: 'screening', options: { ask } })),
    { strategy: 'no-answer', options: { seconds: 9 } },
  );
  const conditions = fc.record({
    during: fc.constantFrom(undefined, night.during),
    when: fc.subarray(matchers, { minLength: 1, maxLength: 3 }),
  });
  // Each rule is followed by one for the same calls, which may differ in nothing but an option.
  const pair = fc
    .tuple(conditions, answer, answer)
    .map(([shared, ...both]) => both.map((each) => ({ ...shared, ...each })));

  const api = await testApp();
  await api.ok('PUT', ALICE, { ...US, strategies: [night] });
  await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: [MUM, '202 555 0178'] });
  await api.ok('PUT', `${ALICE}/contacts/pat`, { name: 'Pat', numbers: [CALLER] });
  const made = [];
  for (const [n, each] of (await fc.sample(call, { seed: 23, numRuns: 60 })).entries()) {
    api.clock.advance([1, 4, 90][n % 3]);
    const { id, at } = await api.ok('POST', `${ALICE}/advertise`, { ...each, callId: n });
    made.unshift({ id, call: { ...each, callId: n, at } });
  }
  // The network's name for a caller counts again once the contact is gone.
  await api.ok('DELETE', `${ALICE}/contacts/pat`);

  const previews = () => Promise.all(made.map(({ call }) => api.ok('POST', `${ALICE}/preview`, call)));
  let before = await previews();
  let changed = 0;
  let unannounced = 0;
  for (const each of (await fc.sample(pair, { seed: 23, numRuns: 15 })).flat()) {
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
        // All but these is how a proxy handles the call.
        differences: Object.keys(before[n])
          .filter((field) => !['id', 'revision', 'trace'].includes(field))
          .map((field) => ({ field, before: before[n][field], after: after[n][field] }))
          .filter((each) => JSON.stringify(each.before) !== JSON.stringify(each.after)),
      }))
      .filter(({ differences }) => differences.length > 0);
    expect(impact, JSON.stringify(each)).toEqual({
      calls: 60,
      changed: changes.length,
      changes,
      ahead: expect.any(Array),
    });
    unannounced += changes.filter((change) => change.before === change.after).length;
    before = after;
    changed += changes.length;
  }
  expect([changed > 100, unannounced > 10]).toEqual([true, true]);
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

test('the week ahead shows a rule that wins only part of the time, and another mailbox', async () => {
  const api = await testApp();
  const closed = { name: 'closed', strategy: 'voicemail', during: night.during };
  await api.ok('PUT', ALICE, { ...US, strategies: [closed] });
  const ahead = async (name, rule) =>
    (await api.ok('PUT', `${ALICE}/strategies/${name}?dryRun=true`, rule)).impact.ahead;
  const onCall = {
    strategy: 'forward',
    options: { to: '2001' },
    during: [{ start: '2030-01-08T20:00', end: '2030-01-09T08:00' }],
  };
  expect(await ahead('on-call', onCall)).toEqual([
    {
      start: '2030-01-09T01:00:00.000Z',
      end: '2030-01-09T03:00:00.000Z',
      before: 'ringtone',
      after: 'forward to 2001',
    },
    {
      start: '2030-01-09T12:00:00.000Z',
      end: '2030-01-09T13:00:00.000Z',
      before: 'ringtone',
      after: 'forward to 2001',
    },
  ]);
  expect(await ahead('closed', { ...closed, options: { to: '2002' } })).toMatchObject(
    Array(7).fill({ before: 'voicemail', after: 'voicemail' }),
  );
  expect(await ahead('friend', { strategy: 'reject', when: [{ numbers: [CALLER] }] })).toEqual([]);
  const hourly = range(24).map((hour) => ({ from: `${hour}:00`, to: `${hour}:30` }));
  expect(await ahead('hourly', { strategy: 'reject', during: hourly })).toHaveLength(100);
});

test('a new phone is compared with one that has no rules, and has no ETag yet', async () => {
  const { headers, body } = await (await testApp()).send('PUT', `${ALICE}?dryRun=true`, { ...US, strategies: [night] });
  expect([headers.etag, body.impact.calls, body.impact.ahead.length, body.impact.ahead[0].after]).toEqual([
    undefined,
    0,
    7,
    'silent',
  ]);
});

test.each([
  ['PUT', '/strategies/silent'],
  ['POST', '/quiet/toggle'],
])('the ETag of a dry run of %s %s lets the change be made only as it was tried', async (method, path) => {
  const api = await testApp();
  await api.ok('PUT', ALICE);
  const tried = async () => ({ 'if-match': (await api.send(method, `${ALICE}${path}?dryRun=true`)).headers.etag });
  const overtaken = await tried();
  await api.ok('PUT', `${ALICE}/strategies/screening`);
  const status = async (headers) => (await api.send(method, ALICE + path, undefined, headers)).status;
  expect([await status(overtaken), await status(await tried())]).toEqual([412, 200]);
});
