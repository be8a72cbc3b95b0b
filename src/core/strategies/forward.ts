import { parseAddress } from '../callers/address.js';
import { readCaller } from '../callers/numbers.js';
import { readTarget, Target } from '../callers/sip-safety.js';
import { Closed } from '../input/schemas.js';
import { defineStrategy } from '../strategy.js';

const MAX_DIVERSIONS = 5;

export const forward = defineStrategy<{ to: string }>({
  name: 'forward',
  description: 'Sends the call elsewhere, unless that would make a loop.',
  priority: 60,
  options: Closed({ to: Target }),
  prepare: ({ to }, phone) => ({ to: readTarget(to, phone.region) }),
  advertise({ call, phone, options: { to }, proceed }) {
    const fromTarget = !call.caller.anonymous && call.caller.number === readCaller(parseAddress(to), phone.region);
    if (fromTarget || call.diversions >= MAX_DIVERSIONS) return proceed();
    return { announcement: `forward to ${to}`, action: 'forward', target: to };
  },
});
