// The page as a whole: getting in, the keyboard, live updates, and how it looks.
import axe from 'axe-core';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { daily } from '../support/calendars.js';
import { ALICE, CALLER, OFFICE, TOKEN } from '../support/client.js';
import {
  choose,
  eventually,
  field,
  file,
  formOf,
  goTo,
  openConsole,
  press,
  rulesOf,
  STRANGER,
  startJob,
  startService,
  textOf,
} from '../support/console.js';

const open = useBrowser();
const setUp = openConsole.bind(null, open);
const MARKUP = '<img src=x onerror=alert(1)>';
const night = {
  name: 'night',
  strategy: 'silent',
  during: [{ days: ['mon', 'tue', 'wed', 'thu', 'fri'], from: '22:00', to: '07:00' }],
  unless: [{ groups: ['family'] }],
};
const focused = (page) => eventually(() => page.evaluate(() => document.activeElement.ariaLabel));

test('a newcomer creates a phone and switches quiet mode by keyboard', async () => {
  const api = await startService();
  const page = await open(api.url);
  await field(page, 'Short name').fill('電話');
  await page.keyboard.press('Enter');
  await textOf(page, '[role=alert]').toMatch(/Latin letter or a digit/);
  await field(page, 'Short name').fill('alice');
  await textOf(page, '[role=alert]').toBe('');
  await page.keyboard.press('Enter');
  await textOf(page, '#announcement').toBe('Rings');

  await page.keyboard.press('Space');
  await page.getByRole('switch', { name: 'Quiet mode', exact: true, checked: true }).waitFor();
  await textOf(page, '#announcement').toBe('Vibrates');
  await textOf(page, '.undo').toMatch(/Turned quiet on/);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await textOf(page, '#quiet-state').toMatch(/^On until .*\d\d:\d\d/);
  expect(await api.ok('GET', ALICE)).toMatchObject({
    region: 'DE',
    timeZone: 'Europe/Berlin',
    quiet: { until: expect.any(String) },
  });
});

test('the keyboard keeps its place as a rule is switched, edited, removed and brought back', async () => {
  const { api, page } = await setUp([night, 'screening']);
  await page.getByRole('switch', { name: 'screening' }).press('Space');
  await page.locator('[role=switch][aria-label=screening][aria-checked=false]:focus').waitFor();

  await page.getByRole('button', { name: 'Edit night' }).press('Enter');
  await formOf(page, 'Rule').locator('input:focus').waitFor();
  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowUp');
  await page.keyboard.press('Shift+Tab');
  await page.keyboard.press('Enter');
  await focused(page).toBe('Edit night');
  await textOf(page, '#rules').toContain('Vibrate for all calls, Mon to Fri from 22:00 to 07:00');
  const before = await rulesOf(api);

  await page.getByRole('button', { name: 'Remove night' }).press('Enter');
  await focused(page).toBe('Undo Removed “night”');
  expect(await rulesOf(api)).toMatchObject([{ name: 'screening', enabled: false }]);
  await page.keyboard.press('Enter');
  await eventually(() => rulesOf(api)).toEqual(before);
});

test("a tried call is shown on the rules, in the phone's zone, and leaves no history", async () => {
  const { api, page } = await setUp([night, 'screening']);
  await press(page, 'Try a call');
  await field(page, 'At (now if empty)').fill('2030-01-08T22:30');
  await press(page, 'Try');
  await textOf(page, '#try-result strong').toBe('Silent with screening');
  await textOf(page, '.step').toMatch(/it also applied\.\n.*it decided\.$/);
  await field(page, 'Caller').fill('202 555 0143');
  await page.keyboard.press('Enter');
  await textOf(page, '#try-result .note').toBe(
    'No rule stopped it from ringing. “screening” also applied. “night” makes an exception for this caller.',
  );
  expect((await api.ok('GET', `${ALICE}/calls`)).calls).toEqual([]);
  await api.ok('DELETE', `${ALICE}/strategies/night`);
  await textOf(page, '#try-result').toBe('');
});

test('the week shows each outcome with its own pattern, for a stranger or a chosen caller', async () => {
  const { page } = await setUp([{ ...night, during: [{ from: '18:00', to: '24:00' }] }]);
  await eventually(async () => (await page.locator('#legend li').allTextContents()).sort()).toEqual([
    'Rings',
    'Silent',
  ]);
  const patterns = await page
    .locator('.swatch')
    .evaluateAll((all) => all.map((each) => getComputedStyle(each).backgroundImage));
  expect(new Set(patterns).size).toBe(2);
  expect(await page.locator('.bar').count()).toBe(7);
  expect(await page.locator('.bar').last().locator('[title$=Silent]').getAttribute('style')).toBe(
    'left: 75%; right: 0%;',
  );
  await page.getByText('For another caller').click();
  await field(page, 'For caller').fill(CALLER);
  await page.keyboard.press('Enter');
  await textOf(page, '#legend li').toBe('Rings');
});

test("times are in the browser's style, and whole numbers in that of the phone's region", async () => {
  const when = [{ numbers: [CALLER, '+442079460000', '2001'] }, { prefixes: ['+1202555'] }];
  const { page } = await setUp([{ ...night, during: [{ from: '12:30', to: '24:00' }], when }], { locale: 'en-US' });
  await textOf(page, '#rules').toMatch(
    /12:30 PM to 12:00 AM.*\(202\) 555-0143, \+44 20 7946 0000 or 2001.*starting \+1202555/,
  );
  await press(page, 'Quiet for an hour');
  await textOf(page, '#quiet-state').toMatch(/\d\d:\d\d [AP]M\.$/);
  expect(await page.locator('main').textContent()).not.toMatch(/\d\d:\d\d(?! [AP]M)/);
});

test('a toggle and a call show as they happen, with no polling', async () => {
  const { api, page } = await setUp([]);
  await textOf(page, '#announcement').toBe('Rings');
  await goTo(page, 'Calls');
  await api.ring({ from: STRANGER });
  await textOf(page, '#calls').toMatch(/Rang/);
  await goTo(page, 'Rules');
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await api.ok('POST', `${ALICE}/quiet/toggle`);
  await textOf(page, '#announcement').toBe('Vibrates');
  await goTo(page, 'Calls');
  await api.ring();
  await textOf(page, '#calls').toMatch(/Mum.*Vibrated Because of the quiet switch/);
  api.app.server.closeAllConnections();
  await api.close();
  await page.getByText('Live updates have stopped').waitFor();
});

test('names stay text, and nothing overflows at 375 px', async () => {
  const { api, page } = await setUp([night, { name: MARKUP, strategy: 'reject' }], {
    viewport: { width: 375, height: 700 },
  });
  await api.ring({ from: STRANGER, name: MARKUP + 'w'.repeat(200) });
  await goTo(page, 'People');
  await page.getByText('Import contacts').click();
  await field(page, 'File').setInputFiles(file('book.csv', `Name,Phone\nAnn,2025550144\nBen,${MARKUP}\n`));
  await press(page, 'Import');
  await textOf(page, '[role=status]:has(strong)').toMatch(/^1 imported, 1 value to look at\.Line 3: .*<img/);
  await goTo(page, 'Calls');
  await textOf(page, '#calls').toMatch(/<img.*Blocked Because of “<img/);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  await goTo(page, 'Rules');
  await press(page, `Edit ${MARKUP}`);
  await textOf(page, '.review').toMatch(/No recent call would/);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);

  const policy = (await api.send('GET', '/')).headers['content-security-policy'];
  expect(policy.split(';')).toEqual(
    expect.arrayContaining(["default-src 'none'", "script-src 'self'", "style-src 'self'"]),
  );
});

test('each view has an address, and the bar stays in reach of a short first view', async () => {
  const rules = [night, 'screening', { name: 'blocked', strategy: 'reject', when: [{ numbers: [STRANGER] }] }];
  const { api, page } = await setUp(rules, { viewport: { width: 390, height: 700 } });
  await page.locator('#legend').waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThan(1_700);
  const { y, height } = await page.getByRole('navigation').boundingBox();
  expect(y + height).toBe(700);

  await press(page, 'Edit night');
  await field(page, 'Name').fill('sleep');
  for (const [view, first] of Object.entries({ Calls: /calls$/i, People: /^Contacts/, Settings: /^This phone/ })) {
    await goTo(page, view);
    await textOf(page, 'h2').toMatch(first);
    await textOf(await open(page.url()), 'h2').toMatch(first);
  }
  await page.goBack();
  await textOf(page, '[aria-current]').toBe('People');
  await goTo(page, 'Rules');
  expect([page.url(), await field(page, 'Name').inputValue()]).toEqual([`${api.url}/#alice`, 'sleep']);
});

test('it asks for a token, and a phone key finds its own phone and nothing of an admin', async () => {
  const api = await startService({ token: TOKEN });
  await api.ok('PUT', OFFICE, { strategies: [{ strategy: 'reject', when: [{ prefixes: ['+1900'] }] }] });
  for (const id of ['alice', 'bob']) await api.ok('PUT', `/v1/phones/${id}`, { policies: ['office'] });
  const { token } = await api.ok('POST', '/v1/keys', { role: 'phone', phone: 'bob' });
  const page = await open(api.url);
  const signIn = async (text) => {
    await field(page, 'Token').fill(text);
    await page.keyboard.press('Enter');
  };
  await page.locator('input[type=password]:focus').waitFor();
  await signIn('wrong');
  await textOf(page, '[role=alert]').toMatch(/wrong/);
  await signIn(token);
  await page.getByRole('switch', { name: 'Quiet mode' }).click();
  await eventually(async () => (await api.ok('GET', '/v1/phones/bob/quiet')).enabled).toBe(true);
  await textOf(page, '#rules').toMatch(/Policy: office/);
  await goTo(page, 'Settings');
  expect(await page.getByRole('button', { name: /New phone|New policy|Delete this/ }).count()).toBe(0);
  await textOf(page, '[role=alert]').toBe('');

  await press(page, 'Sign out');
  await signIn(TOKEN);
  await textOf(page, '#announcement').toBe('Rings');
  await choose(page, 'Showing', 'bob');
  await textOf(page, '#announcement').toBe('Vibrates');
});

test.each(['light', 'dark'])(
  'in %s mode at 390 px, with every form open, axe finds nothing and nothing overflows',
  async (colorScheme) => {
    const full = {
      ...night,
      outside: [
        { startDate: '12-24', endDate: '01-01' },
        { start: '2030-01-11T17:00', end: '2030-01-14T09:00' },
      ],
      unless: [{ repeat: {}, names: [''], verification: ['failed'], busy: true, numbers: ['2001'], groups: ['famly'] }],
    };
    const { api, page } = await setUp([full, 'screening', 'voicemail'], {
      colorScheme,
      viewport: { width: 390, height: 800 },
    });
    await api.ok('PUT', OFFICE, { strategies: ['no-answer'] });
    await api.ok('PUT', `${ALICE}/calendars/work`, daily(14));
    await api.ok('POST', `${ALICE}/contacts/import?group=blocked`, '2025550160');
    await api.ok('PATCH', ALICE, { policies: ['office'] });
    await api.ring({ from: STRANGER });
    await textOf(page, '#rules').toMatch(/Policy: office/);
    await page.evaluate(axe.source);
    const findings = async () =>
      (await page.evaluate('axe.run()')).violations.map(
        ({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`,
      );
    async function check(...buttons) {
      await page.locator('details').evaluateAll((all) => all.map((each) => each.setAttribute('open', '')));
      for (const name of buttons) await page.getByRole('button', { name }).first().click();
      expect(await findings()).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    }
    await press(page, 'Remove voicemail');
    await textOf(page, '.undo').toMatch(/Removed/);
    await press(page, 'Edit night');
    await textOf(page, '.review').toMatch(/famly.*which no contact is in/);
    await check('Add a rule');
    await check('Try a call', /^Try$/);
    await press(page, 'Cancel');
    await startJob(page, 'Quiet at night');
    await check();
    await goTo(page, 'Calls');
    await check('Add to contacts');
    await goTo(page, 'People');
    await page.getByText(/^Groups/).waitFor();
    await check('Add a contact', 'Remove the group Family', 'Search the list', 'Add a block list');
    await goTo(page, 'Settings');
    await field(page, 'office').waitFor();
    await check('Add a calendar', 'Delete this phone', 'New phone');
    const background = await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
    expect(Number(/\d+/.exec(background)) < 128).toBe(colorScheme === 'dark');

    await page.goto(`${api.url}/#policy/office`);
    await page.getByText('is a policy').waitFor();
    await startJob(page, 'Quiet in meetings');
    await check();
  },
);
