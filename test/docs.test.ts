// The docs' examples are run as they are written.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { Phone } from '../src/index.js';
import { testApp } from './support/app.js';
import { ALICE, US } from './support/client.js';
import { startCommand } from './support/command.js';
import { ROOT } from './support/process.js';
import { project } from './support/program.js';
import { scratch } from './support/scratch.js';

const read = (file) => readFileSync(ROOT + file, 'utf8');
const blocks = (text, language) =>
  [...text.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map((match) => match[1]);
const steady = (text) => text.replace(/"id":"[\da-f-]{36}"/, '"id":""').replace(/"at":"[^"]+"/, '"at":""');

// Replayed without curl, so that the tests need nothing but Node.
test.each(['README.md', 'docs/api.md', 'docs/sip.md'])(
  'the curl session in %s gives the output shown',
  async (file) => {
    const api = await startCommand();
    const steps = blocks(read(file), 'console').join('').split(/^\$ /m).slice(1);
    expect(steps).not.toEqual([]);
    for (const step of steps) {
      const [command, output] = step.split('\n');
      const [, method = 'POST', path, body, silent] =
        /^curl (?:-X (\w+) )?localhost:3000(\S+)(?: -d '([^']*)')?( -o \/dev\/null)?$/.exec(command);
      const { text } = await api.send(
        method,
        path,
        body,
        body && { 'content-type': 'application/x-www-form-urlencoded' },
      );
      expect(silent ? '' : steady(text)).toBe(steady(output));
    }
  },
);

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

const recipes = read('docs/strategies.md').split('## Recipes')[1].split('### ').slice(1);

test.each(recipes.map((recipe) => [recipe.split('\n')[0], recipe]))('recipe: %s', async (_, recipe) => {
  const api = await testApp();
  await api.ok('PUT', ALICE, { ...US, strategies: JSON.parse(`[${blocks(recipe, 'json')}]`) });
  await api.ok('PUT', `${ALICE}/contacts/mum`, { name: 'Mum', numbers: ['202 555 0177'], groups: ['family'] });
  expect.hasAssertions();
  for (const [, from, date, time, announcement] of recipe.matchAll(/^\| (.+?) +\| (\S+) (\d\d:\d\d) \| (.+?) +\|$/gm)) {
    api.clock.set(`${date}T${time}:00-05:00`);
    expect(await api.ring({ from }), `${from} at ${time}`).toBe(announcement);
  }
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
    for (const [link, path, anchor] of read(page).matchAll(/\]\((?!http)([^)#]+)(?:#([^)]+))?\)/g)) {
      const target = join(dirname(page), path);
      expect(existsSync(ROOT + target), `${page}: ${link}`).toBe(true);
      if (anchor)
        expect(read(target).toLowerCase(), `${page}: ${link}`).toContain(`# ${anchor.replaceAll('-', ' ')}\n`);
    }
  }
});
