// A 5 MB export of ten years: how long it takes to read, and what it costs calls then and afterwards.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ics } from '../support/calendars.js';
import { CALLER, US } from '../support/client.js';
import { rounds, scaled } from './brief.js';
import { latency, median, round, startRingstack, throughput } from './measure.js';
import { range } from './workload.js';

const DAY = 86_400_000;
const EVENTS = scaled(7_800);

/** Nine years back and one ahead. One event in 20 is a weekly series, and one in four of those never ends. */
function exportOfTenYears() {
  const events = range(EVENTS).map((n) => {
    const date = new Date(Date.now() + ((n / EVENTS) * 3_650 - 3_285) * DAY)
      .toISOString()
      .slice(0, 10)
      .replaceAll('-', '');
    const at = (minute) => `;TZID=Europe/Berlin:${date}T${10 + (n % 7)}${minute}00`;
    const guests = range(3).map(
      (each) => `ATTENDEE;ROLE=REQ-PARTICIPANT;PARTSTAT=ACCEPTED;CN=Guest ${each}:mailto:guest${each}@example.org`,
    );
    const rule = n % 20 ? [] : [`RRULE:FREQ=WEEKLY${n % 80 ? ';COUNT=40' : ''}`];
    const description = `DESCRIPTION:${'Notes. '.repeat(9)}| ${'More. '.repeat(12)}| ${'Yet more. '.repeat(7)}`;
    return [
      `UID:${n}@example.org`,
      `SUMMARY:Meeting ${n}`,
      `DTSTART${at('00')}`,
      `DTEND${at('30')}`,
      ...rule,
      ...guests,
      description,
    ].join('|');
  });
  return ics(...events);
}

export async function benchCalendars(folder) {
  const file = exportOfTenYears();
  const server = await startRingstack(join(folder, 'calendars.db'));
  try {
    for (const id of ['plain', 'busy']) await server.ok('PUT', `/v1/phones/${id}`, US);
    await latency(server.url, [['plain', CALLER]], 200, (elapsed) => elapsed < scaled(2_000));
    let seconds = 0;
    const others = latency(server.url, [['plain', CALLER]], 200, () => seconds === 0);
    const started = performance.now();
    const { notes } = await server.ok('PUT', '/v1/phones/busy/calendars/work', file);
    seconds = (performance.now() - started) / 1_000;
    if (notes.length > 0) throw new Error(notes.join('\n'));
    console.log(
      `${round(file.length / 1e6, 1)} MB are read in ${round(seconds, 1)} s. The slowest other call took ${(await others)['max ms']} ms.`,
    );

    await server.ok('PUT', '/v1/phones/busy/strategies/silent', { during: [{ calendar: 'work' }] });
    await server.ok('PUT', '/v1/phones/plain/strategies/silent', { during: [{ from: '09:00', to: '10:00' }] });
    const rateOf = (id) => {
      writeFileSync(join(folder, 'calendar-calls.tsv'), `${id}\t+1202%d`);
      return throughput(server.url, join(folder, 'calendar-calls.tsv'), 2);
    };
    await rateOf('busy');
    const ratios = [];
    for (const _ of range(rounds(9))) ratios.push((await rateOf('busy')) / (await rateOf('plain')));
    console.log(`A rule that follows it runs at ${round(median(ratios), 2)} of the rate of one with a daily window.`);
  } finally {
    await server.stop();
  }
}
