// Callers whom the phone knows, through the service: outgoing calls, passes, and the hours after an emergency call.
import { expect, test } from 'vitest';
import { LIMITS } from '../../../src/core/input/limits.js';
import { testApp } from '../../support/app.js';
import { ALICE, CALLER, OFFICE, TOKEN, US } from '../../support/client.js';
import { listen, soon } from '../../support/events.js';
import { range } from '../../support/range.js';
import { racingReplicas, replicas } from '../../support/replicas.js';

const DAY = 24 * 60;
const SCREENED = 'ringtone with screening';
const DOCTOR = '+12025550120';
const known = { strategy: 'screening', unless: [{ callback: {} }, { passedScreening: {} }] };

const dial = (api, to) => api.ok('POST', `${ALICE}/outgoing`, { to });
const report = (api, callId, disposition) => api.ok('POST', `${ALICE}/disposition`, { callId, disposition });
const gets = async (api, from = CALLER) => (await api.ok('POST', `${ALICE}/preview`, { from })).announcement;
const rowsIn = async ({ store }) => (await store.query('select seq from known_callers')).length;

async function screening(make = replicas) {
  const made = await make();
  await made.a.ok('PUT', ALICE, { ...US, strategies: [known] });
  await made.b.ok('GET', ALICE);
  await gets(made.b);
  return made;
}

test("an outgoing call counts for the next call on any replica, from any of the contact's numbers", async () => {
  const { a, b, clock } = await screening();
  await a.ok('PUT', `${ALICE}/contacts/surgery`, { name: 'Surgery', numbers: [DOCTOR, CALLER] });
  expect((await a.send('POST', `${ALICE}/outgoing`, 'to=(202) 555-0120')).status).toBe(204);
  expect([await b.ring(), await b.ring({ from: '2025550199' })]).toEqual(['ringtone', SCREENED]);
  expect((await b.ok('GET', `${ALICE}/calls`)).calls).toHaveLength(2);
  clock.advance(7 * DAY + 1);
  expect([await gets(a), await gets(b)]).toEqual([SCREENED, SCREENED]);
});

test('an unknown phone and a missing number are refused, and a number that cannot be read is not', async () => {
  const { a } = await replicas(1);
  const status = async (body, phone = ALICE) => (await a.send('POST', `${phone}/outgoing`, body)).status;
  const statuses = [
    await status({ to: '911' }, '/v1/phones/nobody'),
    await status({}),
    await status({ to: '?\0\ud800' }),
  ];
  expect([statuses, await rowsIn(a)]).toEqual([[404, 422, 204], 0]);
});

test("a pass follows its call's latest report, on any replica", async () => {
  const { a, b } = await screening();
  await a.ring({ from: CALLER, callId: 'c' });
  const seen = [await gets(b)];
  for (const disposition of ['missed', 'failed-screening', 'answered']) {
    await report(a, 'c', disposition);
    seen.push(await gets(b));
  }
  expect(seen).toEqual([SCREENED, 'ringtone', SCREENED, 'ringtone']);

  // Neither a withheld call nor one that was not screened leaves a pass.
  await Promise.all([a.ring({ callId: 'withheld' }), a.ring({ from: CALLER, callId: 'unscreened' })]);
  await Promise.all([report(a, 'withheld', 'answered'), report(a, 'unscreened', 'answered')]);
  expect(await rowsIn(a)).toBe(1);
});

test('a forecast shows when they cease to count, which is no later than history goes', async () => {
  const api = await testApp({ historyDays: 10 });
  await api.ok('PUT', OFFICE, { strategies: [known] });
  await api.ok('PUT', ALICE, { ...US, policies: ['office'] });
  await dial(api, DOCTOR);
  await api.ring({ from: CALLER, callId: 'c' });
  await report(api, 'c', 'answered');
  const endOf = async (from) =>
    (await api.ok('GET', `${ALICE}/forecast?days=31&from=${encodeURIComponent(from)}`)).spans[0].end;
  expect([await endOf(DOCTOR), await endOf(CALLER)]).toEqual(['2030-01-14T17:00:00.001Z', '2030-01-17T17:00:00.001Z']);
  api.clock.advance(10 * DAY + 1);
  expect(await gets(api)).toBe(SCREENED);
});

test('a dry run lets a call see only the outgoing calls and passes that came before it', async () => {
  const { a, clock } = await replicas(1);
  await a.ok('PUT', ALICE, { ...US, strategies: ['screening'] });
  const ids = [];
  const ring = async (from) => ids.push((await a.ok('POST', `${ALICE}/advertise`, { from })).id);
  await ring(DOCTOR);
  clock.advance(1);
  await dial(a, DOCTOR);
  await ring(DOCTOR);
  for (const _ of range(2)) {
    await ring(CALLER);
    await report(a, ids.at(-1), 'answered');
  }
  const { impact } = await a.ok('PUT', `${ALICE}/strategies/screening?dryRun=true`, known);
  expect(impact.changes.map(({ id }) => ids.indexOf(id))).toEqual([3, 1]);
});

test('they go with history, when it is cleared or pruned or its phone is deleted', async () => {
  const { a, b, clock, options } = await screening();
  async function fill() {
    await dial(a, DOCTOR);
    await report(a, (await a.ok('POST', `${ALICE}/advertise`, { from: CALLER })).id, 'answered');
    expect(await rowsIn(a)).toBe(2);
  }
  await fill();
  await b.ok('DELETE', `${ALICE}/calls`);
  expect([await gets(a), await gets(a, DOCTOR), await rowsIn(a)]).toEqual([SCREENED, SCREENED, 0]);

  await fill();
  clock.advance(30 * DAY + 1);
  await testApp(options);
  await expect.poll(() => rowsIn(a)).toBe(0);

  await fill();
  await a.ok('DELETE', ALICE);
  await expect.poll(() => rowsIn(a)).toBe(0);
});

test('beyond the limit the oldest outgoing call goes, and no pass does', async () => {
  const { a } = await screening();
  await report(a, (await a.ok('POST', `${ALICE}/advertise`, { from: CALLER })).id, 'answered');
  await dial(a, DOCTOR);
  const rows = range(LIMITS.outgoingCalls - 2).map((n) => [`${n}`]);
  await a.store.append(
    "insert into known_callers (phone, number, kind, at) select 1, column1, 'dialled', 9e12 from (values (?)) as batch",
    rows,
  );
  await dial(a, '2025550198');
  expect(await gets(a, DOCTOR)).toBe('ringtone');
  await dial(a, '2025550199');
  expect([await gets(a, DOCTOR), await gets(a, '2025550198'), await gets(a)]).toEqual([
    SCREENED,
    'ringtone',
    'ringtone',
  ]);
});

test('after an emergency call every replica rings for anyone, whatever is changed or cleared', async () => {
  const { a, b, clock } = await screening();
  const { revision } = await a.ok('GET', ALICE);
  const stream = await listen(`${await b.serve()}${ALICE}/events`, TOKEN);
  await dial(a, '911');
  const END = '2030-01-07T19:00:00.000Z';
  expect(await b.ok('POST', `${ALICE}/sip`)).toMatchObject({ status: 0, challenge: '', emergency: true });
  expect((await b.ok('GET', '/v1/phones')).phones).toMatchObject([{ revision, emergencyUntil: END }]);
  await soon(() => stream.phones.at(-1).emergencyUntil).toBe(END);

  const { impact } = await b.ok('PUT', `${ALICE}/strategies/reject?dryRun=true`);
  expect([impact.changed, impact.ahead[0].start]).toEqual([0, END]);
  await b.ok('PUT', ALICE, { strategies: ['reject'], emergencyUntil: null });
  await b.ok('DELETE', `${ALICE}/calls`);
  expect(await a.ring({})).toBe('ringtone');
  clock.set(END);
  expect([await a.ring({}), (await a.ok('GET', ALICE)).emergencyUntil]).toEqual(['rejected', null]);
  await soon(() => stream.phones.at(-1).emergencyUntil).toBe(null);
});

test('in an outage a replica goes by what it was told itself, and honours an emergency call that it cannot store', async () => {
  const { b, logged } = await screening(racingReplicas);
  await dial(b, DOCTOR);
  await report(b, (await b.ok('POST', `${ALICE}/advertise`, { from: CALLER })).id, 'answered');
  b.store.goDown();
  expect([await gets(b, DOCTOR), await gets(b), await b.ring({})]).toEqual(['ringtone', 'ringtone', SCREENED]);
  expect((await b.send('POST', `${ALICE}/outgoing`, { to: '911' })).status).toBe(503);
  expect(await b.ring({})).toBe('ringtone');
  expect(logged.join()).not.toMatch(/911|555/);
  b.clock.advance(120);
  expect(await b.ring({})).toBe(SCREENED);
});
