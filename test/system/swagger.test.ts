import { expect, test } from 'vitest';
import { authorize, tryOut, useBrowser } from '../support/browser.js';
import { daily, startFeed } from '../support/calendars.js';
import { ALICE, OFFICE, TOKEN, US } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { ROOT } from '../support/process.js';

const open = useBrowser();

test('after Authorize, every example succeeds from the top of the page down', { timeout: 300_000 }, async () => {
  const api = await startCommand({ token: TOKEN, args: ['--allow-feed-host', '127.0.0.1'] });
  const feed = await startFeed(daily(17));
  const page = await open(`${api.url}/docs`);
  await authorize(page, TOKEN);

  const { paths } = await api.ok('GET', '/openapi.json');
  const blocks = await page.locator('.opblock').all();
  expect(blocks).toHaveLength(Object.values(paths).flatMap(Object.keys).length);
  const texts = {};
  for (const block of blocks) {
    const id = await block.getAttribute('id');
    // Only a feed can be refreshed, and no example can bring a server for one.
    if (id.includes('refreshCalendar'))
      await api.ok('PUT', `${id.endsWith('InPolicy') ? OFFICE : ALICE}/calendars/work`, { url: feed.url });
    const { status, text } = await tryOut(block);
    expect(status, `${id}: ${text}`).toBeLessThan(300);
    texts[id] = text;
  }
  expect(Object.keys(texts).slice(0, 3).join()).toMatch(/putPhone.*toggleQuiet.*advertise$/);
  expect(Object.values(texts)[2]).toContain('"announcement": "vibrator"');
});

test('contacts import from the file picker', async () => {
  const api = await startCommand();
  await api.ok('PUT', ALICE, US);
  const block = (await open(`${api.url}/docs`)).locator('#operations-Contacts-importContacts');
  await tryOut(block, async () => {
    await block.getByLabel('Request content type').selectOption('application/octet-stream');
    await block.locator('input[type=file]').setInputFiles(`${ROOT}test/fixtures/outlook.vcf`);
  });
  expect((await api.ok('GET', `${ALICE}/contacts`)).contacts).toMatchObject([{ name: 'Šime O’Neil' }]);
});
