import { expect, test } from 'vitest';
import { rejecting } from '../../support/callers.js';

test.each([
  [{ patterns: ['202555NXXX'] }, 'US', /\? for one digit/],
  [{ patterns: ['555-01??'] }, 'US', /area code/],
  [{ patterns: ['202*'] }, null, /no region/],
  [{ repeat: { count: 11 } }, 'US', /10/],
  [{ names: Array(251).fill('a') }, 'US', /250/],
])('%j is refused', (matcher, region, cause) => expect(() => rejecting(region, matcher)).toThrow(cause));
