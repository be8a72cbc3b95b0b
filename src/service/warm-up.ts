import { Phone } from '../core/phone.js';
import { Policy } from '../core/policy.js';
import { Lookups, searchesFor } from '../store/lookups.js';
import type { Context } from './context.js';

/**
 * Decides one made-up call, and records nothing. The first call of a process compiles schemas and loads the tables of
 * time zones and numbering plans. A real call must not wait for that, or a proxy may give up and ring a silent phone.
 */
export async function warmUp({ store }: Context): Promise<void> {
  const night = { strategy: 'silent', during: [{ from: '22:00', to: '07:00' }], unless: [{ repeat: {} }] };
  const settings = { number: '+12025550100', timeZone: 'America/New_York', strategies: [night], policies: ['office'] };
  const phone = new Phone(settings, { policies: [new Policy({ id: 'office' })] });
  const arrival = phone.receive({ from: '"Bob" <sip:202-555-0143@carrier.example>' });
  phone.advertise(arrival);
  // No phone has the uid 0, so this only prepares the statement. A database that is down is no reason not to start.
  await new Lookups(store).ask([], searchesFor(0, arrival, phone.stack.lookBacks)).catch(() => {});
}
