// npm run bench [-- all, or some of the names below]. Needs Linux, wrk, and the system tests' packages.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { launch } from '../support/process.js';
import { benchAdvertise } from './advertise.js';
import { benchAsterisk } from './asterisk.js';
import { benchCache } from './cache.js';
import { benchCalendars } from './calendars.js';
import { benchEvents } from './events.js';
import { benchHistory } from './history.js';
import { benchImport } from './import.js';
import { benchKnown } from './known.js';
import { benchNeighbours } from './neighbours.js';
import { benchPaired } from './paired.js';
import { benchPolicies } from './policies.js';
import { benchReplicas } from './replicas.js';
import { benchReported } from './reported.js';
import { benchOutage, benchStartUp } from './service.js';
import { benchSip } from './sip.js';
import { benchWarnings } from './warnings.js';

const BENCHMARKS = {
  advertise: benchAdvertise,
  paired: benchPaired,
  known: benchKnown,
  reported: benchReported,
  replicas: benchReplicas,
  history: benchHistory,
  import: benchImport,
  calendars: benchCalendars,
  'start-up': benchStartUp,
  neighbours: benchNeighbours,
  policies: benchPolicies,
  events: benchEvents,
  cache: benchCache,
  outage: benchOutage,
  sip: benchSip,
  asterisk: benchAsterisk,
  warnings: benchWarnings,
};
const asked = process.argv.length > 2 ? process.argv.slice(2) : ['advertise'];
const names = asked.includes('all') ? Object.keys(BENCHMARKS) : asked;
if (!names.every((name) => name in BENCHMARKS)) throw new Error(`Choose from: ${Object.keys(BENCHMARKS).join(', ')}.`);
await launch('wrk', ['--version']).exited.catch(() => {
  throw new Error('The benchmarks need wrk. On Debian: apt-get install wrk');
});

console.log(`Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0].model}`);
const folder = mkdtempSync(join(tmpdir(), 'ringstack-bench-'));
try {
  for (const name of names) {
    console.log(`\n== ${name}`);
    await BENCHMARKS[name](folder);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
