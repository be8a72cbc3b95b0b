import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALICE, TOKEN, US } from '../support/client.js';
import { launch } from '../support/process.js';
import { IS_BRIEF } from './brief.js';
import { latency, memory, round, startRingstack, throughput } from './measure.js';
import { range } from './workload.js';

const number = (n) => `(202) ${2_000_000 + n}`;
const PHOTO = `PHOTO;ENCODING=b;TYPE=JPEG:${range(15)
  .map(() => 'A'.repeat(74))
  .join('\r\n ')}\r\n`;
const vcards = (extra) => (count) =>
  range(count)
    .map(
      (n) =>
        `BEGIN:VCARD\r\nVERSION:3.0\r\nFN:Zoë ${n}\r\nTEL:${number(n)}\r\nCATEGORIES:Work\r\n${extra}END:VCARD\r\n`,
    )
    .join('');
const FILES = {
  CSV: (count) =>
    `Name,Phone,Group\n${range(count)
      .map((n) => `Zoë ${n},${number(n)},Work\n`)
      .join('')}`,
  vCard: vcards(''),
  'vCard with photos': vcards(PHOTO),
};

/** Imports a book while another phone takes 200 calls a second. */
export async function benchImport(folder) {
  const rows = {};
  const callsFile = join(folder, 'alice.tsv');
  writeFileSync(
    callsFile,
    range(5_000)
      .map((n) => `alice\t+1202${2_000_000 + n}`)
      .join('\n'),
  );
  for (const [format, make] of Object.entries(FILES)) {
    for (const count of IS_BRIEF ? [50] : [5_000, 50_000]) {
      const [file, text] = [join(folder, 'book'), make(count)];
      writeFileSync(file, text);
      const server = await startRingstack(join(folder, `${format}${count}.db`));
      try {
        for (const path of [ALICE, '/v1/phones/bob']) await server.ok('PUT', path, US);
        await server.ring(undefined, '/v1/phones/bob');
        const started = performance.now();
        const curl = launch('curl', [
          '-sS',
          '-H',
          `authorization: Bearer ${TOKEN}`,
          '--data-binary',
          `@${file}`,
          `${server.url}${ALICE}/contacts/import`,
        ]);
        const others = await latency(server.url, [['bob', '+1202%d']], 200, () => curl.child.exitCode === null);
        const seconds = round((performance.now() - started) / 1_000, 1);
        await curl.exited;
        if (JSON.parse(curl.output()).imported !== count) throw new Error(curl.output());
        const row = {
          'file MB': round(text.length / 2 ** 20, 1),
          seconds,
          'peak MB': memory(server, 'VmHWM'),
          'slowest other call ms': others['max ms'],
        };
        await throughput(server.url, callsFile, 2);
        rows[`${format}, ${count}`] = { ...row, 'then calls/s': round(await throughput(server.url, callsFile, 3)) };
      } finally {
        await server.stop();
      }
    }
  }
  console.table(rows);
}
