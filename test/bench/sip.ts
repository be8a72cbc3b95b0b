import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALICE, CALLER, US } from '../support/client.js';
import { freeUdpPort, placeCall, scenario, sipp, startCallee, startKamailio } from '../support/sip.js';
import { scaled } from './brief.js';
import { startRingstack } from './measure.js';
import { stackOf } from './workload.js';

/** 500 calls a second for 10 seconds: SIPp → Kamailio → Ringstack → SIPp. */
export async function benchSip(folder) {
  const server = await startRingstack(join(folder, 'sip.db'));
  await server.ok('PUT', ALICE, { ...US, strategies: stackOf(0) });
  const { token } = await server.ok('POST', '/v1/keys', { role: 'switch' });
  const callee = await startCallee(folder, { trace: false });
  const proxy = await startKamailio(folder, {
    RINGSTACK_CONNECTION: `ringstack=>${server.url.replace('//', `//proxy:${token}@`)};timeout=1`,
    PHONE_HOST: `127.0.0.1:${callee.port}`,
  });
  try {
    const from = `"Bob" <sip:${CALLER}@carrier.example>`;
    await placeCall(folder, proxy, 'alice', { from });
    writeFileSync(join(folder, 'load.xml'), scenario(from, 200));
    const caller = sipp(
      folder,
      await freeUdpPort(),
      '-sf',
      'load.xml',
      '-s',
      'alice',
      '-r',
      '500',
      '-m',
      `${scaled(5_000)}`,
      '-timeout',
      '60s',
      `127.0.0.1:${proxy.port}`,
    );
    await caller.exited;
    console.log(
      caller
        .output()
        .match(/^ *(Call Rate|Successful call|Failed call).*/gm)
        .slice(-3)
        .join('\n'),
    );
    // Kamailio relays a call even if Ringstack fails, so count what Ringstack decided.
    const decided = /decision_duration_seconds_count (\d+)/.exec((await server.send('GET', '/metrics')).text)[1];
    console.log(
      `Ringstack decided ${decided - 1}. Kamailio fell back ${proxy.output().split('rings normally').length - 1} times.`,
    );
  } finally {
    await Promise.all([proxy.stop(), callee.stop('SIGKILL'), server.stop()]);
  }
}
