import { wouldLoop } from '../callers/loops.js';
import { Closed } from '../input/schemas.js';
import { readTarget, Target } from '../numbers/sip-safety.js';
import { defineStrategy } from '../strategy.js';

export const forward = defineStrategy<{ to: string }>({
  name: 'forward',
  description: 'Sends the call elsewhere, unless that would make a loop.',
  priority: 60,
  options: Closed({ to: Target }),
  prepare: ({ to }, phone) => ({ to: readTarget(to, phone) }),
  advertise({ call, phone, options: { to }, proceed }) {
    if (wouldLoop(call, to, phone)) return proceed();
    return { announcement: `forward to ${to}`, action: 'forward', target: to };
  },
});
