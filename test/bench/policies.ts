// 10,000 phones with and without one policy that blocks 50,000 numbers.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openStore, Phone, Policy } from '../../dist/index.js';
import { insertPhone } from '../../dist/store/phones.js';
import { setInclusions } from '../../dist/store/policies.js';
import { OFFICE } from '../support/client.js';
import { rounds, scaled } from './brief.js';
import { median, memory, requireNothingLost, round, startRingstack, throughput } from './measure.js';
import { callTemplates, range, SETTINGS, stackOf } from './workload.js';

const MANY = scaled(10_000);
const LIST = range(scaled(50_000)).map((n) => `+1202${2_000_000 + n * 150}`);

async function start(file, phones, policies) {
  const store = await openStore(file);
  const office = new Policy({ id: 'office', strategies: [{ strategy: 'reject', when: [{ groups: ['spam'] }] }] });
  const { state } = new Phone({ ...SETTINGS, strategies: stackOf(0), policies }, { policies: [office] });
  await store.transaction(async (tx) => {
    await insertPhone(tx, '~office', office.state);
    for (const n of range(phones)) await setInclusions(tx, (await insertPhone(tx, `p${n}`, state)).uid, policies);
  });
  await store.close();
  const server = await startRingstack(file, '--cache-mb', '1000');
  await server.ok('POST', `${OFFICE}/contacts/import?group=spam`, LIST.join('\n'));
  return server;
}

async function changeTime(server) {
  const times = [];
  for (const n of range(41)) {
    const started = performance.now();
    await server.ok('PATCH', `${OFFICE}/strategies/reject`, { priority: 80 + n });
    times.push(performance.now() - started);
  }
  return round(median(times), 1);
}

export async function benchPolicies(folder) {
  const calls = join(folder, 'policy-calls.tsv');
  writeFileSync(
    calls,
    callTemplates(100_000)
      .map(([, from], n) => `p${(n * 7_919) % MANY}\t${from}`)
      .join('\n'),
  );
  const servers = [
    await start(join(folder, 'without.db'), MANY, []),
    await start(join(folder, 'with.db'), MANY, ['office']),
    await start(join(folder, 'ten.db'), 10, ['office']),
  ];
  const [without, including, ten] = servers;
  try {
    for (const { url } of [without, including]) await throughput(url, calls, 10);
    const ratios = [];
    for (const _ of range(rounds(7)))
      ratios.push((await throughput(including.url, calls, 3)) / (await throughput(without.url, calls, 3)));
    console.log(
      `With the policy, calls run at ${round(median(ratios), 2)} of the rate without it (${ratios.map((each) => round(each, 2))}).`,
    );
    console.log(
      `A change to it takes ${await changeTime(including)} ms with 10,000 phones, and ${await changeTime(ten)} ms with 10.`,
    );
    const resident = [without, including].map((server) => memory(server));
    console.log(
      `Resident MB, with the list loaded in both: ${resident[0]} where no phone includes it, ${resident[1]} where all do.`,
    );
    await requireNothingLost(including);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}
