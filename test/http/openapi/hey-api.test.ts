import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '@hey-api/openapi-ts';
import { expect, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { daily } from '../../support/calendars.js';
import { TOKEN } from '../../support/client.js';
import { compileAndRun } from '../../support/program.js';
import { scratch } from '../../support/scratch.js';

/** The files of the client, by their paths. */
async function generate(document) {
  const path = join(scratch(), 'api');
  await createClient({
    input: document,
    output: { path, module: { extension: '.js' } },
    logs: { level: 'silent', file: false },
  });
  const names = readdirSync(path, { recursive: true }).filter((name) => name.endsWith('.ts'));
  return Object.fromEntries(names.map((name) => [`api/${name}`, readFileSync(join(path, name), 'utf8')]));
}

test("a client from hey-api does the README's example with a token, uploads and listens", {
  timeout: 120_000,
}, async () => {
  const api = await testApp({ token: TOKEN });
  const program = `import { client } from './api/client.gen.js';
    import { advertise, type EventData, events, listCalls, putCalendar, putPhone, toggleQuiet } from './api/index.js';
    client.setConfig({ baseUrl: '${await api.serve()}', auth: '${TOKEN}', throwOnError: true });
    const path = { id: 'kitchen' };
    const body = { region: 'US', timeZone: 'America/New_York', strategies: ['screening'] };
    console.log((await putPhone({ path, body })).data?.announcement);
    console.log((await toggleQuiet({ path })).data?.announcement);
    const { data: decision } = await advertise({ path, body: { from: '(202) 555-0143' } });
    console.log(decision?.trace.map(({ name, outcome }) => name + ' ' + outcome).join(', '));

    const { data: calendar } = await putCalendar({ path: { ...path, name: 'work' }, body: ${JSON.stringify(String(daily(17)))} });
    console.log(calendar?.next[0]?.start);
    await listCalls({ path, query: { disposition: 'missed' } });
    await listCalls({ path, query: { disposition: ['missed', 'voicemail'] } });

    const { stream } = await events({ path, query: { seconds: 1 } });
    for await (const event of stream as AsyncIterable<unknown> as AsyncIterable<EventData>)
      console.log('quiet' in event && event.quiet.enabled);`;
  const output = await compileAndRun({
    'program.ts': program,
    ...(await generate(await api.ok('GET', '/openapi.json'))),
  });
  expect(output.trim().split('\n')).toEqual([
    'ringtone with screening',
    'vibrator with screening',
    'screening wrapped, quiet answered',
    '2030-01-07T17:00:00.000Z',
    'true',
  ]);
});
