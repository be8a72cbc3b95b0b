import { Closed } from '../input/schemas.js';
import { parseAddress } from '../numbers/address.js';
import { readCaller } from '../numbers/numbers.js';
import { readTarget, Target } from '../numbers/sip-safety.js';
import { defineStrategy } from '../strategy.js';

const MAX_DIVERSIONS = 5;

export const forward = defineStrategy<{ to: string }>({
  name: 'forward',
  description: 'Sends the call elsewhere, unless that would make a loop.',
  priority: 60,
  options: Closed({ to: Target }),
  prepare: ({ to }, phone) => ({ to: readTarget(to, phone) }),
  advertise({ call, phone, options: { to }, proceed }) {
    const fromTarget = call.numbers.includes(readCaller(parseAddress(to), phone)?.number ?? '');
    if (fromTarget || call.diversions >= MAX_DIVERSIONS) return proceed();
    return { announcement: `forward to ${to}`, action: 'forward', target: to };
  },
});
