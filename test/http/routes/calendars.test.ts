import { expect, test } from 'vitest';
import { appWithMeetings, meetings } from '../../support/apps.js';
import { daily, ics } from '../../support/calendars.js';
import { ALICE, OFFICE, US, WORK } from '../../support/client.js';
import { listen, soon } from '../../support/events.js';

test('a meeting is quiet mode, and off lasts until it ends, whatever is uploaded meanwhile', async () => {
  const api = await appWithMeetings();
  expect(await api.ok('GET', `${ALICE}/quiet`)).toMatchObject({ by: ['meetings'], until: '2030-01-07T18:00:00.000Z' });
  expect((await api.ok('GET', '/v1/phones')).phones[0].announcement).toBe('silent');
  await api.ok('PUT', `${ALICE}/quiet`, { enabled: false });
  await api.ok('PUT', WORK, daily(17).replace('PT1H', 'PT2H'));
  const { spans } = await api.ok('GET', `${ALICE}/forecast?days=1`);
  expect(spans.map(({ start, alert }) => `${start.slice(11, 16)} ${alert}`)).toEqual([
    '17:00 ringtone',
    '18:00 silent',
    '19:00 ringtone',
  ]);
});

test('live events and dry runs follow a calendar', async () => {
  const api = await appWithMeetings(daily(18));
  await api.ring();
  const heard = await listen(`${await api.serve()}${ALICE}/events`);
  api.clock.advance(60);
  await soon(() => heard.phones.at(-1).announcement).toBe('silent');
  await api.ring();
  const { impact } = await api.ok('PATCH', `${ALICE}/strategies/meetings?dryRun=true`, { strategy: 'voicemail' });
  expect(impact).toMatchObject({ calls: 2, changes: [{ before: 'silent', after: 'voicemail' }] });
  await api.ok('PUT', WORK, daily(20));
  await soon(() => heard.phones.at(-1).announcement).toBe('ringtone');
});

test("all-day events follow the phone's zone after it changes, and a policy's follow the policy's", async () => {
  const holiday = ics('DTSTART;VALUE=DATE:20301225|TRANSP:TRANSPARENT');
  const api = await appWithMeetings();
  const startOf = async (path) => (await api.ok('GET', path)).next[0].start;
  await api.ok('PUT', `${WORK}?free=true`, holiday);
  await api.ok('PATCH', ALICE, { timeZone: 'Asia/Tokyo' });
  expect(await startOf(WORK)).toBe('2030-12-24T15:00:00.000Z');

  await api.ok('PUT', OFFICE, US);
  await api.ok('PUT', `${OFFICE}/calendars/work?free=true`, holiday);
  await api.ok('PUT', `${OFFICE}/strategies/closed`, { ...meetings, strategy: 'voicemail' });
  await api.ok('PATCH', ALICE, { policies: ['office'] });
  const { spans } = await api.ok('GET', `${ALICE}/forecast?start=2030-12-24T00:00Z`);
  expect(spans.slice(1, 4).map(({ start, announcement }) => `${start.slice(8, 13)} ${announcement}`)).toEqual([
    '24T15 silent',
    '25T05 voicemail',
    '26T05 ringtone',
  ]);
});

test('what cannot work is refused with its cause, and the old copy stays', async () => {
  const api = await appWithMeetings();
  await api.ok('PUT', '/v1/phones/bare');
  await api.ok('PUT', '/v1/phones/full', US);
  for (let n = 0; n < 10; n++) await api.ok('PUT', `/v1/phones/full/calendars/c${n}`, ics());
  const before = await api.ok('GET', `${ALICE}/calendars`);
  for (const [method, path, body, status, cause] of [
    ['PUT', WORK, daily(20).slice(0, -20), 422, /cut off/],
    ['PUT', WORK, Buffer.alloc(16 * 2 ** 20 + 1), 413, /16 MB/],
    ['PUT', WORK, '{"url": https://example.org/s3cret}', 400, /^The body is not valid JSON. Write/],
    ['PUT', WORK, { url: 'file:///etc/passwd' }, 422, /https:/],
    ['PUT', WORK, { url: 'https://example.org', match: 'x' }, 422, /Unknown field "match"/],
    ['PUT', `${WORK}?dryRun=true`, daily(20), 422, /Unknown field "dryRun"/],
    ['DELETE', WORK, undefined, 409, /"meetings"/],
    ['POST', `${WORK}/refresh`, undefined, 409, /uploaded file/],
    ['GET', `${ALICE}/calendars/wrok`, undefined, 404, /no calendar "wrok"/],
    [
      'PUT',
      `${ALICE}/strategies/silent`,
      { outside: [{ calendar: 'wrok' }] },
      422,
      /outside\/0\/calendar.*There are: work/,
    ],
    ['PUT', `${ALICE}/strategies/silent`, { during: [{ calendar: 'work', days: ['mon'] }] }, 422, /takes no "days"/],
    ['PUT', '/v1/phones/bare/calendars/work', daily(20), 422, /timeZone/],
    ['PUT', '/v1/phones/full/calendars/work', daily(20), 422, /room for 10/],
    ['PATCH', '/v1/phones/full', { timeZone: null }, 422, /Calendars need/],
    ['POST', '/v1/phones/full/copy-strategies', { from: 'alice' }, 422, /no calendar "work"/],
  ]) {
    const { body: problem } = await api.send(method, path, body);
    expect([problem.status, problem.detail]).toEqual([status, expect.stringMatching(cause)]);
  }
  expect(await api.ok('GET', `${ALICE}/calendars`)).toEqual(before);
  await api.ok('DELETE', `${ALICE}/strategies/meetings`);
  await api.ok('DELETE', WORK);
  expect(await api.ok('GET', `${ALICE}/calendars`)).toEqual({ calendars: [] });
});

test('only times are stored, and only the reply to an upload names an event by its title', async () => {
  const api = await appWithMeetings();
  const file = ics(
    'UID:1|SUMMARY:Secret one|DTSTART:20300301T090000Z|DURATION:PT1H|ATTENDEE:mailto:secret@example.org',
    'UID:2|SUMMARY:Secret two|DTSTART:soon',
  );
  expect((await api.ok('PUT', `${WORK}?match=secret&email=secret@example.org`, file)).notes).toEqual([
    expect.stringContaining('"Secret two"'),
  ]);
  expect((await api.ok('GET', WORK)).notes).toEqual([expect.stringContaining('line 10, with the UID "2"')]);
  expect(JSON.stringify(await api.store.query('select * from calendars'))).not.toMatch(/secret/i);
});

test('a forecast of too many spans is refused with advice, and a shorter one is given', async () => {
  const api = await appWithMeetings(
    ics('UID:tick|DTSTART:20300101T000000Z|DURATION:PT1M|RRULE:FREQ=MINUTELY;INTERVAL=2;COUNT=20000'),
  );
  expect(await api.send('GET', `${ALICE}/forecast?days=8`)).toMatchObject({
    status: 422,
    body: { detail: expect.stringMatching(/10,?000.*days/) },
  });
  expect((await api.ok('GET', `${ALICE}/forecast?days=1`)).spans).toHaveLength(1_440);
});

test('a calendar has an ETag, and a change of it honours If-Match and If-None-Match', async () => {
  const api = await appWithMeetings(daily(18));
  const path = `${ALICE}/calendars/other`;
  const statusOf = async (method, body, headers) => (await api.send(method, path, body, headers)).status;
  expect(await statusOf('PUT', daily(18), { 'if-match': '*' })).toBe(412);
  const { headers, body } = await api.send('PUT', path, daily(18), { 'if-none-match': '*' });
  const asRead = { 'if-match': headers.etag };
  expect([(await api.send('GET', path)).headers.etag, Object.keys(body)]).toEqual([
    headers.etag,
    ['name', 'next', 'coversUntil', 'feed', 'notes'],
  ]);
  expect([
    await statusOf('PUT', daily(20), { 'if-none-match': '*' }),
    await statusOf('PUT', daily(20), asRead),
    await statusOf('PUT', daily(22), asRead),
    await statusOf('DELETE', undefined, asRead),
    await statusOf('DELETE', undefined, { 'if-match': (await api.send('GET', path)).headers.etag }),
  ]).toEqual([412, 200, 412, 412, 204]);
});

test('only and except may come once or several times, but not empty', async () => {
  const api = await appWithMeetings();
  const countWith = async (query) => (await api.send('PUT', `${WORK}?${query}`, daily(18))).body.next?.length;
  const queries = ['only=secret', 'only=other&only=title', 'only=secret&except=title', 'only=sec', 'only=', 'except=+'];
  const counts = [];
  for (const query of queries) counts.push(await countWith(query));
  expect(counts).toEqual([10, 10, 0, 0, undefined, undefined]);
});

test('a window with a calendar and hours is advised to use outside', async () => {
  const api = await appWithMeetings();
  const rule = { during: [{ calendar: 'work', from: '09:00', to: '17:00' }] };
  expect((await api.send('PUT', `${ALICE}/strategies/silent`, rule)).body.detail).toMatch(/"during".*"outside"/);
});
