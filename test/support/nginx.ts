import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { freePort } from './postgres.js';
import { launch, ROOT } from './process.js';
import { scratch } from './scratch.js';

/** nginx on loopback, with the config from the docs. Gives the address of the service behind it. */
export async function startNginx(upstream) {
  const [folder, port] = [scratch(), await freePort()];
  // Its workers are another user if the tests run as root.
  chmodSync(folder, 0o755);
  const location = readFileSync(`${ROOT}docs/nginx.conf`, 'utf8').replace('http://127.0.0.1:3000', upstream);
  const spool = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
  const config = `daemon off; pid pid; events {} http { access_log off; ${spool.join(' ')} server { listen 127.0.0.1:${port};\n${location} } }`;
  writeFileSync(join(folder, 'nginx.conf'), config);
  const nginx = launch('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  onTestFinished(() => nginx.stop());
  const url = `http://127.0.0.1:${port}/ring`;
  await expect.poll(() => fetch(url).then(() => 'up', nginx.output)).toBe('up');
  return url;
}
