// Debian's stock Kamailio config, changed as docs/kamailio.md says, with a gateway, a voicemail server and a screener.
import { once } from 'node:events';
import { copyFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { PASSWORD } from './baresip.js';
import { BOB } from './chain.js';
import { TOKEN, US } from './client.js';
import { startCommand } from './command.js';
import { blocks, read } from './docs.js';
import { ROOT } from './process.js';
import { scratch } from './scratch.js';
import { freeUdpPort, KAMAILIO_ROOT, placeCall, register, startCallee, startKamailio } from './sip.js';

export const CARRIER = '127.0.0.3';
export const SCREENER_IP = '127.0.0.2';
const [SETTING_UP, EMERGENCY_ROUTE] = blocks(read('docs/kamailio.md'), 'diff');

/** Fails unless the text to replace is there exactly once, so that no step can miss without notice. */
function replaceOnce(text, before, after) {
  expect(text.split(before), before).toHaveLength(2);
  return text.replace(before, () => after);
}

function applyDiff(text, diff) {
  let changed = text;
  for (const hunk of diff.split(/^@@.*\n/m).filter(Boolean)) {
    const lines = hunk.trimEnd().split('\n');
    const without = (sign) => lines.filter((line) => line[0] !== sign).map((line) => `\n${line.slice(1)}`);
    changed = replaceOnce(changed, without('+').join(''), without('-').join(''));
  }
  return changed;
}

function acceptsTcp(port) {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** A database in text files, which stands in for MySQL. */
function writeDatabase(folder, port, aliases, subscribers) {
  const database = join(folder, 'database');
  cpSync(join(KAMAILIO_ROOT, 'usr/share/kamailio/dbtext/kamailio'), database, { recursive: true });
  const domain = `127.0.0.1\\:${port}`;
  const rows = Object.entries(aliases).map(([alias, user], id) => `${id + 1}:${alias}:${domain}:${user}:${domain}\n`);
  writeFileSync(join(database, 'dbaliases'), rows.join(''), { flag: 'a' });
  const accounts = subscribers.map((user, id) => `${id + 1}:${user}:127.0.0.1:${PASSWORD}:unused:unused\n`);
  writeFileSync(join(database, 'subscriber'), accounts.join(''), { flag: 'a' });
  return `text://${database}`;
}

/**
 * `switches` are the stock config's own, such as WITH_PSTN. `without` names defines of the documented steps to leave
 * out. `steps` is a diff to apply in place of those steps. `around` names servers that are running already.
 * `configs` is the folder that `kamailio/ringstack.cfg` is taken from.
 */
export async function stockProxy({
  switches = ['WITH_PSTN', 'WITH_VOICEMAIL', 'WITH_ALIASDB'],
  without = [],
  aliases = {},
  subscribers = [],
  steps = SETTING_UP + EMERGENCY_ROUTE,
  gatewayPlays,
  screenerPlays,
  around = {},
  configs = 'docs',
} = {}) {
  const folder = scratch();
  const api = around.api ?? (await startCommand({ token: TOKEN }));
  const { token } = await api.ok('POST', '/v1/keys', { role: 'switch' });
  async function callee(plays?) {
    const started = await startCallee(folder, { plays });
    onTestFinished(() => started.stop('SIGKILL'));
    return started;
  }
  const [gateway, voicemail, screener] = [await callee(gatewayPlays), await callee(), await callee(screenerPlays)];

  const ownSteps = steps
    .replace('SWITCH_KEY@127.0.0.1:3000;timeout=1', `${token}@${new URL(api.url).host};timeout=10`)
    .replace('198.51.100.7/32', `${CARRIER}/32`)
    .replaceAll('192.0.2.10:5060', around.gateway ?? `127.0.0.1:${gateway.port}`)
    .split('\n')
    .filter((line) => !without.some((name) => `${line} `.startsWith(`+#!define ${name} `)));
  let config = applyDiff(readFileSync(join(KAMAILIO_ROOT, 'etc/kamailio/kamailio.cfg'), 'utf8'), ownSteps.join('\n'));

  // The rest is what any operator sets, with or without Ringstack. It keeps the proxy to loopback and to its folder.
  const settings = [
    [
      '# modparam("ctl", "binrpc", "unix:/run/kamailio/kamailio_ctl")',
      `modparam("ctl", "binrpc", "unix:${folder}/ctl")`,
    ],
    ['\nchildren=8', '\nchildren=2\nauto_aliases=no'],
    ['pstn.gw_ip = ""', 'pstn.gw_ip = "127.0.0.1"'],
    ['pstn.gw_port = ""', `pstn.gw_port = "${gateway.port}"`],
    ['voicemail.srv_ip = ""', 'voicemail.srv_ip = "127.0.0.1"'],
    ['srv_port = "5060"', `srv_port = "${voicemail.port}"`],
    ['loadmodule "jsonrpcs.so"', 'loadmodule "db_text.so"\nloadmodule "jsonrpcs.so"'],
  ];
  for (const [before, after] of settings) config = replaceOnce(config, before, after);
  writeFileSync(join(folder, 'kamailio.cfg'), config);
  writeFileSync(join(folder, 'kamailio-local.cfg'), switches.map((name) => `#!define ${name}\n`).join(''));
  copyFileSync(`${ROOT}${configs}/kamailio/ringstack.cfg`, join(folder, 'ringstack.cfg'));

  const port = around.port ?? (await freeUdpPort());
  const defines = {
    DBURL: writeDatabase(folder, port, aliases, subscribers),
    RINGSTACK_SCREENER: `sip:screen@127.0.0.1:${screener.port}`,
    RINGSTACK_SCREENER_IP: SCREENER_IP,
    ...around.defines,
  };
  const proxy = await startKamailio(folder, defines, { config: join(folder, 'kamailio.cfg'), port, withTcp: true });
  onTestFinished(() => proxy.stop());
  // A phone on UDP tries again by itself, but one on TCP gives up if the proxy is still starting.
  await expect.poll(() => acceptsTcp(port), { message: proxy.output() }).toBe(true);

  const call = (phone, options = {}) => placeCall(folder, proxy, phone, { from: BOB, ...options });
  return {
    folder,
    api,
    proxy,
    gateway,
    voicemail,
    screener,
    call,
    addressOf: (user) => `sip:${user}@127.0.0.1:${proxy.port}`,
    setRules: (id, ...strategies) => api.ok('PUT', `/v1/phones/${id}`, { ...US, strategies }),
    lastCall: async (id) => (await api.ok('GET', `/v1/phones/${id}/calls`)).calls[0],
    register: (user, contact, headers?) => register(folder, proxy, user, contact, headers),
    /** Registers a SIPp as one of a user's devices. */
    async device(user, plays?) {
      const started = await callee(plays);
      await register(folder, proxy, user, `sip:${user}@127.0.0.1:${started.port}`);
      return started;
    },
    /** Places a call that must be answered by `at`, and gives the INVITE that it got. */
    async arriving(at, phone, options = {}) {
      const { callId } = await call(phone, options);
      await expect.poll(() => at.invite(callId), { message: proxy.output() }).toBeDefined();
      return at.invite(callId);
    },
  };
}
