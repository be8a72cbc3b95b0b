// The steps of docs/asterisk.md, as they are written, on an Asterisk with two softphones that knows nothing of Ringstack.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { testApp } from '../../support/app.js';
import { PJSIP_BASE } from '../../support/asterisk/lab.js';
import { startAsterisk } from '../../support/asterisk/server.js';
import { PASSWORD, startBaresip } from '../../support/baresip.js';
import { TOKEN } from '../../support/client.js';
import { blocks, read } from '../../support/docs.js';
import { launch, ROOT } from '../../support/process.js';
import { scratch } from '../../support/scratch.js';

const softphone = (id) => `
[${id}](common)
context=internal
aors=${id}
auth=${id}
[${id}]
type=aor
max_contacts=1
[${id}]
type=auth
username=${id}
password=${PASSWORD}`;

test('the five minutes end in a silent night, and a day that rings', async () => {
  const folder = scratch();
  const asterisk = await startAsterisk(folder, {
    pjsip: PJSIP_BASE + softphone(101) + softphone(102),
    extensions: '[internal]\nexten => _1XX,1,Dial(PJSIP/\x24{EXTEN})',
  });
  onTestFinished(asterisk.stop);
  const place = { folder, addressOf: (user) => `sip:${user}@127.0.0.1` };
  const [sleeper, caller] = [await startBaresip(place, 101), await startBaresip(place, 102)];
  const api = await testApp({ token: TOKEN });
  await api.app.listen({ host: '127.0.0.1', port: 3_000 });

  async function run(script) {
    const ours = `asterisk() { ${asterisk.commandLine.join(' ')} "$@"; }\n${script.replaceAll('/etc/asterisk', folder)}`;
    const shell = launch('bash', ['-euo', 'pipefail', '-c', ours], { cwd: ROOT, env: { RINGSTACK_TOKEN: TOKEN } });
    expect(await shell.exited, shell.output()).toBe(0);
    return shell.output();
  }
  const steps = read('docs/asterisk.md').split(/^## /m)[1];
  const [phones, key, reload] = blocks(steps, 'sh');
  const [token] = /rsk_\S+/.exec(await run(phones + key));
  writeFileSync(join(folder, 'extensions.conf'), blocks(steps, 'ini')[0].replace('YOUR_KEY', token));
  await run(reload);

  const timesSaid = (phone, pattern) => phone.output().match(pattern)?.length ?? 0;
  async function alertAt(instant) {
    api.clock.set(instant);
    const calls = timesSaid(sleeper, /Incoming call/g);
    caller.command('dial 101');
    await expect.poll(() => timesSaid(sleeper, /Incoming call/g)).toBeGreaterThan(calls);
    sleeper.command('accept');
    await expect.poll(() => timesSaid(caller, /Call established/g)).toBe(calls + 1);
    caller.command('hangup');
    await expect.poll(() => asterisk.cli('core show channels count')).toMatch(/^0 active channels/m);
    return sleeper
      .output()
      .match(/(?<=^Alert-Info: )\S+/gm)
      .at(-1);
  }
  const atNight = await alertAt('2030-01-08T03:00-05:00');
  expect(steps).toContain(`\`Alert-Info: ${atNight}\``);
  expect([atNight, await alertAt('2030-01-08T07:00-05:00')]).toEqual([
    '<urn:alert:priority:low>;info=silent',
    '<urn:alert:priority:normal>',
  ]);

  sleeper.command('dial *78');
  await expect.poll(async () => (await api.ok('GET', '/v1/phones/101/quiet')).by).toEqual(['quiet']);
});
