import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { ALICE, CALLER, TOKEN } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { openConsole, textOf } from '../support/console.js';

const open = useBrowser();
const MARKUP = '<img src=x onerror=alert(1)>';
const night = {
  name: 'night',
  strategy: 'silent',
  during: [{ days: ['mon', 'tue', 'wed', 'thu', 'fri'], from: '22:00', to: '07:00' }],
  unless: [{ groups: ['family'] }],
};

const setUp = openConsole.bind(null, open);

test('a newcomer creates a phone and switches quiet mode by keyboard', async () => {
  const api = await startCommand();
  const page = await open(api.url);
  await page.getByLabel('Id', { exact: true }).fill('al ice');
  await page.keyboard.press('Enter');
  await textOf(page, '#create [role=alert]').toMatch(/An id is 1 to 64/);
  await page.getByLabel('Id', { exact: true }).fill('alice');
  await page.keyboard.press('Enter');
  await textOf(page, '#announcement').toBe('ringtone');

  await page.keyboard.press('Space');
  await page.getByRole('switch', { name: 'Quiet mode', exact: true, checked: true }).waitFor();
  await textOf(page, '#announcement').toBe('vibrator');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await textOf(page, '#quiet-state').toMatch(/^until .*\d\d:\d\d/);
  expect(await api.ok('GET', ALICE)).toMatchObject({
    region: 'DE',
    timeZone: 'Europe/Berlin',
    quiet: { until: expect.any(String) },
  });
});

test('rules are added, read in plain words, switched and removed', async () => {
  const { api, page } = await setUp(['screening']);
  await page.getByText('Add a rule', { exact: true }).click();
  const form = page.locator('#rule-form');
  await form.locator('#strategy').selectOption('silent');
  await form.locator('#schedule').selectOption('during');
  for (const day of ['Sat', 'Sun']) await form.getByLabel(day).uncheck();
  await form.locator('#callers').selectOption('unless');
  await form.getByLabel('Groups').fill('family');
  await form.getByRole('button', { name: 'Add' }).click();
  await textOf(page, '#stack li > div').toMatch(/^screening\nsilent, Mon to Fri 22:00 to 07:00, unless family\n/);

  await page.getByRole('switch', { name: 'screening' }).press('Space');
  await page.locator('[role=switch][aria-label=screening][aria-checked=false]:focus').waitFor();
  await page.getByRole('button', { name: 'Remove silent' }).click();
  await expect
    .poll(async () => (await api.ok('GET', ALICE)).strategies)
    .toMatchObject([{ name: 'screening', enabled: false }]);

  await page.getByRole('button', { name: /^Undo/ }).press('Enter');
  await textOf(page, '#stack').toMatch(/silent, Mon to Fri 22:00 to 07:00, unless family/);
});

test("a tried call is drawn on the stack, in the phone's zone, and leaves no history", async () => {
  const { api, page } = await setUp([night, 'screening']);
  await page.getByLabel('At (now if empty)').fill('2030-01-08T22:30');
  await page.getByRole('button', { name: 'Try' }).click();
  await textOf(page, '#try-result strong').toBe('silent with screening');
  await textOf(page, '.step').toBe('built on the answer below\nanswered\nnot reached');
  await page.getByLabel('Caller', { exact: true }).fill('202 555 0143');
  await page.keyboard.press('Enter');
  await textOf(page, '.step').toBe('built on the answer below\nskipped: this caller is an exception\nanswered');
  expect((await api.ok('GET', `${ALICE}/calls`)).calls).toEqual([]);
});

test('the week shows each announcement with its own pattern, for a stranger or a chosen caller', async () => {
  const { page } = await setUp([{ ...night, during: [{ from: '18:00', to: '24:00' }] }]);
  await expect
    .poll(async () => (await page.locator('#legend li').allTextContents()).sort())
    .toEqual(['ringtone', 'silent']);
  const patterns = await page
    .locator('.swatch')
    .evaluateAll((all) => all.map((each) => getComputedStyle(each).backgroundImage));
  expect(new Set(patterns).size).toBe(2);
  expect(await page.locator('.bar').count()).toBe(7);
  expect(await page.locator('.bar').last().locator('[title$=silent]').getAttribute('style')).toBe(
    'left: 75%; right: 0%;',
  );
  await page.getByLabel('For caller').fill(CALLER);
  await page.keyboard.press('Enter');
  await textOf(page, '#legend li').toBe('ringtone');
});

test('names from callers and files stay text, and nothing overflows at 375 px', async () => {
  const { api, page } = await setUp([night, { name: MARKUP, strategy: 'reject' }], {
    viewport: { width: 375, height: 700 },
  });
  await api.ring({ from: '2025550199', name: MARKUP + 'w'.repeat(200) });
  const buffer = Buffer.from(`Name,Phone\nAnn,2025550144\nBen,${MARKUP}\n`);
  await page.getByText('Import a file').click();
  await page.getByLabel('File').setInputFiles({ name: 'book.csv', mimeType: 'text/csv', buffer });
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await textOf(page, '#report').toMatch(/^1 imported, 0 without a number, 1 skipped\.Line 3: .*<img/);
  await textOf(page, '#calls').toMatch(/<img.*rejected.*Why: .*answered/);
  await page.getByText('Add a rule', { exact: true }).click();
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});

test('it asks for a token, and a phone key finds its own phone', async () => {
  const api = await startCommand({ token: TOKEN });
  for (const id of ['alice', 'bob']) await api.ok('PUT', `/v1/phones/${id}`);
  const { token } = await api.ok('POST', '/v1/keys', { role: 'phone', phone: 'bob' });
  const page = await open(api.url);
  const signIn = async (text) => {
    await page.getByLabel('Token', { exact: true }).fill(text);
    await page.keyboard.press('Enter');
  };
  await signIn('wrong');
  await textOf(page, '#sign-in [role=alert]').toMatch(/wrong/);
  await signIn(token);
  await page.getByRole('switch', { name: 'Quiet mode' }).click();
  await expect.poll(async () => (await api.ok('GET', '/v1/phones/bob/quiet')).enabled).toBe(true);

  await page.getByRole('button', { name: 'Sign out' }).click();
  await signIn(TOKEN);
  await textOf(page, '#announcement').toBe('ringtone');
  await page.locator('#phones').selectOption('bob');
  await textOf(page, '#announcement').toBe('vibrator');
});
