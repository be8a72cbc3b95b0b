import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

/** One Chromium for a test file. A page fails its test if a script throws, breaks the policy, or leaves the service. */
export function useBrowser() {
  let browser: Awaited<ReturnType<typeof chromium.launch>>;
  beforeAll(async () => {
    const executablePath = process.env.PATH.split(delimiter)
      .map((folder) => join(folder, 'chromium'))
      .find(existsSync);
    if (!executablePath) throw new Error('These tests need chromium on the PATH.');
    browser = await chromium.launch({ executablePath, args: ['--disable-background-networking', '--disable-quic'] });
  });
  afterAll(() => browser?.close());

  return async (url, { mayReach = url, beside, ...options } = {}) => {
    // A page beside another is a window of the same browser, and so shares its connections.
    const context =
      beside?.context() ?? (await browser.newContext({ timezoneId: 'Europe/Berlin', locale: 'en-GB', ...options }));
    const page = await context.newPage();
    const faults = [];
    page.setDefaultTimeout(15_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()));
    page.on(
      'request',
      (request) =>
        ![url, mayReach].some((each) => new URL(each).origin === new URL(request.url()).origin) &&
        faults.push(request.url()),
    );
    onTestFinished(async () => {
      await (beside ? page : context).close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** Runs one operation of the Swagger page. */
export async function tryOut(block, prepare = async () => {}) {
  await block.locator('.opblock-summary-control').click();
  await block.getByRole('button', { name: 'Try it out' }).click();
  await prepare();
  const execute = block.getByRole('button', { name: 'Execute' });
  const reply = block.locator('.live-responses-table tbody');
  await execute.waitFor();
  // An operation that has run before still shows that reply, which must not be taken for the new one.
  if ((await reply.count()) > 0) await block.getByRole('button', { name: 'Clear' }).click();
  await reply.waitFor({ state: 'detached' });
  await execute.click();
  const result = {
    status: Number.parseInt(await reply.locator('.response-col_status').innerText(), 10),
    text: await reply.innerText(),
  };
  await block.locator('.try-out__btn.cancel').click();
  await block.locator('.opblock-summary-control').click();
  return result;
}

export async function authorize(page, token) {
  await page.getByRole('button', { name: 'Authorize', exact: true }).click();
  await page.getByLabel('auth-bearer-value').fill(token);
  await page.getByRole('button', { name: 'Apply credentials' }).first().click();
  await page.getByRole('button', { name: 'Close', exact: true }).first().click();
}
