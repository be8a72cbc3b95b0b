import { defineStrategy } from '../strategy.js';

export const reject = defineStrategy({
  name: 'reject',
  description: 'Declines the call.',
  priority: 90,
  advertise: () => ({ announcement: 'rejected', action: 'reject' }),
});
