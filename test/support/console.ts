import { expect } from 'vitest';
import { testApp } from './app.js';
import { ALICE, CALLER, US } from './client.js';

export const STRANGER = '+12025550199';
/** CALLER and STRANGER, as the page writes them for a phone in the US. */
export const [MUM_SHOWN, STRANGER_SHOWN] = ['(202) 555-0143', '(202) 555-0199'];
// 8 January 2030 is a Tuesday.
export const AT_NIGHT = '2030-01-08T03:00';
export const AT_NOON = '2030-01-08T12:00';

const PATIENT = { timeout: 30_000 };

export const eventually = (read) => expect.poll(read, PATIENT);
export const textOf = (page, selector) =>
  eventually(async () => (await page.locator(selector).allTextContents()).join('\n'));
export const field = (within, label) => within.getByLabel(label, { exact: true });
export const press = (within, name) => within.getByRole('button', { name, exact: true }).click();
export const formOf = (page, name) => page.getByRole('form', { name, exact: true });
export const boxOf = (page, name) => page.getByRole('group', { name, exact: true });
export const choose = (within, label, words) => field(within, label).selectOption({ label: words });
export const undo = (page, done = '') => page.getByRole('button', { name: `Undo ${done}` }).click();
export const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

export async function goTo(page, view) {
  const link = page.getByRole('navigation').getByRole('link', { name: view });
  await link.click();
  await link.and(page.locator('[aria-current]')).waitFor();
}

export async function startJob(page, title) {
  const opener = page.getByRole('button', { name: 'Add a rule' });
  if ((await opener.getAttribute('aria-expanded')) !== 'true') await opener.click();
  await page.getByRole('button', { name: new RegExp(`^${title}`) }).click();
}

/** Presses Save, and waits until the form has closed. */
export async function save(page, name = 'Rule') {
  await press(formOf(page, name), 'Save');
  await formOf(page, name).waitFor({ state: 'detached' });
}

export const rulesOf = async (api, owner = ALICE) => (await api.ok('GET', owner)).strategies;

/** What a caller would get from Alice's phone, now or at a time on its clock. */
export const gets = (api, from, at?) =>
  eventually(async () => (await api.ok('POST', `${ALICE}/preview`, { from, at })).announcement);

/** The service on loopback, in this process, which starts faster than the command. Its clock is the browser's. */
export async function startService(options?) {
  const api = await testApp({ clock: Date.now, ...options });
  return { ...api, url: await api.serve() };
}

/** The console on a phone that has these rules, and Mum in its family. */
export async function openConsole(open, strategies, { table, view, ...options } = {}) {
  const api = await startService({ strategies: table });
  await api.ok('PUT', ALICE, { ...US, strategies });
  await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: [CALLER], groups: ['Family'] });
  return { api, page: await open(view ? `${api.url}/#alice:${view}` : api.url, options) };
}
