import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { startFeed } from '../support/calendars.js';
import { TOKEN, US } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { blocks, read } from '../support/docs.js';
import { launchBash, ROOT } from '../support/process.js';
import { scratch } from '../support/scratch.js';

const PAGES = ['README.md', ...readdirSync(`${ROOT}docs`).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && blocks(read(page), 'console').length > 0,
);

// A reader may start at any page, or go through them all with one service.
test.each([...PAGES.map((page) => [[page]]), [PAGES]])(
  'the shell commands in %s print what is shown',
  async (files) => {
    const { url } = await startCommand();
    const lines = files
      .flatMap((file) => blocks(read(file), 'console'))
      .join('')
      .split('\n')
      .filter(Boolean);
    const script = lines.flatMap((line) =>
      line.startsWith('$ ') ? `${line.slice(2).replace('localhost:3000', url)}\necho` : [],
    );
    expect(script).not.toEqual([]);
    const shell = launchBash(['-euo', 'pipefail', '-c', script.join('\n')], { cwd: scratch() });
    expect([await shell.exited, ...shell.output().split('\n').filter(Boolean)]).toEqual([
      0,
      ...lines.filter((line) => !line.startsWith('$ ')),
    ]);
  },
);

test('the recipe for missed calls prints a line for each, as it happens', async () => {
  const api = await startCommand();
  const phone = '/v1/phones/home';
  await api.ok('PUT', phone);
  const recipe = read('docs/recipes.md').split('## Tell me about missed calls')[1];
  const script = blocks(recipe, 'sh')[0].replace('localhost:3000', api.url);
  const shell = launchBash(['-c', script], { detached: true });
  onTestFinished(() => process.kill(-shell.child.pid));

  let calls = 0;
  async function ends(disposition, call) {
    await api.ring({ ...call, callId: ++calls }, phone);
    await api.ok('POST', `${phone}/disposition`, { callId: calls, disposition });
  }
  // The stream is open once an anonymous call has come through it.
  await expect.poll(() => ends('missed', {}).then(shell.output), { interval: 500 }).toMatch(/^Missed: anonymous/);
  await ends('answered', { from: '2001' });
  await ends('failed-screening', { from: '2002' });
  await ends('voicemail', { from: '2003' });
  await ends('missed', { from: '2004', name: 'Bob "$(B)"' });
  await expect
    .poll(() =>
      shell
        .output()
        .split('\n')
        .filter((line) => line && !line.includes('anonymous')),
    )
    .toEqual(['Missed: 2002 (failed-screening)', 'Missed: 2003 (voicemail)', 'Missed: Bob "$(B)" (missed)']);
});

test('the recipes for cron keep a list and an address book up to date, and a failed download changes nothing', async () => {
  const api = await startCommand({ token: TOKEN });
  const [phone, policy] = ['/v1/phones/home', '/v1/policies/spam'];
  for (const path of [phone, policy]) await api.ok('PUT', path, US);
  const site = await startFeed('');
  const script = blocks(read('docs/contacts.md').split('## Keeping a book up to date')[1], 'sh')[0]
    .replaceAll('localhost:3000', api.url)
    .replace(/https:\/\/\w+\.example/g, `http://127.0.0.1:${site.port}`);
  const env = { RINGSTACK_TOKEN: TOKEN, NEXTCLOUD_LOGIN: 'ada:secret' };
  async function numbersAfter(answer) {
    site.answer = answer;
    await launchBash(['-c', script], { env, cwd: scratch() }).exited;
    const books = await Promise.all([policy, phone].map((path) => api.ok('GET', `${path}/contacts`)));
    return books.flatMap(({ contacts }) => contacts.flatMap(({ numbers }) => numbers));
  }
  const card = (number) => `BEGIN:VCARD\nFN:Bob\nTEL:${number}\nEND:VCARD\n`;
  const files =
    (listed, known) =>
    ({ url }, reply) =>
      reply.end(url.endsWith('?export') ? card(known) : listed);
  expect(await numbersAfter(files('2025550141', '2025550142'))).toEqual(['+12025550141', '+12025550142']);
  expect(site.requests.at(-1).headers.authorization).toBe(`Basic ${btoa(env.NEXTCLOUD_LOGIN)}`);
  const renewed = await numbersAfter(files('2025550143', '2025550144'));
  expect(renewed).toEqual(['+12025550143', '+12025550144']);

  for (const failure of [
    (_, reply) => reply.writeHead(503).end('2025550199'),
    (_, reply) => reply.writeHead(200, { 'content-length': 99 }).write('2025550199\n', () => reply.destroy()),
    '<!DOCTYPE html><title>Log in</title>\n2025550199',
    '503',
  ])
    expect(await numbersAfter(failure)).toEqual(renewed);
});
