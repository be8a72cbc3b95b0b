// Replies from a real phone, which read better than the placeholders that Swagger would make up.
import { Phone } from '../../core/phone.js';
import { Policy } from '../../core/policy.js';
import { Replay } from '../../core/replay.js';
import { toSip } from '../../sip/instructions.js';
import { EXAMPLE_CALLER } from '../requests.js';

const settings = { id: 'alice', name: 'Alice', number: '+12025550100', timeZone: 'America/New_York' };
const clock = (): number => Date.parse('2030-01-15T12:00:00Z');
const DECISION_ID = '0b9e6f52-6f0d-4c53-9c1e-3d1f0a7b8c21';

/** A night rule is tried. It would have silenced a call at 03:00, although a rule says that this pager rings. */
export function dryRunExample(): { warnings: object[]; impact: object } {
  const pager = { name: 'pager', strategy: 'ringtone', when: [{ numbers: [EXAMPLE_CALLER] }] };
  const before = new Phone({ ...settings, strategies: [pager] }, { clock });
  const draft = new Phone({ ...settings, strategies: [pager] }, { clock });
  draft.activate({ name: 'night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] });
  const replay = new Replay(before, draft);
  replay.decideAgain({ id: DECISION_ID, at: Date.parse('2030-01-15T08:00:00Z'), number: EXAMPLE_CALLER, facts: {} });
  Array.from(replay.lookAhead(clock()));
  const impact = { ...replay.impact, ahead: replay.impact.ahead.slice(0, 1) };
  return { warnings: draft.warnings(), impact, ...draft.toJSON() };
}

/** By the titles of their schemas. */
export function replyExamples(): Record<string, object> {
  const phone = new Phone({ ...settings, strategies: ['screening'] }, { clock });
  const quiet = phone.setQuiet({ enabled: true, minutes: 60 });
  const decision = { ...phone.advertise({ from: EXAMPLE_CALLER }), id: DECISION_ID };
  return {
    Phone: phone.toJSON(),
    Policy: new Policy({
      id: 'office',
      region: 'US',
      strategies: [{ strategy: 'reject', when: [{ groups: ['spam'] }] }],
    }).toJSON(),
    Activation: phone.strategies[1] ?? {},
    Stack: { strategies: phone.strategies },
    Warnings: { warnings: dryRunExample().warnings },
    Impact: dryRunExample().impact,
    Quiet: quiet,
    Decision: decision,
    Forecast: { spans: phone.forecast() },
    SipInstructions: toSip(decision, { phone: phone.info, emergency: false }),
  };
}
