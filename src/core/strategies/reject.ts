import Type from 'typebox';
import { Closed } from '../input/schemas.js';
import { defineStrategy, REJECT_STATUSES, type RejectStatus } from '../strategy.js';

const Status = Type.Enum([...REJECT_STATUSES], {
  description:
    'What a SIP caller is told: 404 no such number, 480 unavailable, 486 busy, 603 declined (if absent), 607 unwanted, or 608 rejected by a filter.',
});

export const reject = defineStrategy<{ status?: RejectStatus }>({
  name: 'reject',
  description: 'Declines the call.',
  priority: 90,
  options: Closed({ status: Type.Optional(Status) }),
  advertise: ({ options }) => ({ announcement: 'rejected', action: 'reject', rejectStatus: options.status }),
});
