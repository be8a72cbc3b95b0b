import { expect, test } from 'vitest';
import { Replay } from '../../src/core/replay.js';
import { Phone } from '../../src/index.js';
import { CALLER } from '../support/client.js';
import { range } from '../support/range.js';

test('a changed call shows 100 of its groups, though a rule sees them all', () => {
  const contacts = range(150).map((n) => ({ numbers: [CALLER], groups: [`g${n}`] }));
  const strategies = [{ strategy: 'reject', when: [{ groups: ['g149'] }] }];
  const replay = new Replay(new Phone({}, { contacts }), new Phone({ strategies }, { contacts }));
  replay.decideAgain({ id: 'a', at: 0, number: CALLER, facts: {} });
  expect(replay.impact.changes).toMatchObject([{ after: 'rejected', caller: { groups: { length: 100 } } }]);
});
