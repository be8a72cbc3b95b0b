// The steps of docs/asterisk.md, as they are written, on an Asterisk with two softphones that knows nothing of Ringstack.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { ADDRESSES, endpoint, PJSIP_BASE, startSipp } from '../../support/asterisk/lab.js';
import { dials } from '../../support/asterisk/scenarios.js';
import { startAsterisk } from '../../support/asterisk/server.js';
import { PASSWORD, startBaresip } from '../../support/baresip.js';
import { TOKEN } from '../../support/client.js';
import { blocks, read } from '../../support/docs.js';
import { launchBash, ROOT } from '../../support/process.js';
import { scratch } from '../../support/scratch.js';

const softphone = (id) => `
[${id}](common)
context=internal
aors=${id}
auth=${id}
set_var=RINGSTACK_PHONE=home
[${id}]
type=aor
max_contacts=1
[${id}]
type=auth
username=${id}
password=${PASSWORD}`;

const SECTIONS = read('docs/asterisk.md').split(/^## /m);
const section = (title) => SECTIONS.find((text) => text.startsWith(title));

const MUM = '2025550177';
const STRANGER = '2025550143';
const SURGERY = '2025550155';

test('the guide gives a night in which only family makes a softphone ring, and its next steps work', async () => {
  const steps = section('A silent night');
  const [line, key, reload, toggle] = blocks(steps, 'sh');
  const [globals, household] = blocks(steps, 'ini');
  const folder = scratch();
  const asterisk = await startAsterisk(folder, {
    pjsip:
      PJSIP_BASE + softphone(101) + softphone(102) + endpoint('carrier', ADDRESSES.carrier, 'context=from-carrier'),
    extensions: household.replace(/.*ringstack-filter.*\n/, ''),
  });
  onTestFinished(asterisk.stop);
  const place = { folder, addressOf: (user) => `sip:${user}@127.0.0.1` };
  const handsets = [await startBaresip(place, 101), await startBaresip(place, 102)];
  const api = await testApp({ token: TOKEN });
  await api.app.listen({ host: '127.0.0.1', port: 3_000 });

  async function run(script) {
    const ours = `asterisk() { ${asterisk.commandLine.join(' ')} "$@"; }\n${script.replaceAll('/etc/asterisk', folder)}`;
    const shell = launchBash(['-euo', 'pipefail', '-c', ours], { cwd: ROOT, env: { RINGSTACK_TOKEN: TOKEN } });
    expect(await shell.exited, shell.output()).toBe(0);
    return shell.output();
  }
  const [token] = /rsk_\S+/.exec(await run(line + key));
  async function load(dialplan) {
    const codes = '[internal]\ninclude => ringstack-codes';
    writeFileSync(join(folder, 'extensions.conf'), globals.replace('YOUR_KEY', token) + dialplan + codes);
    await run(reload);
  }
  await load(household);

  const callsSoFar = () => handsets.map((handset) => handset.output().match(/Incoming call/g)?.length ?? 0);
  /** Gives how many handsets have rung, or `voicemail`. The first one picks up once `awaited` of them ring. */
  async function call(from, instant, awaited = 2) {
    api.clock.set(instant);
    const [before, logged] = [callsSoFar(), asterisk.log().length];
    const ringing = () => callsSoFar().filter((count, index) => count > before[index]).length;
    const tookMessage = () => asterisk.log().includes("Playing 'vm-theperson", logged);
    const scenario = dials('sip:s@127.0.0.1', { from: `<sip:${from}@carrier.example>`, stays: 1_000 });
    const caller = await startSipp(folder, ADDRESSES.carrier, 5070, scenario, ['-m', 1, '-r', 1_000, '127.0.0.1:5060']);
    await expect.poll(() => ringing() >= awaited || tookMessage()).toBe(true);
    if (!tookMessage()) handsets[0].command('accept');
    await caller.exited;
    await expect.poll(() => asterisk.cli('core show channels count')).toMatch(/^0 active channels/m);
    return ringing() || 'voicemail';
  }
  const [NIGHT, DAY, NEXT_NIGHT] = ['2030-01-08T03:00-05:00', '2030-01-08T07:00-05:00', '2030-01-09T03:00-05:00'];
  expect([await call(STRANGER, NIGHT), await call(MUM, NIGHT), await call(STRANGER, DAY)]).toEqual(['voicemail', 2, 2]);

  const runLater = (script) => run(line.split('\n').slice(0, 2).concat(script).join('\n'));
  await runLater(toggle);
  expect([await call(STRANGER, DAY), await call(MUM, DAY)]).toEqual(['voicemail', 2]);
  handsets[1].command('dial *79');
  await expect.poll(async () => (await api.ok('GET', '/v1/phones/home/quiet')).enabled).toBe(false);
  await expect.poll(() => asterisk.cli('core show channels count')).toMatch(/^0 active channels/m);

  await api.ok('POST', '/v1/phones/home/outgoing', { to: SURGERY });
  expect(await call(SURGERY, NEXT_NIGHT)).toBe('voicemail');
  await runLater(blocks(section('Outgoing calls'), 'sh')[0]);
  expect([await call(SURGERY, NEXT_NIGHT), await call(STRANGER, NEXT_NIGHT)]).toEqual([2, 'voicemail']);

  // As the guide warns, a softphone gets the header for silence and rings all the same.
  const silently = section('Ringing silently');
  await load(blocks(silently, 'ini')[0]);
  await api.ok('PATCH', '/v1/phones/home/strategies/night', { strategy: 'silent' });
  expect(await call(STRANGER, NEXT_NIGHT)).toBe(2);
  expect(silently).toContain(`\`${handsets[0].output().match(/^Alert-Info: \S+/m)}\``);

  const bedroom = section('Handsets with rules of their own');
  await runLater(blocks(bedroom, 'sh')[0]);
  await load(blocks(bedroom, 'ini')[0]);
  expect([await call(STRANGER, NEXT_NIGHT, 1), await call(MUM, NEXT_NIGHT)]).toEqual([1, 2]);
  const { calls } = await api.ok('GET', '/v1/phones/102/calls');
  expect(calls.map(({ action }) => action)).toEqual(['ring', 'voicemail']);
});
