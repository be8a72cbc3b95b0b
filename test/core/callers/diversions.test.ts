import { expect, test } from 'vitest';
import { seen } from '../../support/callers.js';

const history = (...indexes) => indexes.map((index, n) => `<sip:u${n}@x>;index=${index}`).join();

test.each([
  [{ diversion: '"A, <b>" <sip:a@x>;counter=2, <sip:b@x>' }, 3],
  [{ historyInfo: '<sip:a@x>;index=1, <sip:a@y>;index=1.1;rc=1, <sip:b@x;cause=302>;index=1.2;mp=1' }, 1],
  [{ diversions: 1, diversion: '<sip:a@x>', historyInfo: '<sip:a@x>, <sip:b@x>, <sip:c@x>' }, 2],
  [{ historyInfo: history('1', '1.1', '1.2', '1.3', '1.4', '1.5') }, 1],
  [{ historyInfo: history('1', '1.1', '1.1.1', '1.1.1.1', '1.10', '1.10.1') }, 2],
  [{ historyInfo: history('1', '1.1;mp=1', '1.2;mp=1.1', '1.3;mp=1.2') }, 3],
  [{ historyInfo: history('1', '1.1;rc=1', '1.2;mp=1', '1.2.1;rc=1.2', '1.3;mp=1.2', '1.3.1;rc=1.3') }, 2],
  [{ historyInfo: history('1') }, 0],
])('%j has been diverted %i times', (call, diversions) => expect(seen(call).diversions).toBe(diversions));
