import { describe, expect, test } from 'vitest';
import { Phone, strategies } from '../../src/index.js';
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
