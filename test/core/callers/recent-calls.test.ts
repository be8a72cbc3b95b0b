import { expect, test } from 'vitest';
import { RecentCalls } from '../../../src/core/callers/recent-calls.js';
import { Phone } from '../../../src/index.js';
import { CALLER } from '../../support/client.js';
import { range } from '../../support/range.js';

test('the last 10,000 calls are remembered, and those from long before are not', () => {
  const phone = new Phone({ strategies: [{ strategy: 'silent', unless: [{ repeat: {} }] }] });
  const recent = new RecentCalls();
  const [caller, other] = [CALLER, '2001'].map((from) => phone.receive({ from }, 7));
  let ids = 0;
  const timesAfter = (calls) => {
    for (const _ of range(calls)) recent.add(other, { id: `${ids++}` });
    return recent.pastOf(caller, ['rang'], { fetched: [], written: 0 }).map(({ at }) => at);
  };
  timesAfter(5_000);
  recent.add(caller, { id: 'first' });
  expect([timesAfter(9_999), timesAfter(10_001)]).toEqual([[7], []]);
});
