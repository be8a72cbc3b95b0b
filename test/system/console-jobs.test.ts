import axe from 'axe-core';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { ALICE, OFFICE } from '../support/client.js';
import { openConsole, textOf } from '../support/console.js';

const setUp = openConsole.bind(null, useBrowser());
const STRANGER = '+12025550199';
const press = (within, name) => within.getByRole('button', { name, exact: true }).click();
const ruleOf = (api, name) => expect.poll(async () => (await api.send('GET', `${ALICE}/strategies/${name}`)).body);

test('a toggle and a call show as they happen, with no polling', async () => {
  const { api, page } = await setUp([]);
  await textOf(page, '#announcement').toBe('ringtone');
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await api.ok('POST', `${ALICE}/quiet/toggle`);
  await textOf(page, '#announcement').toBe('vibrator');
  await api.ring();
  await textOf(page, '#calls').toMatch(/Mum.*vibrator/);
  await api.stop();
  await page.getByText('Live updates have stopped').waitFor();
});

test('an edit keeps all that the form cannot show, and does not overwrite another', async () => {
  const { api, page } = await setUp([
    {
      name: 'odd',
      strategy: 'no-answer',
      options: { seconds: 30, to: '2001' },
      priority: 47,
      until: '2099-01-01T00:00:00Z',
      during: [{ from: '18:00', to: '24:00', startDate: '12-24', endDate: '01-02' }, { days: ['sun'] }],
      outside: [{ days: ['mon'] }],
      when: [
        { contact: false, verification: ['failed'] },
        { groups: ['a'] },
        { groups: ['Food, drink'] },
        { repeat: { minGapSeconds: 5 } },
      ],
      unless: [{ names: [''] }],
    },
  ]);
  const before = await api.ok('GET', `${ALICE}/strategies/odd`);
  const form = page.locator('#rule-form');
  await press(page, 'Edit odd');
  await textOf(page, '#rule-kept').toMatch(
    /Sun, outside Mon, only for non-contacts.*Food, drink, unless callers with no name, until/,
  );
  await form.getByLabel('Groups').fill('a, b');
  await form.locator('[name="option to"]').fill('');
  await press(form, 'Save');
  await ruleOf(api, 'odd').toEqual({
    ...before,
    options: { seconds: 30 },
    when: before.when.with(1, { groups: ['a', 'b'] }),
  });

  await page.locator('[id="Edit odd"]:focus').click();
  await api.ok('PATCH', `${ALICE}/strategies/odd`, { priority: 48 });
  await press(form, 'Save');
  await textOf(page, '[role=alert]').toMatch(/meanwhile|now at revision/);
});

test('the form offers names, patterns, a count of repeats, yearly dates and no-answer', async () => {
  const { api, page } = await setUp([]);
  await page.getByText('Add a rule', { exact: true }).click();
  const form = page.locator('#rule-form');
  for (const [id, value] of [
    ['#strategy', 'no-answer'],
    ['#schedule', 'during'],
    ['#callers', 'when'],
  ])
    await form.locator(id).selectOption(value);
  for (const box of ['All day', 'Every year', 'Repeat callers']) await form.getByLabel(box).check();
  const texts = {
    'First day': '2030-12-24',
    'Last day': '2031-01-02',
    'Earlier calls': '2',
    'Number patterns': '202 555 01??',
    'Caller names': '*survey*',
  };
  for (const [label, text] of Object.entries(texts)) await form.getByLabel(label).fill(text);
  await press(form, 'Add');
  await textOf(page, '#stack').toContain(
    'no answer in 20 s goes to voicemail, 24 Dec to 2 Jan every year, only for numbers like +120255501?? or the name “*survey*” or a caller with 2 other calls within 15 min',
  );
  expect((await api.ok('GET', `${ALICE}/strategies/no-answer`)).during).toEqual([
    { startDate: '12-24', endDate: '01-02' },
  ]);
});

test('a contact is added, found, put in a group, deleted and brought back', async () => {
  const { api, page } = await setUp([]);
  const form = page.locator('#contact-form');
  const groups = () =>
    expect.poll(async () => (await api.ok('POST', `${ALICE}/preview`, { from: STRANGER })).caller.groups);
  await page.getByText('Add a contact').click();
  await form.getByLabel('Name').fill('Zoë');
  await form.getByLabel('Numbers').fill('202 555 0199');
  await page.keyboard.press('Enter');
  await textOf(page, '#contacts bdi').toBe('Mum\nZoë');
  await page.getByLabel('Search by name or number').fill('zoe');
  await textOf(page, '#contacts bdi').toBe('Zoë');
  await press(page, 'Edit Zoë');
  await form.getByLabel('Groups').fill('family');
  await page.keyboard.press('Enter');
  await groups().toEqual(['family']);
  await press(page, 'Delete Zoë');
  await groups().toEqual([]);
  await press(page, 'Undo Deleted Zoë');
  await groups().toEqual(['family']);
});

test('a recent caller is blocked, unblocked and added to the contacts', async () => {
  const { api, page } = await setUp([
    { name: 'blocked', strategy: 'reject', when: [{ numbers: ['2001'] }], enabled: false },
  ]);
  await api.ring({ from: STRANGER, name: 'Dentist' });
  const gets = () => expect.poll(async () => (await api.ok('POST', `${ALICE}/preview`, { from: STRANGER })).action);
  await press(page, `Block ${STRANGER}`);
  await gets().toBe('reject');
  await press(page, `Unblock ${STRANGER}`);
  await gets().toBe('ring');
  await press(page, `Add to contacts ${STRANGER}`);
  await page.keyboard.press('Enter');
  await textOf(page, '#contacts').toMatch(/Dentist.*\+12025550199/);
});

test('"always ring for" rings through the switch and through a quiet schedule', async () => {
  const { api, page } = await setUp([{ name: 'night', strategy: 'silent', priority: 38, during: [{}] }]);
  const form = page.locator('#quiet-form');
  await page.getByText('How quiet').click();
  await form.getByLabel('The switch makes it').selectOption('silent');
  await form.getByLabel('Groups').fill('family');
  await press(form, 'Save');
  await textOf(page, '#quiet-summary').toBe('Silent; always rings for family');
  expect((await api.ok('GET', `${ALICE}/quiet`)).by).toEqual(['night']);
  await press(page, 'For an hour');
  await ruleOf(api, 'quiet').toMatchObject({ strategy: 'silent', enabled: true });
  expect([await api.ring(), await api.ring({ from: STRANGER })]).toEqual(['ringtone', 'silent']);
});

test("an admin chooses a policy, whose rules show in the stack as the policy's", async () => {
  const { api, page } = await setUp([{ name: 'screening', strategy: 'discreet' }]);
  await api.ok('PUT', OFFICE, { name: 'Office', strategies: ['screening'] });
  await page.getByText('Choose policies').click();
  await page.getByLabel('Office (office)').check();
  await press(page.locator('#policies'), 'Save');
  await textOf(page, '#stack li:first-child').toBe('screeningPolicy: Office');
  await press(page, 'Try');
  await textOf(page, '.step').toBe('built on the answer below\nanswered\nnot reached');
});

test.each(['light', 'dark'])(
  'in %s mode at 390 px, with every form open, axe finds nothing and nothing overflows',
  async (colorScheme) => {
    const rule = {
      name: 'night',
      strategy: 'silent',
      during: [{ from: '22:00', to: '07:00' }],
      unless: [{ repeat: {} }],
    };
    const { api, page } = await setUp([rule, 'screening', 'voicemail'], {
      colorScheme,
      viewport: { width: 390, height: 800 },
    });
    await api.ok('PUT', OFFICE, { strategies: ['no-answer'] });
    await api.ok('PATCH', ALICE, { policies: ['office'] });
    await api.ring({ from: STRANGER });
    await page.getByRole('button', { name: /^Block/ }).waitFor();
    for (const name of ['Remove voicemail', 'Edit night', 'Try', 'New phone']) await press(page, name);
    await page.locator('details').evaluateAll((all) => all.map((each) => each.setAttribute('open', '')));
    await page.getByLabel('office').waitFor();
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate('axe.run()');
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`)).toEqual([]);
    const [width, background] = await page.evaluate(() => [
      document.documentElement.scrollWidth,
      getComputedStyle(document.documentElement).backgroundColor,
    ]);
    expect([width, Number(/\d+/.exec(background)) < 128]).toEqual([390, colorScheme === 'dark']);
  },
);
