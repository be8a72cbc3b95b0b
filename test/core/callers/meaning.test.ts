// Rules about callers mean what their authors say, in any country and spelling.
import { getCountries, getExampleNumber } from 'libphonenumber-js/max';
import examples from 'libphonenumber-js/mobile/examples';
import { expect, test } from 'vitest';
import { Phone, Policy } from '../../../src/index.js';
import { CALLER } from '../../support/client.js';

const rejecting = (region, matcher, options?) =>
  new Phone({ region, strategies: [{ strategy: 'reject', when: [matcher] }] }, options);
const rejects = (phone, call) => phone.preview(typeof call === 'string' ? { from: call } : call).action === 'reject';

test.each([
  ['DE', { patterns: ['00*'] }],
  ['DE', { patterns: ['00??*'] }],
  ['DE', { patterns: ['004*'] }],
  ['DE', { prefixes: ['004'] }],
  ['US', { patterns: ['011*'] }],
  ['AU', { patterns: ['0011*'] }],
  ['JP', { patterns: ['010*'] }],
])('in %s, %j would also fit callers at home, and is refused with advice', (region, matcher) => {
  expect(() => rejecting(region, matcher)).toThrow(/from abroad.*"unless"/);
});

test('the advice for calls from abroad works as it is written', () => {
  let advice = '';
  try {
    rejecting('DE', { patterns: ['00*'] });
  } catch (error) {
    advice = /"when".*\]/.exec(error.message)[0];
  }
  const phone = new Phone({ region: 'DE', strategies: [JSON.parse(`{"strategy": "reject", ${advice}}`)] });
  expect([rejects(phone, '030 5550143'), rejects(phone, '0044 20 7946 0123')]).toEqual([false, true]);
});

test.each([
  ['FR', '0162', ['016255014312', '+3316255014312', '003316255014312', '3316255014312', 'sip:016255014312@carrier']],
  ['FR', '0162', ['01625501', '+33 1 62 55 01', '+33 0 162 55 01 43 12']],
  ['CH', '044', ['044555014312', '+41044555014312', '044555014']],
  ['US', '900', ['1900555014312', '900555014312', '0111900555014312']],
  ['US', '+44', ['0114420794601431', ' 4420794601431']],
  ['GB', '0843', ['0843555014312']],
  ['IT', '02', ['02555014312345']],
  ['ES', '91', ['91555014312', '3491555014312']],
  ['RU', '+7495', ['84955550143123']],
])('in %s, a wrong number of digits does not slip past %j', (region, prefix, callers) => {
  for (const matcher of [{ prefixes: [prefix] }, { patterns: [`${prefix}*`] }])
    expect(callers.filter((from) => !rejects(rejecting(region, matcher), from))).toEqual([]);
  expect(callers.filter((from) => rejects(rejecting(region, { prefixes: ['+39999'] }), from))).toEqual([]);
});

test('in every region, a list can hold a caller with too many digits, and only that one', () => {
  const unmatched = new Set();
  for (const region of getCountries()) {
    const example = getExampleNumber(region, examples);
    if (!example) continue;
    const [national, international] = [example.formatNational(), example.number].map((text) => `${text}4312`);
    for (const listed of [national, international]) {
      const phone = rejecting(region, { groups: ['spam'] }, { contacts: [{ numbers: [listed], groups: ['spam'] }] });
      expect([rejects(phone, listed), rejects(phone, example.number)], `${region} ${listed}`).toEqual([true, false]);
      // Without a 0 in front, the longer digits may also make a foreign number.
      const other = listed === national ? international : national;
      if (/^\(?0/.test(national) && !rejects(phone, other)) unmatched.add(region);
    }
  }
  // Argentina writes a mobile with other digits at home than abroad.
  expect([...unmatched]).toEqual(['AR']);
});

test('too many digits are a typo in a named contact, a matcher and a target', () => {
  const typo = '01 62 55 01 431';
  for (const make of [
    () => new Phone({ region: 'FR' }, { contacts: [{ name: 'Mum', numbers: [typo] }] }),
    () => rejecting('FR', { numbers: [typo] }),
    () => new Phone({ region: 'FR', strategies: [{ strategy: 'forward', options: { to: typo } }] }),
  ])
    expect(make).toThrow(/too many digits/);
});

test('an entry that 0.2.0 stored with its trunk prefix inside still matches', () => {
  const state = JSON.parse(rejecting('CH', { anonymous: true }).state);
  state.strategies[0].when = [{ numbers: ['+41044555014312'] }];
  const phone = Phone.restore('a', 1, JSON.stringify(state));
  expect(phone.preview({ from: '044555014312' })).toMatchObject({
    action: 'reject',
    caller: { number: '+4144555014312' },
  });
});

test.each([
  ['FR', '3???', ['3922', 'sip:3922@pbx'], ['392', '39221', '0339220000', '+3922']],
  ['FR', '116???', ['116117'], ['0116117000']],
  ['DE', '118??', ['11833'], ['030 11833']],
  ['LU', '2???', ['2345'], ['23456']],
  [null, '???', ['112'], ['bob', '*97']],
])('in %s, the short pattern %j fits short codes', (region, pattern, fitting, others) => {
  const phone = rejecting(region, { patterns: [pattern] });
  expect([...fitting, ...others].filter((from) => rejects(phone, from))).toEqual(fitting);
});

test('a caller has the groups of every range that fits, and the most exact name in any book', () => {
  const policy = new Policy(
    { id: 'office', region: 'FR' },
    {
      contacts: [
        { name: 'Sales', numbers: ['01 99 00 01*'], groups: ['sales'] },
        { numbers: ['0199000145'], groups: ['spam'] },
      ],
    },
  );
  const contacts = [
    { name: 'Acme', numbers: ['01 99 00*'], groups: ['work'] },
    { name: 'Ann', numbers: ['01 99 00 01 44'] },
    { numbers: ['+331*'], groups: ['paris'] },
  ];
  const phone = new Phone({ region: 'FR', policies: ['office'] }, { contacts, policies: [policy] });
  const known = (from) => {
    const { name, contact, groups } = phone.preview({ from }).caller;
    return [name, contact, groups.toSorted().join()];
  };
  expect(['0199000144', '0199000145', '0199009999', '019900999912', '0162550143', '0262550143'].map(known)).toEqual([
    ['Ann', true, 'paris,sales,work'],
    ['Sales', true, 'paris,sales,spam,work'],
    ['Acme', true, 'paris,work'],
    ['Acme', true, 'paris,work'],
    [null, false, 'paris'],
    [null, false, ''],
  ]);
});

test('a range never joins callers for repeat', () => {
  const contacts = [{ name: 'Acme', numbers: ['+33199000100', '+3319900*'] }];
  const phone = rejecting('FR', { repeat: {} }, { contacts });
  const actions = ['0199000100', '0199000101', '0199000102', '0199000101'].map(
    (from) => phone.advertise({ from }).action,
  );
  expect(actions).toEqual(['ring', 'ring', 'ring', 'reject']);
});

test.each([
  [{ number: '+12025550100' }, '202 555 0100', {}],
  [{ number: '+12025550100' }, 'sip:+12025550100@carrier.example', {}],
  [{ number: '+525555550100' }, '+52 1 55 5555 0100', {}],
  [{ number: '+496221555100' }, '555100', {}],
  [{ number: '2001' }, '2001', {}],
  [{ id: '2001' }, '2001', {}],
  [{ number: '+12025550100' }, '202 555 0101', { to: 'tel:+1-202-555-0101' }],
  [{}, 'sip:alice@pbx.example', { to: '<sip:alice@PBX.example>' }],
])('on %j, forwarding to %j is a loop', (settings, to, call) => {
  const announce = (strategy) =>
    new Phone({ ...settings, strategies: [{ strategy, options: { to } }] }).preview({ from: CALLER, ...call })
      .announcement;
  expect([announce('forward'), announce('no-answer')]).toEqual(['ringtone', 'ringtone, then voicemail after 20 s']);
});

test('the same extension on another PBX is no loop', () => {
  const phone = new Phone({
    number: '2001',
    strategies: [{ strategy: 'forward', options: { to: 'sip:2001@branch' } }],
  });
  expect(phone.preview({ from: CALLER }).action).toBe('forward');
});

test('what networks and modems send for no number is anonymous, but a SIP user of that name is somebody', () => {
  const phone = rejecting('GB', { anonymous: true });
  const withheld = ['INTERNATIONAL', 'PAYPHONE', 'Pay Phone', 'International call', 'O', 'P', '公衆電話'];
  const somebody = ['sip:p@host', 'sip:O@host', 'sip:payphone@host', 'International Rescue', 'PO'];
  expect([...withheld, ...somebody].filter((from) => rejects(phone, from))).toEqual(withheld);
});

test.each([
  [{ from: CALLER, name: CALLER }, null],
  [{ from: CALLER, name: '(202) 555-0143' }, null],
  [{ from: CALLER, name: '555-0143' }, null],
  [{ from: `"12025550143" <sip:${CALLER}@carrier>` }, null],
  [{ from: '"2001" <sip:2001@pbx>' }, null],
  [{ from: '"bob@pbx" <sip:bob@pbx>' }, null],
  [{ from: `"Bob" <sip:${CALLER}@carrier>`, assertedIdentity: `"2025550143" <tel:${CALLER}>` }, 'Bob'],
  [{ from: '"bob" <sip:bob@pbx>' }, 'bob'],
  [{ from: CALLER, name: '202 555 0199' }, '202 555 0199'],
  [{ from: CALLER, name: 'Studio 143' }, 'Studio 143'],
])('the name in %j is %j', (call, name) => {
  const { action, caller } = rejecting('US', { names: [''] }).preview(call);
  expect([caller.name, action]).toEqual([name, name === null ? 'reject' : 'ring']);
});

test('a rule can ask which number was called, in any spelling, and whether the phone is busy', () => {
  const strategies = [
    { strategy: 'silent', when: [{ to: ['202 555 0101', 'sip:sales@pbx.example', '+525555550100'] }] },
    { strategy: 'discreet', when: [{ to: ['555 0100'], busy: true }] },
  ];
  const phone = new Phone({ number: '+12025550100', strategies });
  const calls = [
    { to: 2025550101 },
    { to: '"Sales" <sip:sales@pbx.example>' },
    { to: '+5215555550100' },
    { busy: true },
    { to: '', busy: true },
    {},
  ];
  expect(calls.map((call) => phone.preview(call).alert)).toEqual([
    ...Array(3).fill('silent'),
    'vibrator',
    'vibrator',
    'ringtone',
  ]);
  expect([{ to: '2025550101' }, { busy: true }, {}].map((call) => phone.forecast(call)[0].alert)).toEqual([
    'silent',
    'vibrator',
    'ringtone',
  ]);
  expect(new Phone().preview()).toMatchObject({ to: null, busy: false, verification: 'none' });
});
