// The view Calls: what was missed, why, and what can be done about a caller today.
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { ALICE, CALLER, OFFICE, US } from '../support/client.js';
import { testClock } from '../support/clock.js';
import {
  AT_NOON,
  field,
  gets,
  press,
  rulesOf,
  STRANGER,
  STRANGER_SHOWN,
  save,
  startService,
  textOf,
} from '../support/console.js';

const open = useBrowser();
const night = { name: 'night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] };
const BUTTONS = '#calls button';

/** The service's clock stands at noon in New York, on 7 January 2030. */
async function setUp(strategies) {
  const api = await startService({ clock: testClock() });
  await api.ok('PUT', ALICE, { ...US, strategies });
  return { api, page: await open(`${api.url}/#alice:calls`) };
}

test("missed is all that nobody took and no rule turned away, and a day is on the phone's clock", async () => {
  const { api, page } = await setUp([]);
  for (const [at, disposition] of [
    ['07T23:59', 'missed'],
    ['08T00:00', 'voicemail'],
    ['08T02:32', 'failed-screening'],
    ['08T03:00', 'declined'],
    ['08T23:59', 'answered'],
    ['09T00:00', 'forwarded'],
  ]) {
    api.clock.set(`2030-01-${at}:00-05:00`);
    await api.ring({ from: '2001', name: disposition, callId: at });
    await api.ok('POST', `${ALICE}/disposition`, { callId: at, disposition });
  }
  const showsOnly = (...names) => textOf(page, '#calls bdi').toBe(names.map((name) => `${name} · 2001`).join('\n'));
  await field(page, 'On the day').fill('2030-01-08');
  await showsOnly('answered', 'declined', 'failed-screening', 'voicemail');
  await field(page, 'Only missed calls').check();
  await showsOnly('failed-screening', 'voicemail');
  await field(page, 'On the day').fill('');
  await showsOnly('failed-screening', 'voicemail', 'missed');
});

test('a call has one reason, and the rest is under its details', async () => {
  const onCall = { name: 'on call', strategy: 'ringtone', priority: 35, during: [{ days: ['sun'] }] };
  const lenient = { ...night, unless: [{ numbers: [CALLER] }] };
  const { api, page } = await setUp([lenient, onCall, { strategy: 'screening', when: [{ anonymous: true }] }]);
  api.clock.set('2030-01-08T03:00:00-05:00');
  for (const from of [STRANGER, CALLER, null]) await api.ring({ from, callId: `${from}` });
  await api.ok('POST', `${ALICE}/disposition`, { callId: 'null', disposition: 'failed-screening' });
  await page.reload();
  await textOf(page, '#calls p .note').toBe(
    'Because of “screening”.\n“night” makes an exception for this caller.\nBecause of “night”.',
  );
  await textOf(page, '#calls .outcome').toBe('Did not ring\nRang\nSilent');
  await page.getByText('Details').last().click();
  await textOf(page, '#calls details p').toBe('Because of “night”. “on call” does not apply at that time.');
});

test.each([
  ['by day', '12:00'],
  ['while voicemail hides the screening', '23:00'],
])('a screened caller is let through %s', async (_, time) => {
  const { api, page } = await setUp([
    'screening',
    { name: 'second', strategy: 'screening' },
    { ...night, strategy: 'voicemail' },
  ]);
  await api.ring({ from: STRANGER });
  api.clock.set(`2030-01-07T${time}:00-05:00`);
  await page.reload();
  await press(page, `Let through ${STRANGER_SHOWN}`);
  await textOf(page, '.undo').toMatch(/is no longer screened/);
  await gets(api, STRANGER, AT_NOON).toBe('ringtone');
  await gets(api, CALLER, AT_NOON).toBe('ringtone with screening');
  await page.reload();
  await textOf(page, BUTTONS).toBe('Block\nAdd to contacts');
});

test("a policy's screening is named, since no button of the phone's gets past it", async () => {
  const { api, page } = await setUp(['screening']);
  await api.ok('PUT', OFFICE, { strategies: [{ name: 'robots', strategy: 'screening' }] });
  await api.ok('PATCH', ALICE, { policies: ['office'] });
  await api.ring({ from: STRANGER });
  await press(page, `Let through ${STRANGER_SHOWN}`);
  await textOf(page, '.undo').toMatch(/would still get “Rings with screening”.*“robots” of the policy office/);
  await textOf(page, '#calls').toContain('To let them through, an admin has to change “robots”');
});

test('a row offers what fits the caller today', async () => {
  const list = { name: 'list', strategy: 'reject', when: [{ groups: ['spam'] }] };
  const { api, page } = await setUp([list]);
  await api.ring({ from: STRANGER, name: 'Dentist' });
  await api.ok('POST', `${ALICE}/contacts/import?group=spam`, STRANGER);
  await page.reload();
  await press(page, `Unblock ${STRANGER_SHOWN}`);
  await gets(api, STRANGER).toBe('ringtone');
  await press(page, `Block ${STRANGER_SHOWN}`);
  await gets(api, STRANGER).toBe('rejected');
  expect((await rulesOf(api)).map(({ when, unless }) => [when, unless])).toEqual([
    [list.when, undefined],
    [[{ numbers: [STRANGER] }], undefined],
  ]);
  await press(page, `Unblock ${STRANGER_SHOWN}`);
  await gets(api, STRANGER).toBe('ringtone');

  await press(page, `Add to contacts ${STRANGER_SHOWN}`);
  await save(page, `Contact for ${STRANGER_SHOWN}`);
  await page.reload();
  await textOf(page, BUTTONS).toBe('Block');
});

test('Block and Unblock leave an exception to a rule with hours as it was', async () => {
  const { api, page } = await setUp([{ ...night, strategy: 'reject', unless: [{ numbers: [STRANGER] }] }]);
  const before = await rulesOf(api);
  await api.ring({ from: STRANGER });
  for (const button of ['Block', 'Unblock']) await press(page, `${button} ${STRANGER_SHOWN}`);
  await textOf(page, '.undo').toMatch(/^Unblocked/);
  expect(await rulesOf(api)).toEqual(before);
});

test('a new contact who is still blocked is said to be, with the way to let them through', async () => {
  const list = { name: 'list', strategy: 'reject', when: [{ groups: ['spam'] }] };
  const lenient = { name: 'lenient', strategy: 'reject', when: [{ numbers: ['2001'] }], unless: [{ contact: true }] };
  const { api, page } = await setUp([list, lenient]);
  await api.ok('POST', `${ALICE}/contacts/import?group=spam`, STRANGER);
  await api.ok('PUT', OFFICE, { strategies: [{ name: 'pests', strategy: 'reject', when: [{ numbers: ['2002'] }] }] });
  await api.ok('PATCH', ALICE, { policies: ['office'] });
  async function addCaller(shown, name) {
    await api.ring({ from: shown, name });
    await press(page, `Add to contacts ${shown}`);
    await save(page, `Contact for ${shown}`);
  }

  await addCaller(STRANGER_SHOWN, 'Pharmacy');
  await textOf(page, '.undo').toContain(
    `Saved Pharmacy, but “list” still blocks ${STRANGER_SHOWN}. To let it through, press Unblock on its call`,
  );
  await press(page, `Unblock ${STRANGER_SHOWN}`);
  await gets(api, STRANGER).toBe('ringtone');
  await addCaller('2001', 'Ben');
  await textOf(page, '.undo').toMatch(/^Saved Ben\./);
  await addCaller('2002', 'Cy');
  await textOf(page, '.undo').toMatch(/policy office still blocks 2002\. To let it through, an admin has to/);
});

test('a search for part of a number asks for the whole one', async () => {
  const { api, page } = await setUp([]);
  await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: [CALLER] });
  await api.ring({ from: STRANGER });
  async function search(text) {
    await field(page, 'Calls from').fill(text);
    await press(page, 'Search');
  }
  const HINT = /give the whole number or a contact’s name/;
  for (const part of ['0199', '555-0199']) {
    await search(part);
    await textOf(page, '#calls + .note').toMatch(HINT);
    await search(STRANGER_SHOWN);
    await textOf(page, '#calls bdi').toBe(STRANGER_SHOWN);
  }
  await search('Mum');
  await textOf(page, '#calls + .note').toBe('There are no such calls.');
  await field(page, 'Only missed calls').check();
  await search('0199');
  await textOf(page, '#calls + .note').toMatch(HINT);
});

test('a call that was declined at the phone does not read as the doing of a rule', async () => {
  const { api, page } = await setUp([]);
  await api.ring({ from: STRANGER, callId: 'one' });
  await api.ok('POST', `${ALICE}/disposition`, { callId: 'one', disposition: 'declined' });
  await textOf(page, '#calls .ending').toBe('Declined.');
});
