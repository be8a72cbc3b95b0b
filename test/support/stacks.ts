// Random stacks over a small world of callers and times, which can be tried in full.
import * as fc from 'fast-check';
import { Phone, Policy } from '../../src/index.js';

const NOW = Date.parse('2030-03-07T12:00:00Z');
const HOUR = 3_600_000;
const [MUM, PAGER, STRANGER, PREMIUM] = ['+12025550177', '+12025550143', '+13125550100', '+19005550100'];
// The second entry stands for any contact who is not family.
const contacts = [
  { name: 'Mum', numbers: [MUM], groups: ['family'] },
  { name: 'Dentist', numbers: ['+13125550101', '+19005550101', '+12025550101'] },
  { numbers: ['+13125550102', '+19005550102'], groups: ['family'] },
  { name: 'Aunt', numbers: ['+13125550103', '+19005550103'], groups: ['family'] },
];
const NUMBERS = [PAGER, STRANGER, PREMIUM, '+12025550199', null, ...contacts.flatMap(({ numbers }) => numbers)];

const matcher = fc.constantFrom(
  { numbers: [PAGER] },
  { numbers: [PAGER, MUM] },
  { numbers: [STRANGER], busy: true },
  { prefixes: ['+1202'] },
  { prefixes: ['+1900', '+1202555'] },
  { patterns: ['+120255501??'] },
  { groups: ['family'] },
  { contact: true },
  { contact: false },
  { anonymous: true },
  { anonymous: false },
  { busy: true },
  { busy: false },
  { numbers: [MUM], anonymous: true },
  { numbers: [PAGER, PREMIUM], prefixes: ['+1312'] },
  { numbers: [PAGER, PREMIUM], patterns: ['+1900*'] },
  { repeat: {} },
  { repeat: { count: 2 } },
  { callback: {} },
);
const window = fc.constantFrom(
  { from: '22:00', to: '07:00' },
  { from: '07:00', to: '22:00' },
  { from: '02:00', to: '03:00' },
  { days: ['mon', 'tue', 'wed', 'thu', 'fri'], from: '09:00', to: '17:00' },
  { days: ['sat', 'sun'] },
  { days: ['sun'], from: '08:00', to: '12:00' },
  { startDate: '2030-03-01', endDate: '2030-03-06' },
  { startDate: '03-10', endDate: '03-10' },
  { start: '2030-03-09T17:00', end: '2030-03-10T09:00' },
);
const sometimes = (arbitrary, chances) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 10 - chances }, { arbitrary, weight: chances });
const some = (item) => fc.array(item, { minLength: 1, maxLength: 2 });

const rule = fc
  .record({
    strategy: fc.constantFrom(
      'ringtone',
      'ringtone',
      'discreet',
      'silent',
      'voicemail',
      'reject',
      'screening',
      'forward',
    ),
    priority: sometimes(fc.constantFrom(25, 35, 80), 2),
    enabled: sometimes(fc.constant(false), 1),
    until: sometimes(fc.constantFrom('2030-03-01T00:00', '2030-03-09T00:00'), 1),
    snoozedUntil: sometimes(fc.constant('2030-03-08T00:00'), 1),
    during: sometimes(some(window), 4),
    outside: sometimes(some(window), 2),
    when: sometimes(some(matcher), 4),
    unless: sometimes(some(matcher), 3),
  })
  .map((each) => (each.strategy === 'forward' ? { ...each, options: { to: PAGER } } : each))
  .map((each) => (each.strategy === 'screening' && each.unless ? { ...each, options: { forwards: true } } : each));
const rules = (maxLength) =>
  fc.array(rule, { maxLength, size: 'max' }).map((list) => list.map((each, n) => ({ ...each, name: `r${n}` })));

/** Each is a function that builds the same phone again. New York changes its clock three days later. */
export const scenes = fc
  .record({
    own: rules(6),
    shared: rules(2),
    zone: fc.constantFrom('America/New_York', 'Europe/Berlin', 'Asia/Tokyo'),
  })
  .map(({ own, shared, zone }) => {
    const build = () => {
      const clock = () => NOW;
      const policies = [new Policy({ id: 'office', timeZone: zone, strategies: shared }, { clock })];
      const settings = { timeZone: 'America/New_York', strategies: own, policies: ['office'] };
      return new Phone(settings, { clock, contacts, policies });
    };
    return Object.assign(build, { toString: () => JSON.stringify({ own, shared, zone }) });
  });

/** One hour for each set of rules that is on together, in the next 11 days or around the same dates a year later. */
export function tellingTimes(phone) {
  const hours = [...Array(11 * 24).keys(), ...Array.from({ length: 4 * 24 }, (_, hour) => 366 * 24 + hour)];
  const rulesOn = (at) => phone.stack.layers.map(({ conditions }) => conditions.whyOff(at)).join();
  return [...new Map(hours.map((hour) => NOW + hour * HOUR).map((at) => [rulesOn(at), at])).values()];
}

const PASTS = [[], ['rang'], ['rang', 'rang'], ['dialled'], ['dialled', 'rang', 'rang']];

/** A decision for every kind of caller, with every kind of past, at each of these times. */
export function decisionsOf(phone, times) {
  const { stack } = phone;
  return times.flatMap((at) =>
    NUMBERS.flatMap((from) =>
      [false, true].flatMap((busy) => {
        const arrival = phone.receive({ from, busy }, at);
        const pasts = (from ? PASTS : [[]]).map((kinds) => kinds.map((kind) => ({ kind, at })));
        return pasts.map((past) => phone.decide(arrival, stack, past, false));
      }),
    ),
  );
}
