import { SILENT_PRIORITY } from '../rules/order.js';
import { defineStrategy } from '../strategy.js';

export const silent = defineStrategy({
  name: 'silent',
  description: 'Shows the call with no sound and no vibration.',
  priority: SILENT_PRIORITY,
  advertise: () => ({ announcement: 'silent', action: 'ring', alert: 'silent' }),
});
