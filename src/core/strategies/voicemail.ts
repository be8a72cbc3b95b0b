import Type from 'typebox';
import { Closed } from '../input/schemas.js';
import { readTarget, Target } from '../numbers/sip-safety.js';
import { defineStrategy } from '../strategy.js';

export const voicemail = defineStrategy<{ to?: string }>({
  name: 'voicemail',
  description: "Sends the call to voicemail: the PBX's own, unless `to` names another.",
  priority: 70,
  options: Closed({ to: Type.Optional(Target) }),
  prepare: ({ to }, phone) => (to === undefined ? {} : { to: readTarget(to, phone) }),
  advertise: ({ options }) => ({ announcement: 'voicemail', action: 'voicemail', target: options.to }),
});
