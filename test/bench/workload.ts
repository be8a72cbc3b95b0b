// 1,000 phones with ten rules and 200 contacts each, and the calls that they get.

import { randomUUID } from 'node:crypto';
import { Phone } from '../../dist/index.js';
import { insertCalls, toCallRow } from '../../dist/store/calls.js';
import { changeBook } from '../../dist/store/contacts.js';
import { insertPhone } from '../../dist/store/phones.js';
import { scaled } from './brief.js';

export const PHONES = scaled(1_000);
export const SETTINGS = { region: 'US', timeZone: 'America/New_York' };
export const PREFIXES = ['+1900', '+1976'];
export const HOLIDAY = { startDate: '2030-12-24', endDate: '2030-12-26' };
export const MOBILE = '+12025550100';

export const range = (length) => Array.from({ length }, (_, index) => index);
const contactNumber = (phone, n) => `+1312${2_000_000 + phone * 200 + n}`;
export const blockList = (phone) => range(100).map((n) => `+1415${2_000_000 + (phone % PHONES) * 100 + n}`);

export const contactsOf = (phone) =>
  range(200).map((n) => ({
    id: `c${n}`,
    name: `Contact ${n}`,
    numbers: [contactNumber(phone, n)],
    groups: [['family'], ['work'], [], []][n % 4],
  }));

/**
 * With `repeatIsOn` false, the two rules that have `repeat` are outside their hours, as a night rule is by day.
 * `known` are more matchers for those two rules to let through.
 */
export function stackOf(phone, repeatIsOn = true, known = []) {
  const otherHours = [{ from: '22:00', to: '07:00', startDate: '2000-01-01', endDate: '2000-01-01' }];
  const days = ['mon', 'tue', 'wed', 'thu', 'fri'];
  const urgent = [{ groups: ['family'] }, { repeat: {} }, ...known];
  return [
    { name: 'tone', strategy: 'ringtone', options: { tone: 'classic' } },
    { name: 'family', strategy: 'ringtone', options: { tone: 'bell' }, when: [{ groups: ['family'] }] },
    { name: 'meeting', strategy: 'discreet', during: [{ days, from: '09:00', to: '10:00' }] },
    // Always on, so that every call pays for a repeat lookup at whatever hour this runs.
    repeatIsOn ? { name: 'quiet', unless: urgent } : { name: 'discreet', during: otherHours, unless: urgent },
    {
      name: 'night',
      strategy: 'silent',
      during: repeatIsOn ? [{ from: '22:00', to: '07:00' }] : otherHours,
      unless: urgent,
    },
    { name: 'screening', unless: [{ contact: true }] },
    {
      name: 'mobile',
      strategy: 'forward',
      options: { to: MOBILE },
      when: [{ groups: ['work'] }],
      outside: [{ days, from: '09:00', to: '17:00' }],
    },
    { name: 'holiday', strategy: 'voicemail', during: [HOLIDAY] },
    { name: 'premium', strategy: 'reject', when: [{ prefixes: PREFIXES }] },
    { name: 'blocked', strategy: 'reject', when: [{ numbers: blockList(phone) }] },
  ];
}

/** [phone, caller] pairs. `%d` stands for seven digits that are new on every call. */
export function callTemplates(count) {
  let seed = 1;
  const random = (below) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % below;
  };
  return range(scaled(count)).map(() => {
    const [phone, kind, spelling] = [random(PHONES), random(20), random(10)];
    if (kind === 0) return [`p${phone}`, 'anonymous'];
    const number =
      kind === 1
        ? blockList(phone)[random(100)]
        : kind === 2
          ? '+1900%d'
          : kind < 9
            ? contactNumber(phone, random(200))
            : '+1202%d';
    return [
      `p${phone}`,
      [`(${number.slice(2, 5)}) ${number.slice(5)}`, `sip:${number}@carrier.example`][spelling] ?? number,
    ];
  });
}

export const fillIn = (from) => from.replace('%d', `${2_000_000 + Math.floor(Math.random() * 8_000_000)}`);

/** Only the phones that get calls have contacts. `writers` are those of the release that opened the store. */
export async function seedPhones(
  store,
  from,
  to,
  { writers = { insertPhone, changeBook }, repeatIsOn = true, known = [] } = {},
) {
  await store.transaction(async (tx) => {
    for (let phone = from; phone < to; phone++) {
      const state =
        phone < PHONES ? new Phone({ ...SETTINGS, strategies: stackOf(phone, repeatIsOn, known) }).state : IDLE;
      const row = await writers.insertPhone(tx, `p${phone}`, state);
      if (phone < PHONES) await writers.changeBook(tx, row, { put: contactsOf(phone) });
    }
  });
}

const IDLE = new Phone({ ...SETTINGS, strategies: stackOf(0) }).state;

/** Spread evenly over the last 28 days. */
export async function seedHistory(store, count) {
  const decision = new Phone({ ...SETTINGS, strategies: stackOf(0) }).preview({ from: MOBILE });
  const [now, span] = [Date.now(), 28 * 86_400_000];
  const templates = callTemplates(100_000);
  for (let done = 0; done < count; done += templates.length) {
    const rows = templates.map(([phone, from], index) => {
      const at = Math.floor(now - span + (span * (done + index)) / count);
      return toCallRow(
        Number(phone.slice(1)) + 1,
        { at, caller: { number: fillIn(from) }, callId: randomUUID() },
        { ...decision, phone },
      );
    });
    await insertCalls(store, rows);
  }
}

/** Loading 1,000 address books from PostgreSQL can outlast a warm-up, so each phone first gets one call. */
export async function callEveryPhone(server) {
  const waiting = range(PHONES);
  const callNext = async () => {
    while (waiting.length > 0) await server.ok('POST', `/v1/phones/p${waiting.pop()}/advertise`, { from: MOBILE });
  };
  await Promise.all(range(32).map(callNext));
}
