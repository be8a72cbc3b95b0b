import Type from 'typebox';
import { Closed } from '../input/schemas.js';
import { CHALLENGES, type Challenge, defineStrategy } from '../strategy.js';

const Ask = Type.Enum([...CHALLENGES], {
  description:
    'With digit (if absent), the caller presses a digit. With name, they then say their name, which you hear first.',
});

export const screening = defineStrategy<{ ask?: Challenge }>({
  name: 'screening',
  description: 'Asks the caller for a digit or their name, and then rings as the rules beneath it say.',
  priority: 40,
  options: Closed({ ask: Type.Optional(Ask) }),
  advertise({ options: { ask = 'digit' }, proceed }) {
    const inner = proceed();
    if (inner.action !== 'ring') return inner;
    // A call is screened once, and the outermost rule says how.
    const announcement = inner.screening ? inner.announcement : `${inner.announcement} with screening`;
    return { ...inner, announcement, screening: true, challenge: ask };
  },
});
