// What the page says is true, and no slip changes more than was meant.
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { ALICE, CALLER, OFFICE, US } from '../support/client.js';
import {
  choose,
  eventually,
  field,
  formOf,
  gets,
  goTo,
  openConsole,
  press,
  STRANGER,
  STRANGER_SHOWN,
  save,
  startService,
  textOf,
} from '../support/console.js';
import { range } from '../support/range.js';

const open = useBrowser();
const setUp = openConsole.bind(null, open);

test("a call that a policy or a hidden number's rule blocked says where to unblock it", async () => {
  const { api, page } = await setUp([{ name: 'hidden', strategy: 'reject', when: [{ anonymous: true }] }], {
    view: 'calls',
  });
  await api.ok('PUT', OFFICE, {
    strategies: [{ name: 'premium', strategy: 'reject', when: [{ prefixes: ['+1202'] }] }],
  });
  await api.ok('PATCH', ALICE, { policies: ['office'] });
  await api.ring({ from: STRANGER });
  await api.ring({ from: null });
  await textOf(page, '#calls').toContain('To unblock, edit “hidden”.');
  await textOf(page, '#calls').toContain('To unblock, an admin has to change “premium” of the policy office.');
});

test('a call that quiet mode turned away offers no exception to it', async () => {
  const { api, page } = await setUp([]);
  await api.ok('PUT', `${ALICE}/quiet`, { enabled: true, strategy: 'reject' });
  await textOf(page, '#announcement').toBe('Blocked');
  await api.ring({ from: STRANGER });
  await goTo(page, 'Calls');
  await textOf(page, '#calls').toMatch(/Because of the quiet switch\. BlockAdd to contacts/);
});

test('Block says so if a higher rule still lets the caller ring, even if only on some days', async () => {
  const { api, page } = await setUp(
    [{ name: 'vip', strategy: 'ringtone', priority: 95, during: [{ days: ['sun'] }] }],
    { view: 'calls' },
  );
  await api.ring({ from: STRANGER });
  await press(page, `Block ${STRANGER_SHOWN}`);
  await textOf(page, '.undo').toMatch(
    /^Saved, but a call from \(202\) \S+ (now|on Sun.*) would still get “Rings”\. Because of “vip”\./,
  );
});

test('a name is looked up, and one that is unknown or unclear is refused', async () => {
  const { api, page } = await setUp([{ strategy: 'silent', unless: [{ contact: true }] }]);
  for (const [id, name] of [
    ['a', 'Sam Hill'],
    ['b', 'Sam Dale'],
    ['c', 'Trinidad Taxi'],
  ])
    await api.ok('PUT', `${ALICE}/contacts/${id}`, { name, numbers: ['2001'] });
  const enter = async (label, text) => {
    await field(page, label).fill(text);
    await page.keyboard.press('Enter');
  };
  await press(page, 'Try a call');
  await page.getByText('For another caller').click();
  await enter('Caller', 'mum');
  await textOf(page, '#try-result').toMatch(/^Mum · \(202.*: Rings/);
  await enter('Caller', 'Dad');
  await textOf(page, '[role=alert]').toMatch(/No contact called “Dad”/);
  await textOf(page, '#try-result').toBe('');
  await enter('For caller', 'Sam');
  await textOf(page, '[role=alert]').toMatch(/Sam Hill .* or Sam Dale/);
  await enter('For caller', 'Mum');
  await textOf(page, '#legend li').toBe('Rings');
});

test('several times or conditions are a list, and a warning gives its own cause', async () => {
  const outside = [{ days: ['mon', 'tue', 'wed', 'thu', 'fri'], from: '09:00', to: '17:00' }, { days: ['sat'] }];
  const { page } = await setUp([
    { strategy: 'voicemail', outside, unless: [{ groups: ['Family'], repeat: {} }] },
    { strategy: 'reject', when: [{ numbers: [CALLER], anonymous: true }] },
  ]);
  await textOf(page, '#rules li.rule:last-child .parts :is(p, li)').toBe(
    [
      'Except at these times:',
      'Mon to Fri from 09:00 to 17:00',
      'On Sat',
      'Except these calls:',
      'Calls from the group “Family”, but only those from someone who called already in the last 15 minutes',
    ].join('\n'),
  );
  await textOf(page, '#rules .warning').toMatch(/changes nothing: no call can fit/);
});

test('a link to a missing phone opens no other, and nor does a phone that is deleted elsewhere', async () => {
  const { api, page } = await setUp([]);
  await api.ok('PUT', '/v1/phones/bob', US);
  const isShowingNone = async (id) => {
    await textOf(page, '#missing').toContain(`no phone “${id}”`);
    expect(await page.getByRole('switch').count()).toBe(0);
  };
  for (const id of ['carol', 'no%20id']) {
    await page.goto(`${api.url}/#${id}`);
    await isShowingNone(id);
  }
  await choose(page, 'Showing', 'bob');
  await textOf(page, '#announcement').toBe('Rings');
  await api.ok('DELETE', '/v1/phones/bob');
  await isShowingNone('bob');
});

test('commas part groups, unless such a group exists, and the groups that exist are offered', async () => {
  const { api, page } = await setUp([], { view: 'people' });
  await api.ok('PUT', `${ALICE}/contacts/shop`, { name: 'Shop', numbers: ['2001'], groups: ['Food, drink', 'Local'] });
  await press(page, 'Edit Mum');
  await page.getByRole('button', { name: 'Add Local as a group' }).waitFor();
  await field(page, 'Groups').fill('family, friends,club\nFood, drink');
  await press(page, 'Add Local as a group');
  await save(page, 'Contact');
  expect((await api.ok('GET', `${ALICE}/contacts/mum`)).groups).toEqual([
    'family',
    'friends',
    'club',
    'Food, drink',
    'Local',
  ]);
});

test('with eight windows open, the switch works, and every window follows', async () => {
  const { api, page } = await setUp([]);
  const windows = [page];
  for (const _ of range(7)) {
    await textOf(windows.at(-1), '#announcement').toBe('Rings');
    windows.push(await open(api.url, { beside: page }));
  }
  await windows[3].getByRole('switch', { name: 'Quiet mode' }).click();
  await gets(api, STRANGER).toBe('vibrator');
  await api.ring();
  for (const each of windows) {
    await textOf(each, '#announcement').toBe('Vibrates');
    await goTo(each, 'Calls');
    await textOf(each, '#calls bdi').toMatch(/Mum/);
  }
});

test('every country on offer has numbers, and a name with a space gives a phone of that name', async () => {
  const api = await startService();
  const page = await open(api.url);
  await field(page, 'Short name').fill('Anna Smith');
  const countries = await field(page, 'Country').locator('option').allTextContents();
  expect([
    countries.includes('Germany'),
    countries.filter((name) => /Pseudo|Eurozone|United Nations|Unknown/.test(name)),
  ]).toEqual([true, []]);
  await press(formOf(page, 'The new phone'), 'Create');
  await eventually(async () => (await api.ok('GET', '/v1/phones')).phones).toMatchObject([
    { id: 'anna-smith', name: 'Anna Smith' },
  ]);
});

test('the hours after an emergency call are told beside the switch', async () => {
  const { api, page } = await setUp(['silent']);
  await textOf(page, '#announcement').toBe('Silent');
  await api.ok('POST', `${ALICE}/outgoing`, { to: '911' });
  await textOf(page, '#emergency').toMatch(/every call rings aloud until .*\d\d:\d\d/);
  await textOf(page, '#announcement').toBe('Rings');
});

test('a rule that the switch can disable for good says so, and so does the switch', async () => {
  const { page } = await setUp([{ name: 'strangers', strategy: 'silent', unless: [{ contact: true }] }]);
  await press(page, 'Edit strangers');
  await field(page, 'Priority').fill('31');
  await textOf(page, '.review').toMatch(/counts as quiet mode/);
  await page.getByRole('switch', { name: 'Quiet mode' }).click();
  await textOf(page, '.undo').toMatch(/^Turned quiet off\. That has switched off “strangers” for good\./);
});

test('screening that is moved beneath its forward says so, and is not taken for quiet mode', async () => {
  const { page } = await setUp([
    { strategy: 'forward', options: { to: '2025550199' } },
    { strategy: 'screening', priority: 65, options: { forwards: true } },
  ]);
  await press(page, 'Edit screening');
  await field(page, 'Priority').fill('40');
  await textOf(page, '.review').toMatch(/priority above 60/);
  await textOf(page, '.review').not.toMatch(/quiet mode/);
});
