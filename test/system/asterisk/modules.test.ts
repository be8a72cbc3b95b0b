// What a missing module costs.
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startLab } from '../../support/asterisk/lab.js';
import { isConnected } from '../../support/asterisk/scenarios.js';
import { documentedModules } from '../../support/asterisk/server.js';
import { blocks, read } from '../../support/docs.js';
import { launchBash } from '../../support/process.js';

const EXTENSIONS = `[from-outside](+)
exten => 200,1,Gosub(ringstack-filter,s,1(101))
 same => n,Dial(PJSIP/101,\${RINGSTACK_SECONDS},\${RINGSTACK_DIAL_OPTIONS})
 same => n,Gosub(ringstack-unanswered,s,1)
exten => 911,1,Gosub(ringstack-outgoing,s,1(911,101))
 same => n,Dial(PJSIP/911@trunk)`;
const NEEDED_TO_ASK = [
  'func_callerid',
  'func_channel',
  'func_curl',
  'func_cut',
  'func_groupcount',
  'func_json',
  'func_logic',
];
/** Asterisk does not unload these, so they are tried in one that has never loaded them. */
const STAYS_LOADED = ['res_curl', 'res_pjsip_diversion', 'res_pjsip_header_funcs'];

let lab: Awaited<ReturnType<typeof startLab>>;
beforeAll(async () => {
  lab = await startLab({ extensions: EXTENSIONS });
});
afterAll(() => lab?.stop());

async function unload(name) {
  expect(await lab.asterisk.cli(`module unload ${name}.so`)).toContain('Unloaded');
  onTestFinished(() => lab.asterisk.cli(`module load ${name}.so`));
}

const [, ...optional] = documentedModules();

test.each(optional.flat().filter((name) => !STAYS_LOADED.includes(name)))('without %s, calls ring', async (name) => {
  await lab.phone('101');
  await unload(name);
  for (const number of ['200', '101']) {
    const { status, reached, problems } = await lab.call(number);
    expect([status, reached]).toEqual([200, ['101']]);
    if (NEEDED_TO_ASK.includes(name))
      expect(problems).toContainEqual(expect.stringMatching(/^Ringstack: .*(module|func_)/));
  }
  expect((await lab.call('911')).reached).toEqual(['trunk']);
});

test.each(['func_strings', 'func_uri'])("without %s, the user's own Dial still rings", async (name) => {
  await unload(name);
  const { reached, problems } = await lab.call('200');
  expect([reached, problems]).toEqual([
    ['101'],
    expect.arrayContaining([expect.stringMatching(`^Ringstack: .*${name}`)]),
  ]);
});

test.each(['app_read', 'func_rand'])('without %s, a call that was to be screened rings', async (name) => {
  await lab.phone('101', ['screening']);
  await unload(name);
  const { reached, problems } = await lab.call('101', { steps: [isConnected] });
  expect([reached, problems]).toEqual([['101'], expect.arrayContaining([expect.stringMatching(/unscreened/)])]);
});

test("the manual's check names what is missing, and nothing else", async () => {
  const check = blocks(read('docs/asterisk.md'), 'sh').find((block) => block.startsWith('for module'));
  await unload('app_exec');
  const shell = launchBash(['-c', `asterisk() { ${lab.asterisk.commandLine.join(' ')} "$@" 2>&1; }\n${check}`]);
  await shell.exited;
  expect(shell.output()).toBe('app_exec is missing\n');
});

test.each(STAYS_LOADED)('without %s from the start, calls ring', async (name) => {
  await lab.stop();
  // Without res_curl, func_curl cannot be loaded either.
  lab = await startLab({ extensions: EXTENSIONS, without: name === 'res_curl' ? [name, 'func_curl'] : [name] });
  await lab.phone('101', ['discreet']);
  for (const number of ['200', '101']) expect((await lab.call(number)).reached).toEqual(['101']);
});
