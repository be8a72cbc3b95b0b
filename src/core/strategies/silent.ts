import { defineStrategy } from '../strategy.js';

export const silent = defineStrategy({
  name: 'silent',
  description: 'Shows the call with no sound and no vibration.',
  priority: 30,
  advertise: () => ({ announcement: 'silent', action: 'ring', alert: 'silent' }),
});
