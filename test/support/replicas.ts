// Two apps on one database are two replicas.
import { testApp } from './app.js';
import { ALICE, TOKEN, US } from './client.js';
import { testClock } from './clock.js';
import { newDatabase } from './database.js';
import { pausable } from './pausable.js';
import { range } from './range.js';

export const repeatsRing = { strategy: 'discreet', unless: [{ repeat: {} }, { groups: ['family'] }] };

/** They share a clock, and need a token. Alice has the rule above. */
export async function replicas(count = 2) {
  const options = { database: await newDatabase(), clock: testClock(), token: TOKEN, log() {} };
  const apps = await Promise.all(range(count).map(() => testApp(options)));
  await apps[0].ok('PUT', ALICE, { ...US, strategies: [repeatsRing] });
  return { options, clock: options.clock, apps, a: apps[0], b: apps[1] };
}

/** For requests that overlap. Replica `b` has a store that the test can pause, and `run` goes behind their backs. */
export async function racingReplicas() {
  const logged = [];
  const options = { database: await newDatabase(), log: (_, line) => logged.push(line) };
  const a = await testApp(options);
  const b = await testApp({ ...options, wrapStore: pausable });
  await a.ok('PUT', ALICE, US);
  const run = (text, values?) => a.store.transaction((tx) => tx.query(text, values));
  return { a, b, run, logged };
}
