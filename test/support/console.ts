import { expect } from 'vitest';
import { ALICE, CALLER, US } from './client.js';
import { startCommand } from './command.js';

export const textOf = (page, selector) =>
  expect.poll(async () => (await page.locator(selector).allTextContents()).join('\n'));

export async function openConsole(open, strategies, options?) {
  const api = await startCommand();
  await api.ok('PUT', ALICE, { ...US, strategies });
  await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: [CALLER], groups: ['Family'] });
  return { api, page: await open(api.url, options) };
}
