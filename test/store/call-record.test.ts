import { expect, test } from 'vitest';
import { Phone, Policy, strategies } from '../../src/index.js';
import { decodeRecord, encodeRecord } from '../../src/store/call-record.js';
import { testApp } from '../support/app.js';
import { ALICE, CALLER } from '../support/client.js';

test('every outcome, reason and strategy comes back from its record', () => {
  const broken = {
    name: 'broken',
    description: '',
    advertise: () => {
      throw new Error('skipped');
    },
  };
  const options = { strategies: { ...strategies, broken, gone: { ...broken, name: 'gone' } } };
  const off = [
    { enabled: false },
    { until: '2000-01-01T00:00:00Z' },
    { snoozedUntil: '2999-01-01T00:00:00Z' },
    { outside: [{}] },
    { when: [{ anonymous: true }] },
    { unless: [{ anonymous: false }] },
  ].map((rule, n) => ({ ...rule, name: `${n}`, strategy: ['reject', 'voicemail'][n % 2] }));
  const policies = [new Policy({ id: 'office', strategies: ['screening', 'broken'] }, options)];
  const stack = [
    ...off,
    'gone',
    'no-answer',
    'silent',
    'discreet',
    'ringtone',
    { name: 'forward', options: { to: CALLER } },
  ];
  const { state } = new Phone({ timeZone: 'UTC', strategies: stack, policies: ['office'] }, { ...options, policies });
  const phone = Phone.restore('a', 1, state, { policies });
  const decisions = [
    phone.advertise({ from: CALLER }),
    phone.advertise({ from: CALLER, emergency: true }),
    new Phone({ id: 'a', strategies: [{ name: 'screening', options: { ask: 'name' } }] }).advertise({ from: CALLER }),
    new Phone({ id: 'a' }).advertise({ from: CALLER }),
    new Phone({ id: 'a', strategies: [{ strategy: 'reject', options: { status: 607 } }] }).advertise({
      from: CALLER,
      to: '2001',
      busy: true,
      verification: 'failed',
    }),
  ];
  expect(new Set(decisions.flatMap(({ trace }) => trace.map(({ outcome, reason }) => outcome + reason))).size).toBe(12);
  for (const decision of decisions)
    expect(
      decodeRecord(
        {
          record: encodeRecord(decision, phone.receive({}).call),
          at: Date.parse(decision.at),
          caller: CALLER,
          disposition: null,
        },
        'a',
      ),
    ).toEqual(decision);
});

test('history keeps nothing of a withheld caller', async () => {
  const api = await testApp();
  await api.ok('PUT', ALICE);
  await api.ring({ from: `"Secret" <sip:${CALLER}@carrier>`, name: 'Secret', privacy: 'id' });
  await api.ok('GET', `${ALICE}/calls`);
  expect(JSON.stringify(await api.store.query('select caller, record from calls'))).not.toMatch(/Secret|5550143/);
});
