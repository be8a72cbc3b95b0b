// The service as other origins and proxies reach it.
import { expect, test } from 'vitest';
import { authorize, tryOut, useBrowser } from '../support/browser.js';
import { ALICE, bearer, CALLER, client, overHttp, TOKEN } from '../support/client.js';
import { startCommand } from '../support/command.js';
import { blocks, read } from '../support/docs.js';
import { listen, soon } from '../support/events.js';
import { startNginx } from '../support/nginx.js';
import { startSite } from '../support/site.js';

const open = useBrowser();

test.each([TOKEN, undefined])(
  'a page on an allowed origin uses the API, and no other does (token: %s)',
  async (token) => {
    const [allowed, other] = [await startSite(), await startSite()];
    const api = await startCommand({ token, args: ['--allow-origin', `https://app.example, ${allowed}/`] });
    await api.ok('PUT', ALICE);
    const [friend, stranger] = [await open(allowed, { mayReach: api.url }), await open(other, { mayReach: api.url })];
    const send = (page, method, tail, headers?) =>
      page.evaluate(
        ([url, init]) =>
          fetch(url, init).then(
            (reply) => `${reply.status} ${reply.headers.get('etag')}`,
            () => 'blocked',
          ),
        [api.url + ALICE + tail, { method, headers: { ...(token && bearer(token)), ...headers } }],
      );
    expect(await send(stranger, 'POST', '/quiet/toggle')).toBe('blocked');
    expect(await send(friend, 'PUT', '/strategies/silent', { 'if-match': '"1"' })).toBe('200 "2"');
    expect(await send(friend, 'PATCH', '', { 'if-match': '"1"' })).toBe('412 null');
    expect(await send(friend, 'GET', '', bearer('wrong'))).toBe(token ? '401 null' : '200 "2"');
  },
);

test('Swagger, the console and a large import work under a path of nginx', async () => {
  const api = await startCommand({ token: TOKEN });
  const url = await startNginx(api.url);
  for (const [address, status] of [
    ['/docs', 201],
    ['/docs/?from=mail', 200],
  ]) {
    const docs = await open(url + address);
    await authorize(docs, TOKEN);
    expect((await tryOut(docs.locator('.opblock').first())).status).toBe(status);
  }

  const page = await open(url);
  await page.getByLabel('Token', { exact: true }).fill(TOKEN);
  await page.keyboard.press('Enter');
  await page.getByRole('switch', { name: 'Quiet mode' }).click();
  await expect.poll(() => page.locator('#announcement').textContent()).toBe('Vibrates');
  expect(await page.getByRole('link', { name: /Swagger/ }).evaluate((link) => link.href)).toBe(`${url}/docs`);

  const card = `BEGIN:VCARD\nTEL:${CALLER}\nPHOTO:${'A'.repeat(60_000_000)}\nEND:VCARD\n`;
  expect((await client(overHttp(url), TOKEN).ok('POST', `${ALICE}/contacts/import`, card)).imported).toBe(1);
});

test('an open service behind nginx says to set a token', async () => {
  const reply = await fetch(`${await startNginx((await startCommand()).url)}/v1/phones`);
  expect([reply.status, (await reply.json()).detail]).toEqual([403, expect.stringMatching(/proxy.*RINGSTACK_TOKEN/)]);
});

test("events pass nginx as they happen, and reach the docs' client on another origin", async () => {
  const site = await startSite();
  const api = await startCommand({ token: TOKEN, args: ['--allow-origin', site] });
  await api.ok('PUT', ALICE);
  const url = await startNginx(api.url);
  const heard = await listen(`${url}${ALICE}/events`, TOKEN);
  const page = await open(site, { mayReach: url });
  const client = blocks(read('docs/events.md'), 'js')[0].replace('http://localhost:3000', url);
  await page.addScriptTag({
    type: 'module',
    content: `const token = '${TOKEN}'; const show = (event, data) => { document.title = event + ' ' + data.announcement; };\n${client}`,
  });
  await soon(() => page.title()).toBe('phone ringtone');
  await api.ok('POST', `${ALICE}/quiet/toggle`);
  await api.ring();
  await soon(async () => [await page.title(), heard.calls.length]).toEqual(['call vibrator', 1]);
});
