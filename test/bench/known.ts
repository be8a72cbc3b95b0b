// Rules with `callback` and `passedScreening` beside `repeat`, against the same rules with `repeat` alone.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openStore } from '../../dist/index.js';
import { startCluster } from '../support/postgres.js';
import { scaled } from './brief.js';
import { compareRates, startRingstack, throughput } from './measure.js';
import {
  callEveryPhone,
  callTemplates,
  contactsOf,
  fillIn,
  PHONES,
  range,
  seedHistory,
  seedPhones,
} from './workload.js';

const BOTH_MATCHERS = [{ callback: {} }, { passedScreening: {} }];

/** Each phone has dialled a tenth of its contacts, and 180 strangers. */
async function seedOutgoing(store) {
  for (const phone of range(PHONES)) {
    const numbers = contactsOf(phone).map((contact, index) => (index % 10 ? fillIn('+1202%d') : contact.numbers[0]));
    const rows = numbers.map((number) => `(${phone + 1}, '${number}', 'dialled', ${Date.now()})`);
    await store.transaction((tx) => tx.query(`insert into known_callers (phone, number, kind, at) values ${rows}`));
  }
}

export async function benchKnown(folder) {
  const callsFile = join(folder, 'known.tsv');
  const lines = callTemplates(100_000).map((call) => call.join('\t'));
  writeFileSync(callsFile, lines.join('\n'));

  async function start(database, calls, known) {
    const store = await openStore(database);
    await seedPhones(store, 0, PHONES, { known });
    await seedOutgoing(store);
    await seedHistory(store, calls);
    await store.close();
    const server = await startRingstack(database);
    await callEveryPhone(server);
    await throughput(server.url, callsFile, 6);
    return server;
  }

  const compare = async ([one, other], calls) =>
    compareRates([await start(one, calls, []), await start(other, calls, BOTH_MATCHERS)], callsFile);

  const cluster = await startCluster();
  try {
    const rows = {};
    for (const calls of [0, scaled(2_000_000)]) {
      const files = ['repeat', 'both'].map((side) => join(folder, `${side} ${calls}.db`));
      rows[`SQLite, ${calls} calls`] = await compare(files, calls);
      rows[`PostgreSQL, ${calls} calls`] = await compare(
        [await cluster.newDatabase(), await cluster.newDatabase()],
        calls,
      );
    }
    console.log('With repeat alone, and with both matchers too:');
    console.table(rows);
  } finally {
    cluster.remove();
  }
}
