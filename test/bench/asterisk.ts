import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { ADDRESSES, BOB, startLab, startSipp } from '../support/asterisk/lab.js';
import { answers, dials } from '../support/asterisk/scenarios.js';
import { ROOT } from '../support/process.js';
import { rounds, scaled } from './brief.js';
import { stackOf } from './workload.js';

const CALLS = scaled(200);
const ROUNDS = rounds(3);
const PLAIN = '[from-outside](+)\nexten => 901,1,Dial(PJSIP/101)';
const CONTACT = { name: 'Ada', numbers: ['+12025550177'] };
/** Asterisk itself answers a screened call, so only the other two include the phone's leg. */
const KINDS = [
  { name: 'A plain Dial', number: 901, from: BOB },
  { name: 'With Ringstack, a stranger who is screened', number: 101, from: BOB },
  { name: 'With Ringstack, a contact who rings', number: 101, from: `<sip:${CONTACT.numbers[0]}@carrier.example>` },
];

/** The milliseconds from each INVITE to its 200, by the times in SIPp's log. */
function setUpTimes(log) {
  const invited = new Map();
  const times = [];
  for (const entry of readFileSync(log, 'utf8')
    .split(/^-{20,} /m)
    .slice(1)) {
    const [, date, time, fraction] = /^(\S+)\s([\d:]+)(\.\d+)/.exec(entry);
    const at = Date.parse(`${date}T${time}Z`) + fraction * 1_000;
    const [callId] = /^Call-ID: .*/m.exec(entry);
    if (/^INVITE /m.test(entry) && !invited.has(callId)) invited.set(callId, at);
    if (/^SIP\/2.0 200.*^CSeq: 1 INVITE/ms.test(entry)) times.push(at - invited.get(callId));
  }
  return times;
}

/** What asking adds to a call's set-up, beside a plain Dial. */
export async function benchAsterisk() {
  if (!process.env.ASTERISK_ROOT) {
    // Asterisk needs a network of its own, so the benchmark starts again inside one.
    const again = [process.execPath, '--import', 'tsx', 'test/bench/run.ts', 'asterisk'];
    execFileSync(`${ROOT}test/system/asterisk/run.sh`, again, { stdio: 'inherit' });
    return;
  }
  const lab = await startLab({ extensions: PLAIN });
  try {
    await lab.phone('101', stackOf(0));
    await lab.api.ok('PUT', '/v1/phones/101/contacts/ada', CONTACT);
    const phone = await startSipp(lab.folder, ADDRESSES[101], 5060, answers());
    const times = new Map(KINDS.map((kind) => [kind, []]));
    for (let round = 0; round < ROUNDS; round++) {
      for (const kind of KINDS) {
        const scenario = dials(`sip:${kind.number}@127.0.0.1`, { from: kind.from, stays: 20 });
        const pace = ['-m', CALLS, '-r', 10, '127.0.0.1:5060'];
        const caller = await startSipp(lab.folder, ADDRESSES.carrier, 5070, scenario, pace);
        await caller.exited;
        times.get(kind).push(...setUpTimes(caller.log));
      }
    }
    await phone.stop('SIGKILL');

    for (const [{ name }, all] of times) {
      const sorted = all.sort((a, b) => a - b);
      const at = (share) => sorted[Math.floor(sorted.length * share)].toFixed(1);
      console.log(
        `${name}, on Asterisk ${lab.asterisk.version}: ${sorted.length} calls, p50 ${at(0.5)} ms, p99 ${at(0.99)} ms`,
      );
    }
    // Asterisk rings the phone even if Ringstack fails, so count what Ringstack decided.
    const [, decided] = /decision_duration_seconds_count (\d+)/.exec((await lab.api.send('GET', '/metrics')).text);
    console.log(`Ringstack decided ${decided}.`);
  } finally {
    await lab.stop();
  }
}
