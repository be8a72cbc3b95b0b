// A real softphone. Unlike SIPp, it follows a 302 and keeps a connection to its registrar.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { launch } from './process.js';

export const PASSWORD = 'secret';

const CONFIG = `module_path /usr/lib/baresip/modules
sip_listen 127.0.0.1:0
net_interface 127.0.0.1
audio_source ausine,440
ausrc_srate 48000
ausrc_channels 2
module g711.so
module ausine.so
module stdio.so
module_tmp account.so
module_app menu.so
`;

/** Starts baresip and waits until it has registered. It rings until it is told what to do. */
export async function startBaresip({ folder, addressOf }, user, transport = 'udp') {
  const home = mkdtempSync(join(folder, 'baresip-'));
  writeFileSync(join(home, 'config'), CONFIG);
  writeFileSync(
    join(home, 'accounts'),
    `<${addressOf(user)};transport=${transport}>;regint=600;auth_pass=${PASSWORD}\n`,
  );
  const running = launch('baresip', ['-4', '-s', '-f', home]);
  onTestFinished(() => running.stop('SIGKILL'));
  const says = (pattern) => expect.poll(running.output, { timeout: 30_000 }).toMatch(pattern);
  await says(/200 OK.*\[1 binding\]/);
  return { ...running, says, command: (text) => running.child.stdin.write(`/${text}\n`) };
}
