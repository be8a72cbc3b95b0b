import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { ALICE, TOKEN, US } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { ROOT } from '../support/process.js';

const open = useBrowser();

async function tryOut(block, prepare = async () => {}) {
  await block.locator('.opblock-summary-control').click();
  await block.getByRole('button', { name: 'Try it out' }).click();
  await prepare();
  await block.getByRole('button', { name: 'Execute' }).click();
  const reply = block.locator('.live-responses-table tbody');
  const result = {
    status: Number.parseInt(await reply.locator('.response-col_status').innerText(), 10),
    text: await reply.innerText(),
  };
  await block.locator('.opblock-summary-control').click();
  return result;
}

test('after Authorize, every example succeeds from the top of the page down', async () => {
  const api = await startCommand({ token: TOKEN });
  const page = await open(`${api.url}/docs`);
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  await page.getByLabel('auth-bearer-value').fill(TOKEN);
  await page.getByRole('button', { name: 'Apply credentials' }).first().click();
  await page.getByRole('button', { name: 'Close', exact: true }).first().click();

  const { paths } = await api.ok('GET', '/openapi.json');
  const blocks = await page.locator('.opblock').all();
  expect(blocks).toHaveLength(Object.values(paths).flatMap(Object.keys).length);
  const texts = {};
  for (const block of blocks) {
    const id = await block.getAttribute('id');
    const { status, text } = await tryOut(block);
    expect(status, `${id}: ${text}`).toBeLessThan(300);
    texts[id] = text;
  }
  expect(texts['operations-Calls-advertise']).toContain('"announcement": "vibrator with screening"');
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
