import Type from 'typebox';
import { Closed } from '../input/schemas.js';
import { CHALLENGES, type Challenge, defineStrategy } from '../strategy.js';

const Ask = Type.Enum([...CHALLENGES], {
  description:
    'With digit (if absent), the caller presses a digit. With name, they then say their name, which you hear first.',
});
const Forwards = Type.Boolean({
  description: 'Also ask for a digit before a forward. Give the rule a higher priority than the forward has.',
});

export const screening = defineStrategy<{ ask?: Challenge; forwards?: boolean }>({
  name: 'screening',
  description: 'Asks the caller for a digit or their name, and then rings as the rules beneath it say.',
  priority: 40,
  options: Closed({ ask: Type.Optional(Ask), forwards: Type.Optional(Forwards) }),
  advertise({ options: { ask = 'digit', forwards = false }, proceed }) {
    const inner = proceed();
    const isForward = forwards && inner.action === 'forward';
    if (inner.action !== 'ring' && !isForward) return inner;
    // A call is screened once, and the outermost rule says how.
    const announcement = inner.screening ? inner.announcement : `${inner.announcement} with screening`;
    // A forwarded call is out of our hands, so nobody could be played a name.
    return { ...inner, announcement, screening: true, challenge: isForward ? 'digit' : ask };
  },
});
