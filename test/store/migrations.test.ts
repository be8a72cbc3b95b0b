import { expect, test } from 'vitest';
import { testApp } from '../support/app.js';
import { ALICE, bearer, CALLER, OFFICE, TOKEN } from '../support/client.js';
import { fixture, loadDump, newDatabase } from '../support/database.js';
import { replicas } from '../support/replicas.js';

// Each released format keeps a dump of either database, and the replies that it gave. None of them may ever change.
test('format 1 opens whole, and can be changed', async () => {
  const database = await newDatabase();
  await loadDump(database, 'format-1');
  const [api] = await Promise.all([1, 2].map(() => testApp({ database, token: TOKEN })));
  const { token, replies } = JSON.parse(fixture('format-1.json'));
  for (const [path, reply] of Object.entries(replies))
    expect(await api.ok('GET', ALICE + path, undefined, bearer(token))).toMatchObject(reply);
  expect((await api.ok('GET', `${ALICE}/calls`)).calls[0]).toMatchObject({
    noAnswer: null,
    trace: Array(5).fill({ policy: null }),
  });
  expect((await api.ok('PUT', `${ALICE}/strategies/reject?dryRun=true`)).impact.changed).toBe(3);
  await api.ok('PUT', '/v1/phones/bob');
  await api.ok('PUT', `${ALICE}/strategies/reject`);
  expect(await api.ring()).toBe('rejected');
  expect((await api.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(4);
});

test('format 2 opens whole, and can be changed', async () => {
  const database = await newDatabase();
  await loadDump(database, 'format-2');
  const [api, other] = await Promise.all([1, 2].map(() => testApp({ database, token: TOKEN })));
  const { token, replies } = JSON.parse(fixture('format-2.json'));
  for (const [path, reply] of Object.entries(replies))
    expect(await api.ok('GET', path, undefined, bearer(token))).toMatchObject(reply);
  expect((await api.ok('GET', `${ALICE}/calls?action=reject`)).calls).toMatchObject([
    { to: null, busy: false, verification: null, rejectStatus: 603 },
  ]);
  // Of its four calls, one was an emergency and one was rejected anyway.
  expect((await api.ok('PUT', `${ALICE}/strategies/reject?dryRun=true`)).impact).toMatchObject({
    calls: 4,
    changed: 2,
  });
  // The dump was taken just after a toggle, which a second one undoes.
  expect((await api.ok('POST', `${ALICE}/quiet/toggle`)).by).toEqual(['quiet', 'lunch']);
  expect(await other.ring({ from: '+12025550166' })).toBe('rejected');
  await api.ok('PUT', `${OFFICE}/contacts/new`, { numbers: [CALLER], groups: ['spam'] });
  expect(await other.ring()).toBe('rejected');
  expect((await api.send('DELETE', OFFICE)).status).toBe(409);
  expect((await other.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(6);
});

test('format 3 opens whole, and can be changed', async () => {
  const database = await newDatabase();
  await loadDump(database, 'format-3');
  const [api, other] = await Promise.all([1, 2].map(() => testApp({ database, token: TOKEN })));
  // Each database was filled by a run of its own, so their ids and tokens differ.
  const { token, replies } = JSON.parse(fixture(`format-3${database.startsWith('postgres') ? '.postgres' : ''}.json`));
  for (const [path, reply] of Object.entries(replies))
    expect(await api.ok('GET', path, undefined, bearer(token))).toMatchObject(reply);
  // Of its five calls, two went to voicemail because of the number that was dialled, or because the phone was busy.
  const { impact } = await api.ok('DELETE', `${ALICE}/strategies/engaged?dryRun=true`);
  expect(impact).toMatchObject({ calls: 5, changed: 2 });
  expect((await api.send('DELETE', `${ALICE}/calendars/work`)).status).toBe(409);
  expect((await api.ok('POST', `${ALICE}/quiet/toggle`)).announcement).toBe('voicemail');
  expect(await other.ring({ from: '+19005550199' })).toBe('rejected');
  await api.ok('PUT', `${ALICE}/contacts/bob`, { name: 'Bob', numbers: [CALLER], groups: ['family'] });
  expect(await other.ring({ from: CALLER, callId: 'first' })).toBe('ringtone');
  expect((await other.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(6);
});

test('format 4 opens whole, and can be changed', async () => {
  const database = await newDatabase();
  await loadDump(database, 'format-4');
  const [api, other] = await Promise.all([1, 2].map(() => testApp({ database, token: TOKEN })));
  const { token, replies } = JSON.parse(fixture(`format-4${database.startsWith('postgres') ? '.postgres' : ''}.json`));
  for (const [path, reply] of Object.entries(replies))
    expect(await api.ok('GET', path, undefined, bearer(token))).toMatchObject(reply);
  // Both of these callers failed screening, but a later report corrected that for the second.
  expect([await api.ring({ from: CALLER }), await api.ring({ from: '+12025550199' })]).toEqual([
    expect.stringContaining('screening'),
    expect.not.stringContaining('screening'),
  ]);
  await other.ok('POST', `${ALICE}/disposition`, { callId: 'open', disposition: 'missed' });
  expect((await api.ok('GET', `${ALICE}/calls?disposition=missed`)).calls).toHaveLength(1);
  await api.ok('POST', `${OFFICE}/contacts/import?mode=replace-group&group=spam&nameless=true`, '2025550167');
  expect([await other.ring({ from: '+12025550166' }), await other.ring({ from: '+12025550167' })]).toEqual([
    expect.stringContaining('ringtone'),
    'rejected',
  ]);

  // The one caller who passed screening under 0.4.0 is known to have passed.
  await api.ok('PUT', `${ALICE}/strategies/voicemail`, { when: [{ passedScreening: {} }] });
  const actionFor = async (from) => (await other.ok('POST', `${ALICE}/preview`, { from })).action;
  expect(await Promise.all(['+12025550199', CALLER, '+12025550177'].map(actionFor))).toEqual([
    'voicemail',
    'ring',
    'ring',
  ]);

  // A group of two dots is refused now. One that is stored still matches, and is not offered for deleting.
  await api.ok('PUT', `${ALICE}/strategies/reject`, { when: [{ groups: ['..'] }] });
  expect(await other.ring({ from: '+12025550155' })).toBe('rejected');
  expect((await api.ok('GET', `${ALICE}/groups`)).groups.map(({ name }) => name)).toEqual(['family', 'vip']);
  expect((await api.ok('GET', `${ALICE}/contacts?group=..`)).contacts).toMatchObject([{ id: 'dots' }]);
  await api.ok('DELETE', ALICE);
});

test('replicas that start together migrate safely', async () => {
  const { apps } = await replicas(4);
  for (const api of apps) expect((await api.ok('GET', ALICE)).revision).toBe(1);
});
