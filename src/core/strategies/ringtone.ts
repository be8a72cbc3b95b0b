import Type from 'typebox';
import { InputError } from '../input/errors.js';
import { Closed } from '../input/schemas.js';
import { asksAutoAnswer } from '../numbers/sip-safety.js';
import { defineStrategy } from '../strategy.js';

const Tone = Type.String({
  pattern: '^[A-Za-z0-9][A-Za-z0-9 ._-]{0,63}$',
  description: 'The name of a tone on the phone: up to 64 ASCII letters, digits, spaces, dots, dashes and underscores.',
});

export const ringtone = defineStrategy<{ tone?: string }>({
  name: 'ringtone',
  description: 'Rings aloud, with a named tone if one is given.',
  priority: 0,
  options: Closed({ tone: Type.Optional(Tone) }),
  prepare(options) {
    if (!asksAutoAnswer(options.tone ?? '')) return options;
    throw new InputError('Some phones auto-answer on "answer", "intercom" or "paging". Choose another name.', '/tone');
  },
  advertise: ({ options }) => ({ announcement: 'ringtone', action: 'ring', alert: 'ringtone', tone: options.tone }),
});
