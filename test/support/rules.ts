// Random rules that use every field, with the values that a form is most likely to lose.
import * as fc from 'fast-check';

/** A custom strategy. Its options hold every kind of JSON. */
export const flash = {
  name: 'flash',
  description: 'Adds a light.',
  options: {
    type: 'object',
    additionalProperties: true,
    properties: {
      colour: { type: 'string' },
      times: { type: 'number' },
      soft: { type: 'boolean' },
      side: { enum: ['left', 2, null] },
      steps: { type: 'array' },
    },
  },
  advertise: ({ proceed }) => proceed(),
};

const some = (...values) => fc.shuffledSubarray(values, { minLength: 1 });
const one = fc.constantFrom;
const anyOf = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const few = (item) => fc.array(item, { minLength: 1, maxLength: 3 });

const matcher = anyOf({
  numbers: some('+12025550143', '2001', 'sip:bob@example.com'),
  prefixes: some('+1900', '+44'),
  patterns: some('+120255502??', '2??', '+*'),
  names: fc.subarray([' padded ', 'Smith, John', 'two\nlines', '<b>*</b>', ''], { minLength: 1 }),
  groups: some('Food, drink', ' Family', 'Zoë'),
  contact: fc.boolean(),
  anonymous: fc.boolean(),
  to: some('+12025550100', '300'),
  busy: fc.boolean(),
  verification: some('passed', 'failed', 'none'),
  repeat: anyOf({ count: one(1, 3), withinMinutes: one(0.5, 1440), minGapSeconds: one(0, 7.5) }),
  callback: anyOf({ withinDays: one(1, 365) }),
  passedScreening: anyOf({ withinDays: one(2, 90) }),
}).filter((each) => Object.keys(each).length > 0);

const daily = fc
  .tuple(
    anyOf({ days: some('mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun') }),
    one({}, { from: '22:00', to: '07:00' }, { from: '18:00', to: '24:00' }, { from: '06:30', to: '06:30' }),
    one({}, { startDate: '12-24', endDate: '02-29' }, { startDate: '2031-01-01' }, { endDate: '2031-06-30' }),
  )
  .map((parts) => Object.assign({}, ...parts));
const window = fc.oneof(
  daily,
  one(
    { calendar: 'work' },
    { start: '2031-03-09T02:30', end: '2031-03-10T09:00:30' },
    { start: '2031-11-02T06:30:00.250Z', end: '2031-11-03T09:00' },
  ),
);

const ACTIONS = [
  { strategy: 'ringtone', options: { tone: 'Old bell' } },
  { strategy: 'discreet' },
  { strategy: 'silent' },
  { strategy: 'screening' },
  { strategy: 'voicemail', options: { to: 'sip:box@example.com' } },
  { strategy: 'forward', options: { to: '+12025550177' } },
  { strategy: 'reject', options: { status: 607 } },
  { strategy: 'no-answer', options: { seconds: 45, to: '2002' } },
  { strategy: 'flash', options: { colour: '12', times: 0, soft: false, side: null, steps: [1, { a: null }] } },
  { strategy: 'flash', options: { colour: '', side: 2, extra: { deep: [null, 'text'] } } },
  { strategy: 'flash', options: { colour: 'two\nlines', unset: null } },
];

// The second of these instants is in the hour that New York's clock repeats.
const instant = one('2020-01-01T00:00:00Z', '2031-11-02T06:30:00.250Z');
const conditions = anyOf({
  priority: one(-7, 35, 90),
  enabled: fc.boolean(),
  until: instant,
  snoozedUntil: instant,
  during: few(window),
  outside: few(window),
  when: few(matcher),
  unless: few(matcher),
});

/** One rule for each kind of action. They need the strategy above, and a calendar `work`. */
export const generatedRules = async (seed) =>
  (await fc.sample(conditions, { seed, numRuns: ACTIONS.length })).map((each, n) => ({
    name: `rule ${n} <&>?#%`,
    ...ACTIONS[n],
    ...each,
  }));
