import { describe, expect, test } from 'vitest';
import { InputError, Phone, strategies } from '../../src/index.js';
import { CALLER, US } from '../support/client.js';
import { testClock } from '../support/clock.js';

const steps = (decision) => decision.trace.map(({ name, outcome, reason }) => [name, outcome, reason]);
const forward = (to) => ({ strategy: 'forward', options: { to } });

test.each([
  [
    [{ strategy: 'ringtone', options: { tone: 'bell' } }, 'screening'],
    { announcement: 'ringtone with screening', tone: 'bell', screening: true },
  ],
  [['silent', 'discreet', 'ringtone'], { announcement: 'silent', action: 'ring', alert: 'silent' }],
  [['screening', { name: 'twice', strategy: 'screening' }], { announcement: 'ringtone with screening' }],
  [['reject', { strategy: 'screening', priority: 99 }], { announcement: 'rejected', alert: null, screening: false }],
  [[forward('(202) 555-0100')], { announcement: 'forward to +12025550100', action: 'forward', target: '+12025550100' }],
  [[forward('2001'), 'voicemail'], { announcement: 'voicemail', action: 'voicemail', target: null }],
])('%j answers %j', (stack, answer) => {
  expect(new Phone({ ...US, strategies: stack }).advertise({ from: CALLER })).toMatchObject(answer);
});

test('the trace names every outcome and reason', () => {
  const clock = testClock();
  const phone = new Phone(
    {
      ...US,
      strategies: [
        'ringtone',
        'discreet',
        'screening',
        { name: 'a', strategy: 'reject', enabled: false },
        { name: 'b', strategy: 'reject', minutes: 1 },
        { name: 'c', strategy: 'reject', snoozedUntil: '2031-01-01T00:00:00Z' },
        { name: 'd', strategy: 'reject', during: [{ days: ['sun'] }] },
        { name: 'e', strategy: 'reject', unless: [{ anonymous: false }] },
        { name: 'f', strategy: 'reject', when: [{ anonymous: true }] },
      ],
    },
    { clock },
  );
  clock.advance(1);
  expect(steps(phone.advertise({ from: CALLER }))).toEqual([
    ['f', 'skipped', 'caller-not-matched'],
    ['e', 'skipped', 'caller-excepted'],
    ['d', 'skipped', 'off-schedule'],
    ['c', 'skipped', 'snoozed'],
    ['b', 'skipped', 'expired'],
    ['a', 'skipped', 'disabled'],
    ['screening', 'wrapped', null],
    ['discreet', 'answered', null],
    ['ringtone', 'not-reached', null],
  ]);
});

test('a rule for particular callers is outside a later one for all, and a replacement keeps its place', () => {
  const tone = (name, more?) => ({ name, strategy: 'ringtone', options: { tone: name }, ...more });
  const phone = new Phone({
    strategies: [tone('vip', { when: [{ numbers: [CALLER] }] }), tone('first'), tone('second')],
  });
  phone.activate(tone('first', { minutes: 5 }));
  expect([phone.advertise({ from: CALLER }).tone, phone.advertise().tone]).toEqual(['vip', 'second']);
});

test.each([
  ['+12025550100', { from: 'sip:2025550100@carrier.example' }],
  ['sip:bob@PBX.example;transport=tcp', { from: '"Bob" <sip:bob@pbx.example:5060>' }],
  ['sip:2001@pbx.example', { from: '2001' }],
  ['+12025550100', { from: CALLER, diversions: 5 }],
])('forwarding to %s does not loop for %j', (to, call) => {
  const phone = new Phone({ ...US, strategies: ['discreet', forward(to)] });
  expect(phone.advertise(call).announcement).toBe('vibrator');
  expect(phone.advertise({ from: CALLER, diversions: 4 }).action).toBe('forward');
});

test('a phone shares nothing with its input, and a refused change leaves it as it was', () => {
  const input = { strategy: 'reject', when: [{ groups: ['spam'] }] };
  const phone = new Phone().activate(input);
  input.when[0].groups.push('family');
  expect(() => phone.configure({ name: 'Desk', strategies: ['discreet', 'discrete'] })).toThrow(InputError);
  expect(phone.toJSON()).toMatchObject({ name: null, revision: 2, strategies: [{ when: [{ groups: ['spam'] }] }] });
});

describe('a custom strategy', () => {
  const phoneWith = (advertise, more?) =>
    new Phone(
      { strategies: ['discreet', 'custom'] },
      { strategies: { ...strategies, custom: { name: 'custom', description: '', advertise, ...more } } },
    );

  test.each([
    [
      'throws',
      () => {
        throw new Error('no');
      },
    ],
    [
      'throws null',
      () => {
        throw null;
      },
    ],
    [
      'rejects',
      async () => {
        throw new Error('no');
      },
    ],
    ['returns a promise', async ({ proceed }) => proceed()],
    ['returns nothing', () => undefined],
    ['returns text', () => 'beep'],
    ['invents an action', ({ proceed }) => ({ ...proceed(), action: 'explode' })],
    ['forwards nowhere', () => ({ announcement: 'away', action: 'forward' })],
    ['writes two lines', ({ proceed }) => ({ ...proceed(), announcement: 'a\r\nb' })],
    ['spoils the inner answer', ({ proceed }) => Object.assign(proceed(), { announcement: 7 })],
    ['writes to the call', ({ call }) => call.caller.groups.push('family')],
  ])('that %s costs no call', (_, advertise) => {
    const decision = phoneWith(advertise).advertise({ from: CALLER });
    expect(decision).toMatchObject({ announcement: 'vibrator', caller: { groups: [] } });
    expect(steps(decision)).toEqual([
      ['custom', 'failed', expect.any(String)],
      ['discreet', 'answered', null],
    ]);
  });

  test('cannot rewrite the trace by proceeding late', () => {
    let late = () => {};
    const decision = phoneWith(({ proceed }) => {
      late = proceed;
      return { announcement: 'beep', action: 'ring' };
    }).advertise();
    late();
    expect(steps(decision)).toEqual([
      ['custom', 'answered', null],
      ['discreet', 'not-reached', null],
    ]);
  });

  test('has its options checked and their defaults filled in', () => {
    const options = { type: 'object', properties: { times: { type: 'integer', default: 2 } } };
    const phone = phoneWith((context) => ({ announcement: `beep ${context.options.times}`, action: 'ring' }), {
      options,
    });
    expect(phone.advertise().announcement).toBe('beep 2');
    expect(() => phone.activate({ name: 'custom', options: { times: 'x' } })).toThrow(
      '/options/times: Must be of type integer',
    );
    expect(() => phone.activate({ name: 'custom', options: { time: 1 } })).toThrow('Known fields: times');
  });

  test('is checked when the table is composed', () => {
    expect(() => phoneWith(undefined)).toThrow('/custom/advertise');
    expect(() => phoneWith(() => {}, { options: { type: 'thing' } })).toThrow('JSON Schema');
    expect(() => phoneWith(() => {}, { name: 'silent' })).toThrow('Two strategies');
  });
});

test('an emergency callback passes every rule', () => {
  const phone = new Phone({ strategies: ['silent', 'no-answer', { strategy: 'reject', enabled: false }] });
  const { announcement, noAnswer, trace } = phone.advertise({ emergency: true });
  expect([announcement, noAnswer, ...trace.map(({ reason }) => reason)]).toEqual([
    'ringtone',
    null,
    ...Array(3).fill('emergency'),
  ]);
});

describe('no-answer', () => {
  const toBob = { name: 'outer', strategy: 'no-answer', options: { seconds: 9, to: CALLER } };
  const voicemail = (seconds) => ({ seconds, action: 'voicemail', target: null });

  test.each([
    [['silent', 'no-answer'], {}, 'silent, then voicemail after 20 s', voicemail(20)],
    [
      [{ name: 'no-answer', priority: 1 }, 'screening', toBob],
      {},
      `ringtone with screening, then forward to ${CALLER} after 9 s`,
      { seconds: 9, action: 'forward', target: CALLER },
    ],
    [[toBob], { from: CALLER }, 'ringtone, then voicemail after 9 s', voicemail(9)],
    [[toBob], { diversions: 5 }, 'ringtone, then voicemail after 9 s', voicemail(9)],
    [['reject', { name: 'no-answer', priority: 99 }], {}, 'rejected', null],
  ])('%j for %j', (stack, call, announcement, noAnswer) => {
    expect(new Phone({ strategies: stack }).advertise(call)).toMatchObject({ announcement, noAnswer });
  });

  test("a user's own of that name wins, on either side of the table", () => {
    const mine = { name: 'no-answer', description: '', advertise: () => ({ announcement: 'mine', action: 'ring' }) };
    for (const table of [
      { ...strategies, mine },
      { mine, ...strategies },
    ])
      expect(new Phone({ strategies: ['no-answer'] }, { strategies: table }).advertise().announcement).toBe('mine');
  });
});
