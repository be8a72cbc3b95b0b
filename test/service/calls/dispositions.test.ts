import { expect, test } from 'vitest';
import { ALICE, CALLER, TOKEN } from '../../support/client.js';
import { listen, soon } from '../../support/events.js';
import { range } from '../../support/range.js';
import { racingReplicas, replicas } from '../../support/replicas.js';

const report = (api, callId, disposition, phone = ALICE) =>
  api.send('POST', `${phone}/disposition`, { callId, disposition });
const endings = async (api, query = '') =>
  (await api.ok('GET', `${ALICE}/calls?${query}`)).calls.map(({ disposition }) => disposition);

test('a report that follows its call at once is taken on any replica, and a later one replaces it', async () => {
  const { a, b } = await replicas();
  expect((await a.ok('POST', `${ALICE}/advertise`, { callId: 'here' })).disposition).toBe(null);
  expect((await report(a, 'here', 'answered')).status).toBe(204);
  await a.ring({ callId: 7 });
  await b.ok('POST', `${ALICE}/disposition`, 'callId=7&disposition=missed');
  expect(await endings(a)).toEqual(['missed', 'answered']);
  await report(a, 7, 'voicemail');
  expect([await endings(b), await endings(b, 'disposition=missed')]).toEqual([['voicemail', 'answered'], []]);
});

test('a report that waits for its call does not undo a later one', async () => {
  const { a, b } = await racingReplicas();
  await b.ok('GET', ALICE);
  const looked = b.store.pauseAt(/^select seq, case when/);
  const first = report(b, 'c', 'missed');
  const resume = await looked;
  await a.ring({ callId: 'c' });
  await endings(a);
  const second = report(b, 'c', 'voicemail');
  await b.store.settled();
  resume();
  expect([(await first).status, (await second).status, await endings(a)]).toEqual([204, 204, ['voicemail']]);
});

test.each([404, 503])('a report that got %d has no effect on a later call with its id', async (status) => {
  const { b } = await racingReplicas();
  await b.ok('PUT', `${ALICE}/strategies/reject`, { unless: [{ repeat: {} }] });
  await b.ring({ from: '2001' });
  if (status === 503) b.store.goDown();
  expect((await report(b, 'c', 'failed-screening')).status).toBe(status);
  expect([await b.ring({ from: CALLER, callId: 'c' }), await b.ring()]).toEqual(['rejected', 'ringtone']);
});

test("a call is found by its id as it was sent, or by its decision's if it had none", async () => {
  const { a } = await replicas(1);
  const odd = ` a\0\ud800 ${'x'.repeat(500)}`;
  await a.ring({ callId: odd });
  const { id } = await a.ok('POST', `${ALICE}/advertise`);
  await Promise.all([report(a, odd, 'declined'), report(a, id, 'forwarded')]);
  expect(await endings(a)).toEqual(['forwarded', 'declined']);
});

test("another phone's call, an unknown phone and a bad report are refused with their causes", async () => {
  const { a } = await replicas(1);
  await a.ok('PUT', '/v1/phones/bob');
  await a.ring({ callId: 'c' });
  const replies = await Promise.all([
    report(a, 'c', 'missed', '/v1/phones/bob'),
    report(a, 'c', 'missed', '/v1/phones/nobody'),
    report(a, 'c', 'lost'),
    report(a, ' ', 'missed'),
  ]);
  expect(replies.map(({ status, body }) => `${status} ${body.detail}`)).toEqual([
    expect.stringMatching(/^404 History has no call "c"/),
    expect.stringMatching(/^404 There is no phone "nobody"/),
    expect.stringMatching(/^422 .*answered, missed/),
    expect.stringMatching(/^422 .*"callId"/),
  ]);
  expect(await endings(a)).toEqual([null]);
});

test('many reports at once each reach their own call, and go with it', async () => {
  const { apps, a } = await replicas();
  const endingOf = (n) => ['answered', 'missed', 'declined'][n % 3];
  for (const n of range(30)) await a.ring({ callId: n });
  await Promise.all(range(30).map((n) => report(apps[n % 2], n, endingOf(n))));
  expect(await endings(a)).toEqual(range(30).map(endingOf).reverse());
  await a.ok('DELETE', `${ALICE}/calls`);
  expect(await a.store.query('select count(*) as n from dispositions')).toEqual([{ n: 0 }]);
});

test('a call that failed screening makes no repeat on any replica or in a forecast, unless it is reported anew', async () => {
  const { a, b, clock } = await replicas();
  const heard = [];
  for (const [n, [decides, reports]] of [[a, b], [a, a], [b, a], ...Array(12).fill([b, b])].entries()) {
    heard.push(await decides.ring({ from: CALLER, callId: n }));
    await report(reports, n, 'failed-screening');
  }
  expect(new Set(heard)).toEqual(new Set(['vibrator']));
  expect((await b.ok('GET', `${ALICE}/forecast?from=${CALLER}`)).spans).toHaveLength(1);

  // This one must be found behind more failed calls than a lookup fetches.
  clock.advance(1);
  await a.ring({ from: CALLER, callId: 'person' });
  await report(a, 'person', 'failed-screening');
  await report(b, 'person', 'missed');
  expect([await a.ok('POST', `${ALICE}/preview`, { from: CALLER }), await b.ring()]).toMatchObject([
    { announcement: 'ringtone' },
    'ringtone',
  ]);
});

test('in an outage a report gets 503, and a robot is still no repeat caller on that replica', async () => {
  const { b } = await racingReplicas();
  await b.ok('PUT', `${ALICE}/strategies/screening`, { unless: [{ repeat: {} }] });
  b.store.goDown();
  await b.ring({ from: CALLER, callId: 'robot' });
  expect([(await report(b, 'robot', 'failed-screening')).status, await b.ring(), await b.ring()]).toEqual([
    503,
    'ringtone with screening',
    'ringtone',
  ]);
});

test('in an outage a call counts again once its failed screening has been corrected', async () => {
  const { b } = await racingReplicas();
  await b.ok('PUT', `${ALICE}/strategies/screening`, { unless: [{ repeat: {} }] });
  await b.ring({ from: CALLER, callId: 'person' });
  for (const disposition of ['failed-screening', 'missed']) await report(b, 'person', disposition);
  b.store.goDown();
  expect(await b.ring()).toBe('ringtone');
});

test.each([0, 999])("a dry run's replay asks a robot again, with %d calls in between", async (between) => {
  const { a } = await replicas(1);
  await a.ring({ from: CALLER, callId: 'robot' });
  await report(a, 'robot', 'failed-screening');
  await Promise.all(range(between).map((n) => a.ring({ from: `${2_000 + n}` })));
  const { id } = await a.ok('POST', `${ALICE}/advertise`, { from: CALLER });
  const { impact } = await a.ok('PUT', `${ALICE}/strategies/screening?dryRun=true`, { unless: [{ repeat: {} }] });
  expect(impact.changes[0]).toMatchObject({ id, before: 'vibrator', after: 'vibrator with screening' });
});

test('a stream gets each new disposition once, after its call, from any replica', async () => {
  const { a, b } = await replicas();
  await a.ok('PUT', '/v1/phones/bob');
  await Promise.all([a.ring({ callId: 'earlier' }), a.ring({ callId: 'c' }, '/v1/phones/bob')]);
  await report(a, 'earlier', 'missed');
  const heard = await listen(`${await b.serve()}${ALICE}/events`, TOKEN);

  const decision = await a.ok('POST', `${ALICE}/advertise`, { from: CALLER, callId: 'c' });
  await report(a, 'c', 'declined', '/v1/phones/bob');
  for (const disposition of ['missed', 'missed', 'answered']) await report(a, 'c', disposition);
  await report(b, 'earlier', 'voicemail');
  await soon(() => heard.dispositions.at(-1)?.disposition).toBe('voicemail');
  expect([heard.calls, heard.dispositions.slice(0, -1)]).toEqual([
    [decision],
    ['missed', 'answered'].map((disposition) => ({ ...decision, disposition })),
  ]);
});
