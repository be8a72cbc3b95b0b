import { expect, test } from 'vitest';
import { authorize, tryOut, useBrowser } from '../support/browser.js';
import { daily, startFeed } from '../support/calendars.js';
import { ALICE, OFFICE, TOKEN, US } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { ROOT } from '../support/process.js';

const open = useBrowser();

async function unfold(page) {
  await page.locator('.opblock').first().waitFor();
  const folded = page.locator('.opblock-tag[data-is-open=false] .expand-operation');
  for (let left = await folded.count(); left > 0; left--) {
    await folded.first().click();
    await expect.poll(() => folded.count()).toBe(left - 1);
  }
}

test('the page opens on two screens, with the rules after quiet mode, and a body comes before dryRun', async () => {
  const api = await startCommand();
  const page = await open(`${api.url}/docs`, { viewport: { width: 1280, height: 720 } });
  const idsOf = (selector, name) =>
    page.locator(selector).evaluateAll((all, key) => all.map((each) => each.getAttribute(key)), name);
  await page.locator('.opblock').first().waitFor();
  expect(await idsOf('.opblock-tag[data-is-open=true]', 'data-tag')).toEqual([
    'Start here',
    'Quiet mode',
    'Strategies',
  ]);
  expect((await idsOf('[id^=operations-Strategies]', 'id')).join()).toMatch(/^[^,]*activate,.*putStack$/);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThanOrEqual(2 * 720);

  await page.locator('.opblock-summary-control').first().click();
  const topOf = async (selector) => (await page.locator(selector).boundingBox()).y;
  const tops = await Promise.all(
    ['[data-param-name=id]', '.opblock-section-request-body', '[data-param-name=dryRun]'].map(topOf),
  );
  expect(tops).toEqual(tops.toSorted((a, b) => a - b));
});

test('after Authorize, every example succeeds from the top of the page down', { timeout: 300_000 }, async () => {
  const api = await startCommand({ token: TOKEN, args: ['--allow-feed-host', '127.0.0.1'] });
  const feed = await startFeed(daily(17));
  const page = await open(`${api.url}/docs`);
  await authorize(page, TOKEN);

  await unfold(page);

  const { paths } = await api.ok('GET', '/openapi.json');
  const blocks = await page.locator('.opblock').all();
  expect(blocks).toHaveLength(Object.values(paths).flatMap(Object.keys).length);
  const texts = {};
  for (const block of blocks) {
    const id = await block.getAttribute('id');
    if (id.includes('refreshCalendar')) {
      // Only a feed can be refreshed, and no example can bring a server for one. Its description says so.
      expect(await tryOut(block)).toMatchObject({ status: 409, text: expect.stringMatching(/uploaded file/) });
      await api.ok('PUT', `${id.endsWith('InPolicy') ? OFFICE : ALICE}/calendars/work`, { url: feed.url });
    }
    const { status, text } = await tryOut(block);
    expect(status, `${id}: ${text}`).toBeLessThan(300);
    texts[id] = text;
  }
  expect(Object.keys(texts).slice(0, 3).join()).toMatch(/putPhone.*toggleQuiet.*advertise$/);
  expect(Object.values(texts)[2]).toContain('"announcement": "vibrator"');
});

test('the token outlasts a reload, but neither Logout nor its tab', async () => {
  const api = await startCommand({ token: TOKEN });
  const page = await open(`${api.url}/docs`);
  const statusOn = async (each) => (await tryOut(each.locator('.opblock').first())).status;
  await authorize(page, TOKEN);
  await page.reload();
  expect(await statusOn(page)).toBe(201);
  expect(await statusOn(await open(`${api.url}/docs`, { beside: page }))).toBe(401);

  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  await page.getByRole('button', { name: 'Remove authorization' }).click();
  await page.goto('about:blank');
  await page.goto(`${api.url}/docs`);
  expect(await statusOn(page)).toBe(401);
});

test('an operation shows the sample of its reply, and that of an error only when asked', async () => {
  const page = await open(`${(await startCommand()).url}/docs`);
  const block = page.locator('.opblock', { hasText: 'Toggle quiet mode' });
  await block.locator('.opblock-summary-control').click();
  const samples = () => block.locator('.response .example:visible').allInnerTexts();
  await expect.poll(samples).toEqual([expect.stringContaining('"announcement"')]);
  await block.getByText('404: There is no such phone.').click();
  await expect.poll(samples).toEqual([expect.any(String), expect.stringContaining('"status": 404')]);
});

test('contacts import from the file picker', async () => {
  const api = await startCommand();
  await api.ok('PUT', ALICE, US);
  const page = await open(`${api.url}/docs`);
  await unfold(page);
  const block = page.locator('#operations-Contacts-importContacts');
  await tryOut(block, async () => {
    await block.getByLabel('Request content type').selectOption('application/octet-stream');
    await block.locator('input[type=file]').setInputFiles(`${ROOT}test/fixtures/outlook.vcf`);
  });
  expect((await api.ok('GET', `${ALICE}/contacts`)).contacts).toMatchObject([{ name: 'Šime O’Neil' }]);
});
