// SIPp callers → Asterisk with docs/asterisk/ringstack.conf → SIPp phones and a trunk. Each has an address of its own.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CALLER, TOKEN, US } from '../client.js';
import { CLI, launch, ROOT, serve } from '../process.js';
import { messagesIn } from '../sip.js';
import { giveCues } from './cues.js';
import { answers, dials } from './scenarios.js';
import { startAsterisk, until } from './server.js';

export const ADDRESSES = {
  carrier: '127.0.0.3',
  stranger: '127.0.0.4',
  trunk: '127.0.0.5',
  elsewhere: '127.0.0.6',
  believed: '127.0.0.7',
  study: '127.0.0.8',
  101: '127.0.0.11',
  102: '127.0.0.12',
  // This phone has no mailbox.
  103: '127.0.0.13',
};
const CALLED = ['101', '102', '103', 'trunk', 'elsewhere'];
export const BOB = `"Bob" <sip:${CALLER}@carrier.example>`;

export const PJSIP_BASE = `[udp]
type=transport
protocol=udp
bind=127.0.0.1:5060
[common](!)
type=endpoint
context=from-outside
allow=!all,alaw,ulaw
direct_media=no
`;

export const endpoint = (name, address, ...settings) => `
[${name}](common)
aors=${name}
${settings.join('\n')}
[${name}]
type=aor
contact=sip:${name}@${address}:5060
[${name}]
type=identify
endpoint=${name}
match=${address}`;

const PJSIP = `${PJSIP_BASE}
${endpoint('carrier', ADDRESSES.carrier, 'set_var=RINGSTACK_TRUSTED=1')}
${endpoint('stranger', ADDRESSES.stranger)}
${endpoint('trunk', ADDRESSES.trunk, 'outbound_auth=trunk')}
${['101', '102', '103'].map((id) => endpoint(id, ADDRESSES[id], 'context=internal')).join('')}
[trunk]
type=auth
username=trunk-user
password=trunk-password
[104](common)
aors=104
[104]
type=aor
max_contacts=1
[no-login](common)
context=internal`;

// The pattern of the phones is careless on purpose: it passes on whatever follows a 1.
const DIALPLAN = `[phones]
exten => _1.,1,Gosub(ringstack,s,1(\${EXTEN}))
[from-outside]
include => phones
exten => +12025550101,1,Goto(phones,101,1)
[internal]
include => ringstack-codes
include => phones
include => outbound
[outbound]
include => ringstack-codes
exten => _1XX,1,Goto(phones,\${EXTEN},1)
exten => _[+#]X.,1,Dial(PJSIP/\${EXTEN}@trunk)`;

let runs = 0;

/** Starts SIPp, and resolves once it listens. */
export async function startSipp(folder, address, port, scenario, args = []) {
  const file = join(folder, `sipp-${++runs}`);
  writeFileSync(`${file}.xml`, `<?xml version="1.0" encoding="UTF-8"?>\n<scenario name="test">${scenario}</scenario>`);
  const places = ['-i', address, '-mi', address, '-ci', address, '-p', port, '-cp', port + 100, '-mp', port * 2];
  const options = ['-sf', `${file}.xml`, '-nostdin', '-trace_msg', '-message_file', `${file}.log`, ...args];
  const running = launch('sipp', [...places, ...options].map(String), { cwd: folder });
  const hex = (number, digits) => Number(number).toString(16).toUpperCase().padStart(digits, '0');
  const bytes = address.split('.').reverse();
  const socket = `${bytes.map((byte) => hex(byte, 2)).join('')}:${hex(port, 4)}`;
  await until(() => running.child.exitCode !== null || readFileSync('/proc/net/udp', 'utf8').includes(socket));
  return { ...running, address, port, log: `${file}.log`, received: () => messagesIn(`${file}.log`) };
}

/**
 * Ringstack and Asterisk, for all the tests of a file. `pjsip` and `extensions` are added to the lab's own.
 * `files` are other config files, and `without` names modules to leave out.
 * `configs` is the folder that `asterisk/ringstack.conf` is taken from.
 * `wholeConfig` takes Ringstack's `url` and `key`, and gives `pjsip` and `extensions` in place of the lab's own.
 */
export async function startLab({
  pjsip = '',
  extensions = '',
  globals = {},
  configs = 'docs',
  files = {},
  without = [],
  wholeConfig = undefined,
} = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'ringstack-pbx-'));
  const api = await serve([CLI, '--port', '0', '--database', join(folder, 'test.db')], { token: TOKEN });
  const { token: key } = await api.ok('POST', '/v1/keys', { role: 'pbx' });
  const settings = {
    RINGSTACK_URL: api.url,
    RINGSTACK_KEY: key,
    RINGSTACK_FORWARD_CONTEXT: 'outbound',
    RINGSTACK_URI_ENDPOINT: 'no-login',
    ...globals,
  };
  const assignments = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  const include = `#include ${ROOT}${configs}/asterisk/ringstack.conf`;
  const whole = wholeConfig?.({ url: api.url, key });
  const config = {
    pjsip: whole ? PJSIP_BASE + whole.pjsip : `${PJSIP}\n${pjsip}`,
    extensions: whole?.extensions ?? ['[globals]', ...assignments, include, DIALPLAN, extensions].join('\n'),
  };
  const asterisk = await startAsterisk(folder, { ...config, ...files }, without).catch(async (error) => {
    await api.stop('SIGKILL');
    throw error;
  });

  /** Makes a phone anew, with these rules and no history. */
  async function phone(id, strategies = [], others = {}) {
    const path = `/v1/phones/${id}`;
    await api.send('DELETE', path);
    await api.ok('PUT', path, { ...US, strategies, ...others });
    const calls = async () => (await api.ok('GET', `${path}/calls`)).calls;
    return { path, calls, endings: async () => (await calls()).map(({ disposition }) => disposition).reverse() };
  }

  async function play(address, port, scenario, args?) {
    const logged = asterisk.log().length;
    const sipp = await startSipp(folder, address, port, scenario, args);
    giveCues(sipp, scenario, () => asterisk.log().slice(logged));
    return sipp;
  }

  /** Starts a caller, who dials from the address of the endpoint `as`. */
  function dial(number, { as = 'carrier', from = BOB, via = '127.0.0.1:5060', port = 5070, ...options } = {}) {
    const scenario = dials(`sip:${number}@${via}`, { from, ...options });
    return play(ADDRESSES[as], port, scenario, ['-m', 1, '-r', 1_000, '-timeout', '90s', via]);
  }

  const whenIdle = () => until(async () => /^0 active channels/m.test(await asterisk.cli('core show channels count')));

  /** Runs `work` while every phone and the trunk answer, or do as `sides` say. Gives the INVITEs that each got. */
  async function withSides(sides, work) {
    const start = (name) => play(ADDRESSES[name], 5060, sides[name] ?? answers());
    const called = await Promise.all(
      CALLED.filter((name) => sides[name] !== null).map(async (name) => [name, await start(name)]),
    );
    const logged = asterisk.log().length;
    try {
      await work(Object.fromEntries(called));
      await whenIdle();
    } finally {
      await Promise.all(called.map(([, side]) => side.stop('SIGKILL')));
    }
    const invitesOf = (side) => side.received().filter(({ line }) => line.startsWith('INVITE'));
    const invites = Object.fromEntries(called.map(([name, side]) => [name, invitesOf(side)]));
    const log = asterisk.log().slice(logged);
    return {
      invites,
      reached: CALLED.filter((name) => invites[name]?.length > 0),
      mailbox: /VoiceMail\("[^"]*", "([\w@]+)/.exec(log)?.[1],
      /** The prompts that were played, in order. */
      heard: [...log.matchAll(/Playing '(.*?)\.\w+'/g)].map(([, name]) => name),
      /** The warnings and errors, but for the one that an old Asterisk is known to give. */
      problems: [...log.matchAll(/ (?:WARNING|ERROR)\[.*? \S+: (.*)/g)]
        .map(([, text]) => text)
        .filter((text) => text !== 'Could not find application (PJSIPHangup)'),
      log,
    };
  }

  /** Places one call to its end. */
  async function call(number, { sides = {}, ...options } = {}) {
    let replies = [];
    const seen = await withSides(sides, async () => {
      const caller = await dial(number, options);
      if ((await caller.exited) !== 0)
        throw new Error(`${caller.output().slice(-1_500)}\n${asterisk.log().slice(-3_000)}`);
      replies = caller.received();
    });
    const final = replies.find(({ line, all }) => /^SIP\/2.0 [2-6]/.test(line) && /INVITE/.test(all('CSeq')));
    return { ...seen, replies, status: Number(final.line.split(' ')[1]) };
  }

  /** Runs `work` with other settings under [globals]. */
  async function withGlobals(others, work) {
    const set = async (values) => {
      for (const name of Object.keys(others)) await asterisk.cli(`dialplan set global ${name} "${values[name] ?? ''}"`);
    };
    await set(others);
    return work().finally(() => set(settings));
  }

  async function stop() {
    await Promise.all([asterisk.stop(), api.stop('SIGKILL')]);
    rmSync(folder, { recursive: true, force: true });
  }
  return { folder, api, key, asterisk, phone, dial, call, withSides, withGlobals, stop };
}
