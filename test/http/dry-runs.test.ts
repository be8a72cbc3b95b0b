import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { ALICE, bearer, CALLER, OFFICE, TOKEN, US } from '../support/client.js';

const MUM = '+12025550177';
const night = { name: 'night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] };
const pager = { strategy: 'ringtone', when: [{ numbers: [CALLER] }] };
const stored = (api) => api.store.query('select * from phones order by uid');

test('every change can be tried: its reply is the real one, and nothing is stored', async () => {
  const api = await testApp();
  await api.ok('PUT', '/v1/phones/bob', { strategies: ['screening'] });
  const changes = [
    ['PUT', ALICE, { ...US, strategies: [night] }],
    ['PUT', OFFICE, { ...US, strategies: ['voicemail', 'silent'] }],
    ['PUT', `${ALICE}/strategies/pager`, pager],
    ['PATCH', `${ALICE}/strategies/pager`, { priority: 35 }],
    ['PATCH', `${OFFICE}/strategies/silent`, { priority: 75 }],
    ['PATCH', ALICE, { policies: ['office'] }],
    ['DELETE', OFFICE],
    ['PATCH', ALICE, { policies: ['absent'] }],
    ['PUT', `${ALICE}/strategies/nonsense`],
    ['POST', `${ALICE}/quiet/toggle`],
    ['PUT', `${ALICE}/quiet`, { enabled: false, minutes: 5 }],
    ['PUT', `${ALICE}/quiet`, { enabled: true }, { 'if-match': '"1"' }],
    ['POST', `${ALICE}/copy-strategies`, { from: 'bob' }],
    ['DELETE', `${ALICE}/strategies/night`],
    ['PUT', `${ALICE}/strategies`, { strategies: [] }],
    ['DELETE', ALICE],
    ['DELETE', OFFICE],
  ];
  for (const [method, path, ...rest] of changes) {
    const before = await stored(api);
    const tried = await api.send(method, `${path}?dryRun=true`, ...rest);
    expect(await stored(api)).toEqual(before);
    const real = await api.send(method, path, ...rest);
    expect([tried.status, tried.headers.etag]).toEqual([real.status, real.headers.etag]);
    if (real.status >= 204) {
      expect(tried.body).toEqual(real.body);
      continue;
    }
    const owner = path.startsWith(OFFICE) ? OFFICE : ALICE;
    const { warnings } = await api.ok('GET', `${owner}/warnings`);
    const impact = owner === ALICE ? { calls: 0, changed: 0, changes: [] } : undefined;
    expect(tried.body).toEqual({ ...real.body, warnings, impact });
    expect(real.body.warnings).toEqual(warnings.length > 0 && !path.includes('quiet') ? warnings : undefined);
  }
});

test('a dry run needs the rights of the change, and contacts offer none', async () => {
  const api = await testApp({ token: TOKEN });
  await api.ok('PUT', OFFICE);
  await api.ok('PUT', ALICE);
  const key = bearer((await api.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' })).token);
  const statusOf = async (method, path, body?) => (await api.send(method, `${path}?dryRun=true`, body, key)).status;
  expect([
    await statusOf('PATCH', ALICE, { policies: ['office'] }),
    await statusOf('PATCH', OFFICE, { name: 'Mine' }),
    await statusOf('PUT', `${ALICE}/contacts/mum`, { numbers: [MUM] }),
    await statusOf('DELETE', ALICE),
    await statusOf('PATCH', ALICE, { name: 'Mine' }),
  ]).toEqual([403, 403, 422, 204, 200]);
});

test('replies with warnings or an impact can be put back, and a warning goes with its cause', async () => {
  const api = await testApp();
  const reply = await api.ok('PUT', ALICE, { ...US, strategies: [{ ...night, unless: [{ groups: ['family'] }] }] });
  expect(await api.ok('PUT', ALICE, reply)).toEqual({
    ...reply,
    warnings: [expect.objectContaining({ kind: 'unknown-group' })],
  });
  await api.ok('PUT', ALICE, await api.ok('PATCH', `${ALICE}?dryRun=true`, { name: 'Tried' }));
  await api.ok('PUT', `${ALICE}/quiet`, await api.ok('POST', `${ALICE}/quiet/toggle?dryRun=true`));
  expect(await api.ok('GET', ALICE)).toMatchObject({ name: 'Tried', quiet: { enabled: true } });
  expect((await api.send('PATCH', ALICE, { warnings: [] })).status).toBe(422);

  const count = async () => (await api.ok('GET', `${ALICE}/warnings`)).warnings.length;
  await api.ok('PUT', `${ALICE}/contacts/mum`, { numbers: [MUM], groups: ['Family'] });
  expect(await count()).toBe(0);
  await api.ok('DELETE', `${ALICE}/contacts/mum`);
  expect(await count()).toBe(1);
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

test('history keeps nothing of a withheld caller', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE);
  await api.ring({ from: `"Secret" <sip:${CALLER}@carrier>`, name: 'Secret', privacy: 'id' });
  await api.ok('GET', `${ALICE}/calls`);
  expect(JSON.stringify(await api.store.query('select caller, record from calls'))).not.toMatch(/Secret|5550143/);
});

test.each(['dryRun', 'dryRun=', 'dryRun=yes', 'dryrun=true'])('?%s is refused, and changes nothing', async (query) => {
  const api = await testApp();
  await api.ok('PUT', ALICE);
  const before = await stored(api);
  await expect(api.ok('POST', `${ALICE}/quiet/toggle?${query}`)).rejects.toThrow(/422/);
  await expect(api.ok('DELETE', `${ALICE}?${query}`)).rejects.toThrow(/422/);
  expect(await stored(api)).toEqual(before);
});
