// This checkout against another one, in alternating rounds. BASELINE names the other's folder, which must be built.

import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { startCluster } from '../support/postgres.js';
import { CLI } from '../support/process.js';
import { compareRates, startBuild, throughput } from './measure.js';
import { callEveryPhone, callTemplates, PHONES, seedPhones } from './workload.js';

export async function benchPaired(folder) {
  if (!process.env.BASELINE) throw new Error('Set BASELINE to the folder of a built checkout to compare with.');
  const dist = resolve(process.env.BASELINE, 'dist');
  const modules = await Promise.all(
    ['index', 'store/phones', 'store/contacts'].map((name) => import(`${dist}/${name}.js`)),
  );
  const baseline = Object.assign({}, ...modules);
  const callsFile = join(folder, 'paired.tsv');
  const lines = callTemplates(100_000).map((call) => call.join('\t'));
  writeFileSync(callsFile, lines.join('\n'));

  /** The baseline fills both databases, since only the newer build can read the other's format. */
  async function start(cli, database, repeatIsOn) {
    const store = await baseline.openStore(database);
    await seedPhones(store, 0, PHONES, { writers: baseline, repeatIsOn });
    await store.close();
    const server = await startBuild(cli, database);
    await callEveryPhone(server);
    await throughput(server.url, callsFile, 6);
    return server;
  }

  async function compare(databases, repeatIsOn) {
    const servers = [
      await start(`${dist}/cli.js`, databases[0], repeatIsOn),
      await start(CLI, databases[1], repeatIsOn),
    ];
    return compareRates(servers, callsFile);
  }

  const cluster = await startCluster();
  try {
    const rows = {};
    for (const [name, repeatIsOn] of Object.entries({ 'repeat on': true, 'repeat off': false })) {
      const files = ['baseline', 'this'].map((side) => join(folder, `${side} ${name}.db`));
      rows[`SQLite, ${name}`] = await compare(files, repeatIsOn);
      rows[`PostgreSQL, ${name}`] = await compare(
        [await cluster.newDatabase(), await cluster.newDatabase()],
        repeatIsOn,
      );
    }
    console.log('The baseline, and this checkout:');
    console.table(rows);
  } finally {
    cluster.remove();
  }
}
