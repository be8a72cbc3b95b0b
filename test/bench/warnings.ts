// How many of the rules that no call reaches get a warning, in random stacks that are tried with every caller and time.

import * as fc from 'fast-check';
import { decisionsOf, scenes, tellingTimes } from '../support/stacks.js';
import { scaled } from './brief.js';
import { round } from './measure.js';

export async function benchWarnings() {
  const counts = { unreachable: 0, warned: 0 };
  for (const build of await fc.sample(scenes, { seed: 1, numRuns: scaled(2_000) })) {
    const phone = build();
    const steps = decisionsOf(phone, tellingTimes(phone)).flatMap(({ trace }) => trace.filter(({ policy }) => !policy));
    const namesWith = (...outcomes) =>
      new Set(steps.filter(({ outcome }) => outcomes.includes(outcome)).map(({ name }) => name));
    const reached = namesWith('answered', 'wrapped');
    const warned = new Set(phone.warnings().flatMap(({ kind, rule }) => (kind === 'hidden' ? rule : [])));
    for (const name of warned) if (reached.has(name)) throw new Error(`${name} is not hidden in ${build}`);
    // These apply to some call, and are never reached.
    const unreachable = [...namesWith('not-reached')].filter((name) => !reached.has(name));
    counts.unreachable += unreachable.length;
    const useless = phone.warnings().flatMap(({ kind, rule }) => (kind === 'no-effect' ? rule : []));
    counts.warned += unreachable.filter((name) => warned.has(name) || useless.includes(name)).length;
  }
  const { unreachable, warned } = counts;
  console.log(
    `${warned} of ${unreachable} unreachable rules are warned of as hidden or of no effect: ${round((100 * warned) / unreachable)}%.`,
  );
}
