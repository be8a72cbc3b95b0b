import { randomInt, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { bearer, TOKEN } from '../support/client.js';
import { CLI, launch, ROOT, serve } from '../support/process.js';
import { IS_BRIEF, rounds } from './brief.js';
import { fillIn, range } from './workload.js';

const PAIRED_ROUNDS = rounds(11);
const PAIRED_SECONDS = 2;

export const percentile = (values, fraction) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * fraction))];
export const median = (values) => percentile(values, 0.5);
export const round = (value, digits = 0) => Number(value.toFixed(digits));

/** Resident memory in MB: `VmRSS` now, or `VmHWM` at its peak. Linux only. */
export function memory({ child }, field = 'VmRSS') {
  return round(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1] / 1_024);
}

/** The built service, as users run it. */
export const startRingstack = (database, ...args) => startBuild(CLI, database, ...args);

export async function startBuild(cli, database, ...args) {
  const started = performance.now();
  const server = await serve([cli, '--port', '0', '--database', database, ...args], { token: TOKEN });
  return { ...server, startUp: performance.now() - started };
}

/** Calls a second, as fast as the connections can go. */
export async function throughput(url, callsFile, seconds, connections = 64) {
  const script = `${ROOT}test/bench/calls.lua`;
  const wrk = launch('wrk', [
    '-t1',
    `-c${connections}`,
    `-d${seconds}s`,
    '--timeout',
    '10s',
    '-s',
    script,
    url,
    '--',
    callsFile,
    TOKEN,
    `${randomInt(2 ** 30)}`,
  ]);
  // wrk takes only whole seconds, but reports what it has done when it is interrupted.
  if (IS_BRIEF) setTimeout(() => wrk.stop('SIGINT'), 300);
  if ((await wrk.exited) !== 0 || /Non-2xx|Socket errors/.test(wrk.output())) throw new Error(wrk.output());
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(wrk.output())[1]);
}

/** Gives two servers the same load in alternating rounds, and stops them. The ratio is the second's rate over the first's. */
export async function compareRates(servers, callsFile) {
  const rates = [[], []];
  try {
    for (const turn of range(PAIRED_ROUNDS)) {
      for (const side of turn % 2 ? [0, 1] : [1, 0])
        rates[side].push(await throughput(servers[side].url, callsFile, PAIRED_SECONDS));
    }
    for (const server of servers) await requireNothingLost(server);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
  const ratios = rates[1].map((rate, turn) => rate / rates[0][turn]);
  return {
    'calls/s': rates.map((side) => round(median(side))).join(' and '),
    ratio: round(median(ratios), 2),
    range: [Math.min, Math.max].map((pick) => round(pick(...ratios), 2)).join('-'),
  };
}

/** Sends calls at a fixed rate, however slow the replies. Latency counts from when each call was due. */
export async function latency(url, templates, rate, keepGoing) {
  const agent = new Agent({ keepAlive: true });
  const headers = { ...bearer(TOKEN), 'content-type': 'application/json' };
  const call = ([phone, from], due) =>
    new Promise((resolve, reject) => {
      request(`${url}/v1/phones/${phone}/advertise`, { method: 'POST', agent, headers }, (reply) => {
        reply
          .resume()
          .on('end', () =>
            reply.statusCode === 200
              ? resolve(performance.now() - due)
              : reject(new Error(`A call gave ${reply.statusCode}.`)),
          );
      })
        .on('error', reject)
        .end(JSON.stringify({ from: fillIn(from), callId: randomUUID() }));
    });
  const pending = [];
  const start = performance.now();
  while (keepGoing(performance.now() - start)) {
    const due = start + (pending.length * 1_000) / rate;
    if (due > performance.now()) await sleep(1);
    else pending.push(call(templates[pending.length % templates.length], due));
  }
  const times = await Promise.all(pending);
  agent.destroy();
  return {
    'p50 ms': round(median(times), 1),
    'p99 ms': round(percentile(times, 0.99), 1),
    'max ms': round(percentile(times, 1), 1),
  };
}

/** A figure is worth nothing if the service shed work to reach it. */
export async function requireNothingLost(server) {
  const lost = (await server.send('GET', '/metrics')).text.match(
    /^ringstack_(history_\w+|stale_decisions_total) [1-9].*/gm,
  );
  if (lost) throw new Error(`The service lost work: ${lost.join(', ')}`);
}
