// The docs' examples are run as they are written.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { RECIPES } from '../src/http/examples.js';
import { Phone, Policy, readCalendar } from '../src/index.js';
import { testApp } from './support/app.js';
import { ics } from './support/calendars.js';
import { ALICE, bearer, TOKEN, US } from './support/client.js';
import { startCommand } from './support/command.js';
import { blocks, read } from './support/docs.js';
import { ROOT } from './support/process.js';
import { project } from './support/program.js';
import { scratch } from './support/scratch.js';

test("the README's library example gives what its comments say, also when bundled for a browser", async () => {
  const example = blocks(read('README.md'), 'js')[0].replace(/^(.*); \/\/ (.*)/gm, 'expect($1).toBe($2);');
  expect.assertions(8);
  new Function('Phone', 'expect', example.replace(/^import.*/, ''))(Phone, expect);

  const stdin = { contents: example.replace("'ringstack'", "'ringstack/core'"), resolveDir: project({}) };
  const { outputFiles } = await build({ stdin, bundle: true, platform: 'browser', write: false });
  // Only what any page has. One on plain HTTP lacks crypto.randomUUID.
  const getRandomValues = (array) => crypto.getRandomValues(array);
  runInNewContext(outputFiles[0].text, { expect, TextEncoder, structuredClone, crypto: { getRandomValues } });
});

test('the library example of a calendar runs', () => {
  const example = blocks(read('docs/calendars.md'), 'js')[0].replace(/^import.*/gm, '');
  const file = ics(`DTSTART:${new Date().toISOString().slice(0, 10)}T090000|DURATION:PT30M|RRULE:FREQ=DAILY`);
  const phone = new Function('Phone', 'readCalendar', 'readFileSync', `${example}; return phone;`)(
    Phone,
    readCalendar,
    () => file,
  );
  expect(phone.forecast().map(({ alert }) => alert)).toContain('silent');
});

test.each(['policies', 'library'])('the library example in %s.md gives what its comments say', (page) => {
  const example = blocks(read(`docs/${page}.md`), 'js')[0].replace(/^(.*); \/\/ (.*)/gm, 'expect($1).toBe($2);');
  expect.assertions(2);
  new Function('Phone', 'Policy', 'expect', example.replace(/^import.*/, ''))(Phone, Policy, expect);
});

const recipes = read('docs/recipes.md')
  .split(/^## /m)
  .slice(1)
  .filter((recipe) => recipe.includes('```json'));

test.each(recipes.map((recipe) => [recipe.split('\n')[0], recipe]))('recipe: %s', async (title, recipe) => {
  const api = await testApp();
  const strategies = blocks(recipe, 'json').map((rule) => JSON.parse(rule));
  expect(RECIPES[title], 'in Swagger').toEqual(strategies);
  await api.ok('PUT', ALICE, { ...US, strategies, quiet: recipe.includes('With quiet mode on') || undefined });
  await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: ['202 555 0177'], groups: ['family'] });
  const [, to] = /After you have called (.*):/.exec(recipe) ?? [];
  if (to) await api.ok('POST', `${ALICE}/outgoing`, { to });
  const calls = [...recipe.matchAll(/^\| (.+?) +\| (\S+) (\d\d:\d\d) \| (.+?) +\|$/gm)];
  expect(calls).not.toEqual([]);
  for (const [, from, date, time, announcement] of calls) {
    api.clock.set(`${date}T${time}:00-05:00`);
    expect(await api.ring({ from }), `${from} at ${time}`).toBe(announcement);
  }
});

test('the requests of the home automation recipes work with a phone key', async () => {
  const api = await testApp({ token: TOKEN });
  await api.ok('PUT', ALICE);
  const key = bearer((await api.ok('POST', '/v1/keys', { role: 'phone', phone: 'alice' })).token);
  const send = (method, url, body, type) =>
    api.ok(method.toUpperCase(), new URL(url).pathname, body, { ...key, 'content-type': type });
  const page = read('docs/home.md');

  const setting = (name) => new RegExp(`${name}: '?(.*?)'?\n`).exec(page)[1];
  const [, field] = /value_json\.(\w+)/.exec(setting('is_on_template'));
  // The recipes keep to what Home Assistant and Node-RED send by default.
  expect(page).not.toMatch(/method:|body_o/);
  for (const [body, isOn] of Object.entries({ ON: true, OFF: false, true: true, false: false })) {
    await send('post', setting('resource'), body, 'application/octet-stream');
    expect((await send('get', setting('resource')))[field]).toBe(isOn);
  }

  const row = (name) => new RegExp(`^\\| ${name}.*?\\| \`(.*?)\` +\\| \`(.*?)\``, 'm').exec(page).slice(1);
  const shortcut = (column) =>
    send(row('Method')[column], row('URL')[column], row('Request Body')[column], 'application/json');
  expect([await shortcut(0), await shortcut(1)]).toMatchObject([
    { announcement: 'vibrator', until: null },
    { announcement: 'vibrator', until: '2030-01-07T18:00:00.000Z' },
  ]);
});

test('the custom strategy in the architecture page loads and runs', async () => {
  const folder = join(scratch(), 'strategies');
  mkdirSync(folder);
  writeFileSync(join(folder, 'flash.mjs'), blocks(read('docs/architecture.md'), 'js')[0]);
  const api = await startCommand({ args: ['--strategies', folder] });
  expect((await api.ok('PUT', ALICE, { strategies: ['flash', 'discreet'] })).announcement).toBe(
    'vibrator with white flash',
  );
});

test('links lead to files and headings that exist', () => {
  const pages = [
    'README.md',
    ...readdirSync(`${ROOT}docs`)
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  for (const page of pages) {
    for (const [link, path, anchor] of read(page)
      .replace(/```.*?```/gs, '')
      .matchAll(/\]\((?!http)([^)#]*)(?:#([^)]+))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      expect(existsSync(ROOT + target), `${page}: ${link}`).toBe(true);
      const headings =
        anchor &&
        read(target)
          .toLowerCase()
          .match(/(?<=^#+ ).*/gm);
      if (anchor)
        expect(
          headings.map((each) => each.replace(/[^\w -]/g, '').replaceAll(' ', '-')),
          link,
        ).toContain(anchor);
    }
  }
});
