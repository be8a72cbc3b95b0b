import { defineStrategy } from '../strategy.js';

export const discreet = defineStrategy({
  name: 'discreet',
  description: 'Vibrates instead of ringing.',
  priority: 20,
  advertise: () => ({ announcement: 'vibrator', action: 'ring', alert: 'vibrator' }),
});
