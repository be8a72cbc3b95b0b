// A real Asterisk with a folder of its own, which loads only the modules that docs/asterisk.md lists.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { read } from '../docs.js';
import { launch } from '../process.js';
import { unpacked } from '../unpacked.js';

/** What any Asterisk with SIP phones has. */
const BASE_MODULES = [
  ...['pbx_config', 'res_timing_timerfd', 'res_rtp_asterisk', 'bridge_simple', 'chan_pjsip', 'res_pjproject'],
  ...['config', 'memory', 'astdb'].map((name) => `res_sorcery_${name}`),
  ...['res_pjsip', 'res_pjsip_session', 'res_pjsip_pubsub', 'res_pjsip_sdp_rtp', 'res_pjsip_caller_id'],
  ...['res_pjsip_registrar', 'res_pjsip_authenticator_digest', 'res_pjsip_outbound_authenticator_digest'],
  ...['res_pjsip_endpoint_identifier_ip', 'res_pjsip_endpoint_identifier_user', 'res_pjsip_refer'],
  ...['app_queue', 'app_directed_pickup', 'codec_alaw', 'codec_ulaw', 'codec_gsm', 'format_gsm', 'format_wav'],
];

/** The lines of the manual's list of modules. */
export const documentedModules = () =>
  /^for module in (.*?); do/ms
    .exec(read('docs/asterisk.md'))[1]
    .split('\n')
    .map((line) => line.match(/\w+/g));

const INDICATIONS = `[general]
country=us
[us]
description=United States
ringcadence=2000,4000
ring=440+480/2000,0/4000
busy=480+620/500,0/500`;

function installation() {
  const root = process.env.ASTERISK_ROOT;
  const interfaces = Object.keys(networkInterfaces());
  if (!root || interfaces.join() !== 'lo') throw new Error('Start this through test/system/asterisk/run.sh.');

  return { ...unpacked(root, 'asterisk'), data: join(root, 'usr/share/asterisk') };
}

/** `files` are by their names without .conf. Asterisk listens on 127.0.0.1:5060 if its `pjsip` says so. */
export async function startAsterisk(home, files, without = []) {
  const { command, modules, data } = installation();
  for (const folder of ['spool/tmp', 'sounds', 'keys']) mkdirSync(join(home, folder), { recursive: true });
  symlinkSync(join(data, 'documentation'), join(home, 'documentation'));
  const voice = readdirSync(join(data, 'sounds')).find((name) => name.startsWith('en_US'));
  symlinkSync(join(data, 'sounds', voice), join(home, 'sounds/en'));

  const places = ['etc', 'varlib', 'db', 'key', 'cache', 'data', 'run', 'log'].map((name) => `ast${name}dir=${home}`);
  const loads = [...BASE_MODULES, ...documentedModules().flat()]
    .filter((name) => !without.includes(name))
    .map((name) => `load=${name}.so`);
  const all = {
    asterisk: ['[directories]', ...places, `astspooldir=${home}/spool`, `astmoddir=${modules}`].join('\n'),
    modules: ['[modules]', 'autoload=no', ...loads].join('\n'),
    logger: '[logfiles]\nfull=error,warning,notice,verbose(4)',
    indications: INDICATIONS,
    stasis: '',
    rtp: '[general]\nrtpstart=20000\nrtpend=20400\nicesupport=no',
    voicemail:
      '[general]\nformat=wav\nmailcmd=/bin/true\n[default]\n101=0000,One\n102=0000,Two\n[family]\n200=0000,All',
    queues: '',
    ...files,
  };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(home, `${name}.conf`), `${text}\n`);

  const commandLine = [...command, '-C', join(home, 'asterisk.conf')];
  const [program, ...args] = commandLine;
  const running = launch(program, [...args, '-f', '-n']);
  const log = () => (existsSync(join(home, 'full')) ? readFileSync(join(home, 'full'), 'utf8') : '');
  const stop = () => running.stop('SIGKILL');
  /** Asterisk writes its log from a queue. So this also waits until the log has caught up with the command's end. */
  async function cli(line) {
    const logged = log().length;
    const { stdout } = await promisify(execFile)(program, [...args, '-rx', line]);
    await until(() => log().includes('Remote UNIX connection disconnected', logged));
    return stdout;
  }
  await until(() => log().includes('Asterisk Ready')).catch(async () => {
    await stop();
    throw new Error(`Asterisk did not start.\n${running.output().slice(-2_000)}`);
  });
  const version = Number(/Asterisk (\d+)/.exec(await cli('core show version'))[1]);
  return { home, commandLine, version, log, cli, stop };
}

/** As `expect.poll`, but it also works outside a test. */
export async function until(isDone) {
  for (let tries = 0; !(await isDone()); tries++) {
    if (tries === 3_000) throw new Error(`This never came true: ${isDone}`);
    await sleep(10);
  }
}
