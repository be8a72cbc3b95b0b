import Type from 'typebox';
import { wouldLoop } from '../callers/loops.js';
import { Closed } from '../input/schemas.js';
import { readTarget, Target } from '../numbers/sip-safety.js';
import { defineStrategy, type NoAnswer } from '../strategy.js';

const Seconds = Type.Integer({ minimum: 5, maximum: 120, description: 'How long it rings. 20 if absent.' });

const inWords = ({ seconds, target }: NoAnswer): string =>
  `, then ${target ? `forward to ${target}` : 'voicemail'} after ${seconds} s`;

export const noAnswer = defineStrategy<{ seconds?: number; to?: string }>({
  name: 'no-answer',
  description: 'Rings as the rules beneath it say, and then goes to voicemail, or to `to`.',
  priority: 45,
  options: Closed({ seconds: Type.Optional(Seconds), to: Type.Optional(Target) }),
  prepare: ({ seconds = 20, to }, phone) => ({ seconds, to: to === undefined ? to : readTarget(to, phone) }),
  advertise({ call, phone, options: { seconds = 20, to }, proceed }) {
    const inner = proceed();
    if (inner.action !== 'ring') return inner;
    const target = to === undefined || wouldLoop(call, to, phone) ? null : to;
    const own: NoAnswer = { seconds, action: target ? 'forward' : 'voicemail', target };
    // The outermost one decides.
    const ringing = inner.noAnswer ? inner.announcement.replace(inWords(inner.noAnswer), '') : inner.announcement;
    return { ...inner, announcement: ringing + inWords(own), noAnswer: own };
  },
});
