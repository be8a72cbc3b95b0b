// The view People: contacts, and apart from them the block lists.
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { ALICE, CALLER } from '../support/client.js';
import {
  field,
  file,
  gets,
  goTo,
  openConsole,
  press,
  rulesOf,
  STRANGER,
  startJob,
  textOf,
} from '../support/console.js';
import { card } from '../support/contact-files.js';
import { range } from '../support/range.js';

const setUp = openConsole.bind(null, useBrowser());
const spam = (from, count) =>
  range(count)
    .map((n) => `+1312555${1_000 + from + n}`)
    .join('\n');

async function sendList(page, opener, name, text) {
  await press(page, opener);
  await page.locator('input[type=file]:visible').setInputFiles(file(name, text));
  await press(page, 'Import the list');
}

test('a list of 500 is one row that can be searched, and leaves people in view', async () => {
  const { api, page } = await setUp([], { view: 'people' });
  await sendList(page, 'Add a block list', 'family.txt', `# From the regulator\n${spam(0, 500)}\n`);
  await textOf(page, '.undo').toMatch(/^Blocked the list/);
  await gets(api, '+13125551499').toBe('rejected');
  await gets(api, CALLER).toBe('ringtone');
  await textOf(page, '#block-lists li').toBe('blocked family 500 numbersSearchReplaceRemove');
  await textOf(page, '.contacts bdi').toBe('Mum');

  await press(page, 'Search the list blocked family');
  await field(page, 'Search in blocked family').fill('555 1234');
  await textOf(page, '#block-lists .contacts bdi').toBe('(312) 555-1234');
  await goTo(page, 'Rules');
  await startJob(page, 'Always ring for someone');
  await textOf(page, '.chips button').toBe('Add Mum');
});

test('a list is renewed and removed, and neither touches another list or what was blocked by hand', async () => {
  const { api, page } = await setUp([{ name: 'Block list', strategy: 'reject', when: [{ groups: ['blocked'] }] }], {
    view: 'people',
  });
  await api.ok('POST', `${ALICE}/contacts/import?group=blocked`, spam(0, 3));
  await api.ok('PUT', `${ALICE}/contacts/ex`, { name: 'Ex', numbers: [STRANGER], groups: ['blocked'] });
  await api.ok('PUT', `${ALICE}/contacts/contact-0123abcd`, { numbers: ['+1900*'], groups: ['blocked'] });
  await sendList(page, 'Add a block list', 'other.txt', spam(100, 1));
  await textOf(page, '.undo').toMatch(/^Blocked the list/);
  const expectBlocked = async (wanted) => {
    for (const [from, isBlocked] of Object.entries(wanted))
      await gets(api, from).toBe(isBlocked ? 'rejected' : 'ringtone');
  };
  const untouched = { [STRANGER]: true, '+19005550100': true, '+13125551100': true, [CALLER]: false };

  await sendList(page, 'Replace the list blocked', 'newer.txt', spam(1, 3));
  await press(page, 'Replace it');
  await textOf(page, '.undo').toMatch(/^Renewed/);
  await expectBlocked({ '+13125551000': false, '+13125551003': true, ...untouched });

  await sendList(page, 'Replace the list blocked', 'broken.txt', '<html>503</html>');
  await press(page, 'Replace it');
  await textOf(page, '[role=alert]').toMatch(/This is XML or HTML/);
  await expectBlocked({ '+13125551003': true });

  await press(page, 'Remove the list blocked');
  await press(page, 'Remove it');
  await expectBlocked({ '+13125551003': false, ...untouched });
  await textOf(page, '#block-lists bdi').toBe('blocked other');
  await textOf(page, '.contacts bdi').toBe('Ex\nMum');
  expect((await api.ok('GET', `${ALICE}/warnings`)).warnings).toEqual([]);
});

test('an address book is asked about before it is blocked', async () => {
  const { api, page } = await setUp([], { view: 'people' });
  await sendList(page, 'Add a block list', 'book.vcf', card('FN:Mum', `TEL:${CALLER}`));
  await textOf(page, '[role=alertdialog]').toMatch(/as an address book does/);
  await page.keyboard.press('Escape');
  await page.getByRole('alertdialog').waitFor({ state: 'detached' });
  expect(await rulesOf(api)).toEqual([]);

  await press(page, 'Import the list');
  await press(page, 'Block them all');
  await gets(api, CALLER).toBe('rejected');
  await api.ok('PATCH', `${ALICE}/strategies/Block list`, { enabled: false });
  await textOf(page, '#block-lists').toMatch(/No rule blocks this list now/);
});

test('a renewal keeps no number that was unblocked or unticked, and a removal leaves no rule behind', async () => {
  const rule = {
    name: 'Block list',
    strategy: 'reject',
    when: [{ groups: ['spam'] }],
    unless: [{ numbers: [STRANGER] }],
  };
  const { api, page } = await setUp([rule], { view: 'people' });
  async function renewAfter(named, prepare) {
    await api.ok('POST', `${ALICE}/contacts/import?group=spam`, spam(0, 2));
    await api.ok('POST', `${ALICE}/contacts/import?group=spam`, `Name,Phone\n${named}\n`);
    await page.reload();
    await sendList(page, 'Replace the list spam', 'newer.txt', spam(0, 1));
    await prepare(page.getByLabel(/^Keep blocking/));
    await press(page, 'Replace it');
    await textOf(page, '.undo').toMatch(/^Renewed/);
  }
  await renewAfter(`Unblocked,${STRANGER}`, (box) => box.check());
  await renewAfter('Acme,2025550160', (box) => box.uncheck());
  for (const from of [STRANGER, '2025550160']) await gets(api, from).toBe('ringtone');

  await api.ok('PATCH', `${ALICE}/strategies/Block list`, { enabled: false });
  await textOf(page, '#block-lists .warning').toMatch(/No rule/);
  await press(page, 'Remove the list spam');
  await press(page, 'Remove it');
  await textOf(page, '#block-lists li').toBe('');
  expect(await rulesOf(api)).toEqual([]);
});

test('named contacts stay a group of people though a rule rejects them, and a list may hold a few', async () => {
  const rule = { name: 'Away', strategy: 'reject', when: [{ groups: ['work', 'spam'] }], enabled: false };
  const { api, page } = await setUp([rule], { view: 'people' });
  await api.ok('PUT', `${ALICE}/contacts/sam`, { name: 'Sam Lee', numbers: ['2001'], groups: ['work'] });
  await api.ok('PUT', `${ALICE}/contacts/ex`, { name: 'Ex', numbers: [STRANGER], groups: ['spam'] });
  await api.ok('POST', `${ALICE}/contacts/import?group=spam`, spam(0, 3));
  await page.reload();
  await textOf(page, '#block-lists bdi').toBe('spam');
  await textOf(page, '#groups bdi').toBe('Family\nwork');

  await press(page, 'Remove the list spam');
  await textOf(page, '[role=alertdialog]').toMatch(/Contacts with a name stay, but lose this group/);
  await sendList(page, 'Replace the list spam', 'newer.txt', spam(0, 1));
  await textOf(page, '[role=alertdialog]').toMatch(/^Replace.*Contacts with a name stay, but lose this group/);

  await goTo(page, 'Rules');
  await startJob(page, 'Quiet at night');
  await textOf(page, '.ticks').toMatch(/The group “Family”\s*The group “work”\s*All my contacts/);
});

test('the heading of a sheet is not taken for a name, but a name beside the first number is', async () => {
  const { page } = await setUp([], { view: 'people' });
  await sendList(page, 'Add a block list', 'sheet.csv', `Phone\r\n${spam(0, 2)}\r\n`);
  await textOf(page, '.undo').toMatch(/^Blocked the list/);
  await sendList(page, 'Add a block list', 'book.csv', `Mum,${CALLER}\n`);
  await textOf(page, '[role=alertdialog]').toMatch(/as an address book does/);
});
