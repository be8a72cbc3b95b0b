// How long one phone's call can be held up by the costliest legal requests of another, under a 512 MB heap.

import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { daily, ics } from '../support/calendars.js';
import { bearer, CALLER, TOKEN, US } from '../support/client.js';
import { CLI, serve } from '../support/process.js';
import { scaled } from './brief.js';
import { benchLongHistory } from './long-history.js';
import { memory, round } from './measure.js';
import { range } from './workload.js';

const HEAVY = '/v1/phones/heavy';
const AT_ONCE = scaled(20);
const many = (count) => range(scaled(count));
const national = (n) => `(312) ${200 + Math.floor(n / 10_000)}-${String(n % 10_000).padStart(4, '0')}`;
const date = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
const time = (minute) => new Date(minute * 60_000).toISOString().slice(11, 16);
const long = (n, length = 100) => `G${n}`.padEnd(length, 'x');
const rules = (count, make) => range(count).map((n) => ({ name: `r${n}`, strategy: 'screening', ...make(n) }));
const asText = (body) => (typeof body === 'object' ? JSON.stringify(body) : body);

const ZONES = ['Europe/Berlin', 'Asia/Tokyo', 'America/Chicago', 'Australia/Sydney'];
/** 44,000 short events with no zone. */
const hourly = (minute, uid = minute) =>
  `UID:${uid}|DTSTART:${date(-1).replaceAll('-', '')}T${time(minute).replace(':', '')}00|DURATION:PT30S|RRULE:FREQ=HOURLY`;

/** Every limit of a stack at once. */
export const fullStack = (seed = 0, { names = 250, repeats = 100 } = {}) => [
  {
    name: 'dated',
    strategy: 'silent',
    during: [...many(499).map((n) => ({ startDate: date(n), endDate: date(n) })), { startDate: date(500) }],
  },
  {
    name: 'minutes',
    strategy: 'discreet',
    during: many(500).map((n) => ({ from: time(2 * n), to: time(2 * n + 1) })),
  },
  { name: 'list', strategy: 'reject', when: [{ numbers: many(10_000).map((n) => national(n + seed)) }] },
  {
    name: 'wild',
    strategy: 'reject',
    when: [
      { names: many(names).map((n) => `${'*a'.repeat(95)}b${n}`) },
      { patterns: many(1_000).map((n) => `+1*?*?*?*9${n}9`) },
    ],
  },
  {
    name: 'again',
    strategy: 'reject',
    when: many(repeats).map((n) => ({ repeat: { withinMinutes: 1_440, minGapSeconds: 600 + n, count: 10 } })),
  },
  ...rules(18, (rule) => ({
    when: many(100).map((n) => ({ groups: range(25).map((each) => long(`${rule}.${n}.${each}`, 11)) })),
  })),
];

// In a thread of its own, so that the large requests do not delay the stopwatch.
const STOPWATCH = `
  const { parentPort, workerData: { url, headers } } = require('node:worker_threads');
  let worst = 0;
  parentPort.on('message', () => { parentPort.postMessage(worst); worst = 0; });
  (async () => {
    for (;;) {
      const started = performance.now();
      const reply = await fetch(url, { method: 'POST', headers, body: 'from=${CALLER}' });
      if ((await reply.json()).stale !== false) throw new Error('A call gave ' + reply.status);
      worst = Math.max(worst, performance.now() - started);
      await new Promise((done) => setTimeout(done, 5));
    }
  })();`;

export async function benchNeighbours(folder) {
  await benchCostlyRequests(folder);
  await benchLongHistory(folder);
}

async function benchCostlyRequests(folder) {
  const server = await serve(
    ['--max-old-space-size=512', CLI, '--port', '0', '--database', join(folder, 'neighbours.db')],
    { token: TOKEN },
  );
  await server.ok('PUT', '/v1/phones/light', { strategies: [{ strategy: 'silent', unless: [{ repeat: {} }] }] });
  const stopwatch = new Worker(STOPWATCH, {
    eval: true,
    execArgv: [],
    workerData: { url: `${server.url}/v1/phones/light/advertise`, headers: bearer(TOKEN) },
  });
  const lap = async () => {
    stopwatch.postMessage(null);
    return (await once(stopwatch, 'message'))[0];
  };
  // Replies are thrown away unparsed, to leave the two cores to the service.
  async function send(method, path, body, refusal?) {
    const reply = await fetch(server.url + path, {
      method,
      headers: bearer(TOKEN),
      body: asText(body),
    });
    if (!reply.ok && reply.status !== refusal) throw new Error(await reply.text());
    for await (const _ of reply.body ?? []);
  }
  const rows = {};
  async function measure(name, times, method, path, body?, refusal?) {
    const bodies = range(times).map((n) => asText(typeof body === 'function' ? body(n) : body));
    await lap();
    const started = performance.now();
    await Promise.all(
      bodies.map((each, n) => send(method, typeof path === 'function' ? path(n) : path, each, refusal)),
    );
    rows[name] = {
      'at once': times,
      seconds: round((performance.now() - started) / 1_000, 1),
      'slowest other call, ms': round(await lap()),
    };
  }

  try {
    // The first request of its kind also compiles code, once for the life of the process.
    await server.ok('PUT', '/v1/phones/first', { ...US, strategies: fullStack() });
    await measure('PUT phone', 4, 'PUT', HEAVY, (n) => ({ ...US, strategies: fullStack(n) }));
    await measure('PUT stack', 4, 'PUT', `${HEAVY}/strategies`, (n) => ({ strategies: fullStack(n + 5) }));
    await measure('PATCH rule', AT_ONCE, 'PATCH', `${HEAVY}/strategies/list`, (n) => ({ priority: 90 + n }));
    await measure('toggle', AT_ONCE, 'POST', `${HEAVY}/quiet/toggle`);
    await measure('GET quiet', AT_ONCE, 'GET', `${HEAVY}/quiet`);
    await measure('GET phone', AT_ONCE, 'GET', HEAVY);
    for (const n of range(AT_ONCE)) await server.ok('PUT', `/v1/phones/copy${n}`, US);
    await measure('copy', AT_ONCE, 'POST', (n) => `/v1/phones/copy${n}/copy-strategies`, { from: 'heavy' });
    await measure('GET phones', 4, 'GET', '/v1/phones?limit=1000');

    const upload = (name, lines) =>
      measure(name, 1, 'POST', `${HEAVY}/contacts/import?mode=replace`, `Name,Phone,Group\n${lines.join('\n')}`);
    await upload('import, 49,999 unreadable', [`Ann,${CALLER},`, ...many(49_999).map((n) => `Bob,${long(n, 250)},`)]);
    await upload(
      'import, 250,000 numbers',
      many(50_000).map(
        (n) =>
          `C${n},${range(5)
            .map((each) => `+1312${2_000_000 + 5 * n + each}`)
            .join(';')},${long(n)}`,
      ),
    );
    await measure('search contacts', 4, 'GET', `${HEAVY}/contacts?q=nobody`);
    await upload(
      'import, one number in 50,000 groups',
      many(49_900).map((n) => `C${n},${CALLER};+1312${2_000_000 + n},${long(n)}`),
    );
    await measure(
      'PUT contact',
      AT_ONCE,
      'PUT',
      (n) => `${HEAVY}/contacts/big${n}`,
      (n) => ({
        name: 'Big',
        numbers: [CALLER, ...many(999).map((each) => national(1_000 * n + each))],
        groups: many(100).map((each) => long(`${n}.${each}`)),
      }),
    );
    await measure('GET contacts', AT_ONCE, 'GET', `${HEAVY}/contacts?limit=1000`);
    await measure('advertise', AT_ONCE, 'POST', `${HEAVY}/advertise`, { from: CALLER });
    await measure('preview, a long name', AT_ONCE, 'POST', `${HEAVY}/preview`, {
      from: '+12025550199',
      name: 'a'.repeat(256),
    });
    await measure('forecast', 1, 'GET', `${HEAVY}/forecast?days=1&from=${encodeURIComponent(CALLER)}`);
    const policies = many(10).map((n) => `full${n}`);
    await measure(
      'PUT ten full policies',
      policies.length,
      'PUT',
      (n) => `/v1/policies/full${n}`,
      (n) => ({ ...US, strategies: fullStack(n, { names: 50, repeats: 10 }) }),
    );
    await measure('include them', 1, 'PATCH', HEAVY, { policies });
    await measure('advertise with them', AT_ONCE, 'POST', `${HEAVY}/advertise`, {
      from: '+12025550199',
      name: 'a'.repeat(256),
    });
    await measure('warnings with them', 4, 'GET', `${HEAVY}/warnings`);
    for (const n of many(1_000))
      await send('POST', `${HEAVY}/advertise`, { from: `+1415${2_000_000 + n}`, name: 'Caller' });
    await measure('dry run with them, 1,000 calls', 2, 'PATCH', `${HEAVY}/strategies/dated?dryRun=true`, {
      strategy: 'reject',
    });
    await measure('GET calls', 4, 'GET', `${HEAVY}/calls?limit=1000`);
    await measure('DELETE calls', 1, 'DELETE', `${HEAVY}/calls`);
    await measure('DELETE phone', 1, 'DELETE', HEAVY);

    await server.ok('PUT', HEAVY, US);
    const calendarAt = (n) => `${HEAVY}/calendars/c${n}`;
    await measure('PUT ten full calendars', scaled(10), 'PUT', calendarAt, (n) => ics(hourly(5 * n)));
    const strategies = many(10).map((n) => ({ name: `c${n}`, strategy: 'silent', during: [{ calendar: `c${n}` }] }));
    await measure('follow them', 1, 'PATCH', HEAVY, { strategies });
    await measure('forecast of 31 days, refused', scaled(6), 'GET', `${HEAVY}/forecast?days=31`, undefined, 422);
    await measure('forecast of 20 days', scaled(6), 'GET', `${HEAVY}/forecast?days=20`);
    await measure('dry run of another zone', 4, 'PATCH', `${HEAVY}?dryRun=true`, (n) => ({ timeZone: ZONES[n] }));
    await measure('another zone', 4, 'PATCH', HEAVY, (n) => ({ timeZone: ZONES[n] }));

    await server.ok('PUT', '/v1/phones/small', US);
    const uploads = [
      ['calendars', 'PUT', 'calendars/c0', ics(...many(200).map((n) => hourly(n % 60, n))), daily(17), 422],
      ['contacts', 'POST', 'contacts/import', many(50_000).map(national).join('\n'), CALLER, 200],
    ];
    const waits = {};
    for (const [kind, method, path, large, small, status] of uploads) {
      const flood = measure(`twelve large files of ${kind}`, scaled(12), method, `${HEAVY}/${path}`, large, status);
      await setTimeout(300);
      const started = performance.now();
      await send(method, `/v1/phones/small/${path}`, small);
      waits[kind] = round((performance.now() - started) / 1_000, 1);
      await flood;
    }
    console.table(rows);
    console.log("Seconds for another phone's small upload meanwhile:", waits);
    console.log(`Peak memory: ${memory(server, 'VmHWM')} MB.`);
  } finally {
    await stopwatch.terminate();
    await server.stop();
  }
}
