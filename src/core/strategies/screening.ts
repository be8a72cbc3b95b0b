import { defineStrategy } from '../strategy.js';

export const screening = defineStrategy({
  name: 'screening',
  description: 'Marks a ringing call for screening, however it rings.',
  priority: 40,
  advertise({ proceed }) {
    const inner = proceed();
    if (inner.action !== 'ring' || inner.screening) return inner;
    return { ...inner, announcement: `${inner.announcement} with screening`, screening: true };
  },
});
