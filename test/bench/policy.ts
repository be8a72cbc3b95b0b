// What a user would write around a rule engine: Ringstack's caller normalisation, and lookups in Sets.
import { Arrival } from '../../dist/core/callers/arrival.js';
import { ContactBook } from '../../dist/core/callers/contact-book.js';
import { identify } from '../../dist/core/callers/identify.js';
import { zoneNamed } from '../../dist/core/time/zones.js';
import { ENGINES } from './engines.js';
import { blockList, contactsOf, PHONES, PREFIXES, range, SETTINGS } from './workload.js';

const ALERTS = new Set(['ringtone', 'vibrator', 'silent']);

export async function createPolicy(engine) {
  const evaluate = await ENGINES[engine]();
  const zone = zoneNamed(SETTINGS.timeZone);
  const premium = new Set(PREFIXES);
  const phones = new Map(
    range(PHONES).map((n) => {
      const book = new ContactBook();
      for (const contact of contactsOf(n)) book.put(contact);
      return [`p${n}`, { uid: n + 1, book, blocked: new Set(blockList(n)) }];
    }),
  );

  return async (id, body, at, earlierCalls) => {
    const { uid, book, blocked } = phones.get(id);
    const call = identify(body, at, SETTINGS, [book]);
    const arrival = new Arrival(call, { lookBacks: [{ kind: 'rang', count: 1, min: 0, max: 900_000 }] });
    const { number, groups, contact } = call.caller;
    const local = Math.floor(at / 60_000) + zone(Math.floor(at / 60_000));
    const day = Math.floor(local / 1_440);
    const answer = await evaluate({
      day,
      weekday: (day + 3) % 7,
      minute: local % 1_440,
      blocked: blocked.has(number),
      premium: premium.has(number?.slice(0, 5)),
      family: groups.includes('family'),
      work: groups.includes('work'),
      repeat: number !== null && earlierCalls(uid, arrival).some((then) => at - then.at <= 900_000),
    });
    const alert = ALERTS.has(answer) ? answer : null;
    const screening = alert !== null && !contact;
    return { uid, arrival, alert, screening, announcement: screening ? `${answer} with screening` : answer };
  };
}
