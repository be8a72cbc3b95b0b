// What people come to do. The tests of the common jobs start from an empty database, and use the API only to check.
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { daily, ics, startFeed } from '../support/calendars.js';
import { ALICE, CALLER, OFFICE } from '../support/client.js';
import {
  AT_NIGHT,
  AT_NOON,
  boxOf,
  choose,
  eventually,
  field,
  file,
  formOf,
  gets,
  goTo,
  MUM_SHOWN,
  openConsole,
  press,
  rulesOf,
  STRANGER,
  STRANGER_SHOWN,
  save,
  startJob,
  startService,
  textOf,
  undo,
} from '../support/console.js';
import { range } from '../support/range.js';

const open = useBrowser();
const setUp = openConsole.bind(null, open);

async function create(page, id) {
  await field(page, 'Short name').fill(id);
  const form = page.getByRole('form', { name: /^The new/ });
  await choose(form, 'Country', 'United States');
  await choose(form, 'Time zone', 'America/New York');
  await press(form, 'Create');
  await eventually(() => page.url()).toMatch(new RegExp(`${id}$`));
  await form.waitFor({ state: 'detached' });
}

async function fromEmpty(options?) {
  const api = await startService(options);
  const page = await open(api.url);
  await create(page, 'alice');
  return { api, page };
}

test('quiet at night, always ring for someone, block someone and office hours', async () => {
  const { api, page } = await fromEmpty();
  await startJob(page, 'Quiet at night');
  await textOf(page, '.review .sentence').toBe('Stay silent for all calls, every day from 22:00 to 07:00.');
  await save(page);
  await gets(api, CALLER, AT_NIGHT).toBe('silent');

  await goTo(page, 'People');
  await press(page, 'Add a contact');
  await field(page, 'Name').fill('Mum');
  await field(page, 'Numbers').fill('202 555 0143');
  await save(page, 'A new contact');
  await goTo(page, 'Rules');
  await startJob(page, 'Always ring for someone');
  await press(page, 'Add Mum');
  await save(page);
  await gets(api, CALLER, AT_NIGHT).toBe('ringtone');
  await gets(api, STRANGER, AT_NIGHT).toBe('silent');

  await startJob(page, 'Block someone');
  await press(formOf(page, 'Rule'), 'Save');
  await textOf(page, '[role=alert]').toBe('Say which callers this rule is for.');
  await field(page, 'Numbers').fill('202 555 0199, 202 555 0198');
  await save(page);
  await gets(api, STRANGER).toBe('rejected');
  await gets(api, '202 555 0198').toBe('rejected');

  await startJob(page, 'Office hours');
  await save(page);
  await gets(api, '202 555 0100', AT_NOON).toBe('ringtone');
  await gets(api, '202 555 0100', '2030-01-08T17:00').toBe('voicemail');
  await textOf(page, '#quiet-summary').toMatch(/even when the phone is quiet\. It gives way to “Office hours”\./);
  await undo(page, 'Saved “Office hours”');
  await gets(api, '202 555 0100', '2030-01-08T17:00').toBe('ringtone');
});

test('quiet in meetings, with a calendar from a file and one from an address', async () => {
  const feed = await startFeed(daily(20));
  const { api, page } = await fromEmpty({ allowFeedHosts: ['127.0.0.1'] });
  await startJob(page, 'Quiet in meetings');
  await field(page, 'Calendar file').setInputFiles(file('work.ics', daily(17)));
  await press(page, 'Add the calendar');
  await textOf(page, '.review .sentence').toBe('Vibrate for all calls, during events in the calendar “work”.');
  await save(page);
  await gets(api, CALLER, AT_NOON).toBe('vibrator');
  await gets(api, CALLER, '2030-01-08T15:00').toBe('ringtone');

  await goTo(page, 'Settings');
  await press(page, 'Add a calendar');
  await field(page, 'Calendar name').fill('work');
  await choose(page, 'It comes from', 'An address');
  await field(page, 'Calendar address').fill(feed.url);
  await press(page, 'Add the calendar');
  await textOf(page, '[role=alert]').toMatch(/There is a calendar “work” already/);
  await page.getByLabel('Replace the calendar').check();
  await press(page, 'Add the calendar');
  await textOf(page, '#calendars').toMatch(/From 127\.0\.0\.1/);
  await gets(api, CALLER, '2030-01-08T15:00').toBe('vibrator');

  feed.answer = '<html>Sign in</html>';
  await press(page, 'Fetch now work');
  await textOf(page, '#calendars').toMatch(/The last fetch failed/);
  await press(page, 'Delete the calendar work');
  await press(page, 'Delete it');
  await textOf(page, '[role=alert]').toMatch(/"Meetings" follows this calendar/);
});

test('on call from a team rota, closed on holidays, and robocalls stopped', async () => {
  const { api, page } = await setUp(['silent']);
  await api.ok('PUT', `${ALICE}/calendars/work`, daily(17));
  const day = (date, lines) => `DTSTART;VALUE=DATE:2020${date}|RRULE:FREQ=YEARLY|TRANSP:TRANSPARENT|${lines}`;
  const addCalendar = async (...events) => {
    await field(page, 'Calendar file').setInputFiles(file('a.ics', ics(...events)));
    await press(page, 'Add the calendar');
  };
  const inThreeYears = (date) => `${new Date().getFullYear() + 3}-${date}T03:00`;

  await startJob(page, 'On call');
  await field(page, 'Your name in the rota').fill('Ada');
  await addCalendar(day('0108', 'SUMMARY:Ada'), day('0109', 'SUMMARY:Adam'));
  await textOf(page, '.review .sentence').toMatch(/calendar “rota”, even when the phone is quiet/);
  await save(page);
  await gets(api, STRANGER, inThreeYears('01-08')).toBe('ringtone');
  await gets(api, STRANGER, inThreeYears('01-09')).toBe('silent');

  await goTo(page, 'Settings');
  await press(page, 'Add a calendar');
  await choose(page, 'It is for', 'Holidays');
  await addCalendar(day('0704', 'SUMMARY:Independence Day'), day('0214', 'DESCRIPTION:Observance'));
  await textOf(page, '#calendars').toMatch(/holidays.*Next: \w+,? 4 Jul/);

  await goTo(page, 'Rules');
  await startJob(page, 'Stop robocalls');
  await save(page);
  await gets(api, STRANGER, inThreeYears('01-09')).toBe('silent with screening');
  await gets(api, CALLER, inThreeYears('01-09')).toBe('silent');
});

test('the night asks who may still ring, tells of the switch, and offers voicemail', async () => {
  const { api, page } = await setUp([
    { name: 'pager', strategy: 'ringtone', priority: 35, when: [{ numbers: ['2002'] }] },
  ]);
  await api.ok('PUT', `${ALICE}/contacts/ben`, { name: 'Ben', numbers: ['2001'] });
  await startJob(page, 'Quiet at night');
  await field(page, 'Until').fill('06:30');
  for (const label of ['The group “Family”', 'Someone who calls twice within 15 minutes'])
    await field(page, label).check();
  await press(page, 'Add Ben');
  await textOf(page, '.ticks').toMatch(/also turn on the quiet switch.*“Vibrate”/);
  await textOf(page, '.editor').toContain('The quiet switch and “Let it ring” then do not affect this rule.');
  await press(page, 'Send these calls to voicemail instead');
  await save(page);
  expect((await rulesOf(api))[0]).toMatchObject({
    during: [{ from: '22:00', to: '06:30' }],
    unless: [{ groups: ['Family'] }, { repeat: {} }, { numbers: ['2001'] }],
  });
  for (const from of [CALLER, '2001', '2002']) await gets(api, from, AT_NIGHT).toBe('ringtone');
  await gets(api, STRANGER, AT_NIGHT).toBe('voicemail');
});

test('"Stop robocalls" offers each challenge once, lets known callers through, and comes before a forward', async () => {
  const { api, page } = await setUp([{ strategy: 'forward', options: { to: '2001' } }]);
  await api.ok('POST', `${ALICE}/outgoing`, { to: '2025550120' });
  await api.ok('PUT', `${ALICE}/strategies/pager`, {
    strategy: 'ringtone',
    priority: 35,
    when: [{ numbers: ['2002'] }],
  });
  await startJob(page, 'Stop robocalls');
  expect(await field(page, 'Ask the caller for').locator('option').allTextContents()).toEqual([
    'A digit',
    'A digit, and then their name',
  ]);
  await save(page);
  await api.ring({ from: '2025550121', callId: 'passed' });
  await api.ok('POST', `${ALICE}/disposition`, { callId: 'passed', disposition: 'forwarded' });
  await gets(api, STRANGER).toBe('forward to 2001 with screening');
  for (const from of [CALLER, '2025550120', '2025550121']) await gets(api, from).toBe('forward to 2001');
  await textOf(page, '#rules').toMatch(/These callers may still be screened by “Robocalls”/);
});

test('a job opens short, shows the week ahead before it is saved, and is left or undone by keyboard', async () => {
  const { api, page } = await setUp([]);
  await startJob(page, 'Quiet at night');
  await textOf(page, '.review').toMatch(/the week ahead changes:.*07:00: Rings → Silent/);
  expect((await page.locator('.editor').boundingBox()).height).toBeLessThan(1_000);
  await page.keyboard.press('Escape');
  await page.locator('.editor').waitFor({ state: 'detached' });

  await startJob(page, 'Quiet at night');
  await page.getByText('More settings').click();
  await field(formOf(page, 'Rule'), 'Name').fill('Sleep');
  await save(page);
  await textOf(page, '.undo').toMatch(/Saved “Sleep”/);
  await page.keyboard.press('Control+z');
  await eventually(() => rulesOf(api)).toEqual([]);
});

test('calls say how they ended, and can be searched. A tried call can be recorded', async () => {
  const { api, page } = await setUp([]);
  await press(page, 'Try a call');
  await field(page, 'Caller').fill('mum');
  await field(page, 'Record it under Calls').check();
  await press(page, 'Try');
  await textOf(page, '#try-result').toMatch(/Mum/);
  await goTo(page, 'Calls');
  await textOf(page, '#calls bdi').toBe(`Mum · ${MUM_SHOWN}`);
  await api.ring({ from: STRANGER, callId: 'late' });
  await api.ok('POST', `${ALICE}/disposition`, { callId: 'late', disposition: 'missed' });
  await textOf(page, '#calls .ending').toBe('Missed.');

  await field(page, 'Only missed calls').check();
  await textOf(page, '#calls bdi').toBe(STRANGER_SHOWN);
  await field(page, 'Only missed calls').uncheck();
  await field(page, 'Calls from').fill('Mum');
  await press(page, 'Search');
  await textOf(page, '#calls bdi').toBe(`Mum · ${MUM_SHOWN}`);
});

test('one of 500 phones is found by typing', async () => {
  const { api, page } = await setUp([]);
  for (const n of range(500)) await api.ok('PUT', `/v1/phones/p${n}`, { name: `Desk ${n}` });
  await page.reload();
  await field(page, 'Find').fill('desk 49');
  await page.keyboard.press('Enter');
  await eventually(() => page.url()).toMatch(/#p49$/);
  await field(page, 'Find').fill('nobody');
  await page.keyboard.press('Enter');
  await textOf(page, '[role=alert]').toMatch(/No phone or policy is called “nobody”/);
});

test('quiet until a time, ring for a while, and choose what the switch does', async () => {
  const { api, page } = await fromEmpty();
  await press(page, 'Change what the switch does');
  await choose(page, 'The phone should', 'Send to voicemail');
  await save(page);
  expect(await rulesOf(api)).toMatchObject([{ name: 'quiet', strategy: 'voicemail', priority: 30, enabled: false }]);

  // Twelve hours ahead, so that quiet cannot end during the test.
  const time = new Date(Date.now() + 12 * 3_600_000).toLocaleTimeString('en-GB', {
    timeZone: 'America/New_York',
    timeStyle: 'short',
  });
  await field(page, 'Quiet until').fill(time);
  await press(page, 'Go quiet');
  await textOf(page, '#quiet-state').toMatch(new RegExp(`^On until .*${time}\\.$`));
  await gets(api, STRANGER).toBe('voicemail');

  await press(page, 'Let it ring');
  await textOf(page, '#quiet-state').toMatch(/^The quiet switch is paused until/);
  await gets(api, STRANGER).toBe('ringtone');
  await gets(api, STRANGER, new Date(Date.now() + 21 * 60_000).toISOString()).toBe('voicemail');
  await undo(page, 'Paused quiet for 20 minutes');
  await gets(api, STRANGER).toBe('voicemail');
});

test('an admin creates and edits a policy, has a phone follow it, and deletes the phone', async () => {
  const { api, page } = await fromEmpty();
  await press(page, 'New policy');
  await create(page, 'office');
  await page.getByText('is a policy').waitFor();
  await startJob(page, 'Office hours');
  await save(page);
  await press(page, 'Edit Office hours');
  await field(boxOf(page, 'Time off 1'), 'To').fill('18:00');
  await save(page);
  expect(await rulesOf(api, OFFICE)).toMatchObject([{ strategy: 'voicemail', outside: [{ to: '18:00' }] }]);

  await choose(page, 'Showing', 'alice');
  await page.locator('#announcement').waitFor();
  await goTo(page, 'Settings');
  await field(page, 'office').check();
  await press(formOf(page, 'Choose policies'), 'Save');
  await goTo(page, 'Rules');
  await textOf(page, '#rules li').toBe(
    'Office hoursPolicy: officeUse voicemail for all calls, but not Mon to Fri from 09:00 to 18:00.',
  );
  await press(page, 'Try a call');
  await field(page, 'At (now if empty)').fill(AT_NIGHT);
  await press(page, 'Try');
  await textOf(page, '.step').toMatch(/it decided/);
  await press(page, 'Let it ring');
  await textOf(page, '.undo').toMatch(/Paused quiet for 20 minutes, but not “Office hours” of the policy office/);

  await goTo(page, 'Settings');
  await press(page, 'Delete this phone');
  await page.getByRole('alertdialog').waitFor();
  expect((await api.send('GET', ALICE)).status).toBe(200);
  await press(page, 'Delete it');
  await textOf(page, '#missing').toMatch(/no phone “alice”/);
  expect((await api.send('GET', ALICE)).status).toBe(404);
});

test('a contact is added, found, put in a group, deleted and brought back', async () => {
  const { api, page } = await setUp([], { view: 'people' });
  const form = formOf(page, 'Contact');
  const groups = () =>
    eventually(async () => (await api.ok('POST', `${ALICE}/preview`, { from: STRANGER })).caller.groups);
  await press(page, 'Add a contact');
  await field(page, 'Name').fill('Zoë');
  await field(page, 'Numbers').fill('202 555 0199');
  await save(page, 'A new contact');
  await textOf(page, '.contacts bdi').toBe('Mum\nZoë');
  await field(page, 'Search by name or number').fill('zoe');
  await textOf(page, '.contacts bdi').toBe('Zoë');
  await press(page, 'Edit Zoë');
  await field(form, 'Groups').fill('Food');
  await save(page, 'Contact');
  await groups().toEqual(['Food']);
  await textOf(page, '.contacts .badge').toBe('Food');
  await press(page, 'Delete Zoë');
  await groups().toEqual([]);
  await undo(page, 'Deleted Zoë');
  await groups().toEqual(['Food']);
});

test('of two tabs, the second cannot overwrite or undo over the first', async () => {
  const { api, page } = await setUp([], { view: 'people' });
  const other = await open(page.url());
  for (const tab of [page, other]) await press(tab, 'Edit Mum');
  await field(formOf(other, 'Contact'), 'Name').fill('Mother');
  await field(page, 'Groups').fill('Family\nUrgent');
  await save(page, 'Contact');
  await press(formOf(other, 'Contact'), 'Save');
  await textOf(other, '[role=alert]').toMatch(/changed elsewhere/);
  expect(await api.ok('GET', `${ALICE}/contacts/mum`)).toMatchObject({ name: 'Mum', groups: ['Family', 'Urgent'] });
  await press(other, 'Cancel');

  await press(other, 'Edit Mum');
  await field(formOf(other, 'Contact'), 'Name').fill('Mother');
  await save(other, 'Contact');
  await undo(page);
  await textOf(page, '[role=alert]').toMatch(/changed elsewhere/);
  expect(await api.ok('GET', `${ALICE}/contacts/mum`)).toMatchObject({ name: 'Mother', groups: ['Family', 'Urgent'] });
});

test('a recent caller is blocked, unblocked and added to the contacts', async () => {
  const { api, page } = await setUp(
    [{ name: 'blocked', strategy: 'reject', when: [{ numbers: ['2001'] }], enabled: false }],
    { view: 'calls' },
  );
  await api.ring({ from: STRANGER, name: 'Dentist' });
  await press(page, `Block ${STRANGER_SHOWN}`);
  await gets(api, STRANGER).toBe('rejected');
  await textOf(page, '.undo').toMatch(/^Blocked/);
  await press(page, `Unblock ${STRANGER_SHOWN}`);
  await gets(api, STRANGER).toBe('ringtone');
  await press(page, `Add to contacts ${STRANGER_SHOWN}`);
  await save(page, `Contact for ${STRANGER_SHOWN}`);
  await goTo(page, 'People');
  await textOf(page, '.contacts').toMatch(/Dentist.*\(202\) 555-0199/);
});

test('replacing the address book asks first', async () => {
  const { api, page } = await setUp([], { view: 'people' });
  await page.getByText('Import contacts').click();
  await field(page, 'File').setInputFiles(file('book.csv', 'Name,Phone\nAnn,2025550144\n'));
  await field(page, 'Replace the whole address book').check();
  await press(page, 'Import');
  await press(page.getByRole('alertdialog'), 'Cancel');
  expect((await api.send('GET', `${ALICE}/contacts/mum`)).status).toBe(200);
  await press(page, 'Import');
  await press(page, 'Replace them all');
  await textOf(page, '.contacts bdi').toBe('Ann');
  expect([
    await field(page, 'Replace the whole address book').isChecked(),
    await field(page, 'File').inputValue(),
  ]).toEqual([false, '']);
});

test('settings are saved and undone, but an undo never overwrites a later change', async () => {
  const { api, page } = await setUp([], { view: 'settings' });
  const form = formOf(page, 'Change the settings');
  await field(form, 'Name').fill('Desk');
  await press(form, 'Save');
  await textOf(page, 'header option').toBe('Desk (alice)');
  await undo(page);
  await textOf(page, 'header option').toBe('alice');

  await goTo(page, 'Rules');
  await press(page, 'Quiet for an hour');
  await textOf(page, '.undo').toMatch(/for an hour/);
  await api.ok('PUT', `${ALICE}/strategies/screening`);
  await undo(page);
  await textOf(page, '[role=alert]').toMatch(/cannot be undone any more/);
  await gets(api, STRANGER).toBe('vibrator with screening');
});

test('the quiet card names the switch when it is on beside a rule', async () => {
  const { api, page } = await setUp([{ name: 'Night', strategy: 'silent', unless: [{ groups: ['Family'] }] }]);
  await textOf(page, '#quiet-state').toMatch(/because of “Night”\.$/);
  await press(page, 'Go quiet');
  await gets(api, CALLER).toBe('vibrator');
  await textOf(page, '#quiet-state').toMatch(/because of “Night” and the quiet switch\.$/);
});

test('"Always ring" names a contact, and warns of screening only if a caller may meet it', async () => {
  const { api, page } = await setUp([]);
  await startJob(page, 'Stop robocalls');
  await save(page);
  await startJob(page, 'Always ring for someone');
  await press(page, 'Add Mum');
  const sentence = `Ring aloud for calls from Mum at ${MUM_SHOWN}, even when the phone is quiet.`;
  await textOf(page, '.review .sentence').toBe(sentence);
  await save(page);
  const SHOWN = '#quiet-summary li:last-child';
  await textOf(page, SHOWN).toBe(sentence);
  await gets(api, CALLER).toBe('ringtone');

  await api.ok('PATCH', `${ALICE}/strategies/Always ring`, { when: [{ numbers: [CALLER, STRANGER] }] });
  await textOf(page, SHOWN).toMatch(/Mum at .* or \(202\) 555-0199.*may still be screened by “Robocalls”/);
  await api.ok('PATCH', `${ALICE}/strategies/Robocalls`, { unless: [{ numbers: [STRANGER] }] });
  await gets(api, CALLER).toBe('ringtone with screening');
  await page.reload();
  await textOf(page, SHOWN).toMatch(/Mum at .*may still be screened/);
  await api.ok('PATCH', `${ALICE}/strategies/Always ring`, { when: [{ numbers: [STRANGER] }] });
  await textOf(page, SHOWN).toBe(`Ring aloud for calls from ${STRANGER_SHOWN}, even when the phone is quiet.`);
});
