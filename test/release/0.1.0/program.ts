// Written against 0.1.0, with every export, member and option that it had. It must never need a change.
import assert from 'node:assert/strict';
import {
  type Activation,
  type ActivationInput,
  type Answer,
  type AppOptions,
  buildApp,
  type Call,
  type Caller,
  type Decision,
  defineStrategy,
  InputError,
  type Matcher,
  openStore,
  Phone,
  type PhoneInput,
  type PhoneOptions,
  type PhoneView,
  type Quiet,
  type QuietChange,
  type Span,
  type Store,
  type Strategy,
  type StrategyContext,
  type StrategyTable,
  strategies,
  type TraceStep,
  type Window,
} from 'ringstack';

// Plain strings, as they come from a user's own settings file.
const [day, name]: string[] = ['Monday', 'flash'];
const clock = (): number => Date.parse('2030-01-07T17:00:00Z');

const flash: Strategy<{ colour: string }> = defineStrategy<{ colour: string }>({
  name: 'flash',
  description: 'Adds a light.',
  priority: 55,
  options: { type: 'object', properties: { colour: { type: 'string', default: 'White' } } },
  prepare: ({ colour }, phone) => ({ colour: `${colour.toLowerCase()} ${phone.id}` }),
  advertise({ call, phone, options, proceed }: StrategyContext<{ colour: string }>): Answer {
    const { announcement, action, alert, tone, screening, target } = proceed();
    const facts = [call.from, call.name, call.callId, call.verification, call.diversions, call.at, call.caller.number];
    assert.ok([...facts, phone.name, phone.number, phone.region, phone.timeZone, phone.device].every(isGiven));
    return { announcement: `${announcement}, ${options.colour}`, action, alert, tone, screening, target };
  },
});
const isGiven = (value: unknown): boolean => value !== undefined;
const { ringtone, discreet, silent, screening, forward, voicemail, reject } = strategies;
const table: StrategyTable = { ringtone, discreet, silent, screening, forward, voicemail, reject, flash };

const window: Window = { days: [day], from: '9:00', to: '17:00', startDate: '2030-01-01', endDate: '2030-12-31' };
const matchers: Matcher[] = [
  { numbers: ['202 555 0199'], prefixes: ['+1202'], anonymous: false, verification: ['passed'] },
  { groups: ['family'], contact: true, repeat: { withinMinutes: 5, minGapSeconds: 0 } },
];
const rule: ActivationInput = {
  name: 'work',
  strategy: 'silent',
  options: {},
  priority: 30,
  enabled: true,
  minutes: 600,
  until: null,
  snoozedUntil: null,
  during: [window],
  outside: [{ days: ['sun'] }],
  unless: matchers,
};
const settings: PhoneInput = {
  name: 'Desk',
  number: '+12025550100',
  region: 'US',
  timeZone: 'America/New_York',
  device: 'snom',
  strategies: ['screening', rule, { strategy: name, options: { colour: 'Red' } }],
};
const options: PhoneOptions = {
  clock,
  strategies: table,
  contacts: [{ name: 'Mum', numbers: ['202 555 0177'], groups: ['Family'] }],
};

const phone = new Phone({ ...settings, id: 'desk' }, options);
const call: Call = { from: 2025550177, name: 'MUM', callId: null, verification: 'none', diversions: 0 };
const [first, second]: Decision[] = [call, call].map(phone.advertise.bind(phone));
const caller: Caller = first.caller;
const step: TraceStep = second.trace[2];
assert.deepEqual(
  [first.announcement, second.announcement],
  ['silent with screening, red desk', 'ringtone with screening, red desk'],
);
assert.deepEqual([caller.number, caller.name, caller.anonymous, caller.contact], ['+12025550177', 'Mum', false, true]);
assert.deepEqual(
  [step.name, step.strategy, step.outcome, step.reason],
  ['work', 'silent', 'skipped', 'caller-excepted'],
);
assert.deepEqual(
  [first.id.length, first.phone, first.at, first.revision, first.stale, caller.groups],
  [36, 'desk', '2030-01-07T17:00:00.000Z', 1, false, ['Family']],
);
assert.equal(phone.preview({ ...call, at: '2030-01-08T17:00:00Z' }).alert, 'ringtone');
const [span]: Span[] = phone.forecast({ from: '+12025550143', start: '2030-01-07T17:00:00Z', days: 1 });
assert.deepEqual(
  [span.start, span.end, span.action, span.alert],
  [first.at, '2030-01-07T22:00:00.000Z', 'ring', 'silent'],
);

const same: Phone = phone.deactivate('work').deactivate(name).activate('discreet').configure({ name: null });
const change: QuietChange = { enabled: true, minutes: 5, strategy: 'silent', unless: matchers };
const quiet: Quiet = same.setQuiet(change);
assert.deepEqual([quiet.enabled, quiet.until, quiet.by], [true, null, ['quiet', 'discreet']]);
assert.equal(phone.setQuiet(phone.quiet).announcement, 'silent with screening');
assert.equal(phone.toggleQuiet().enabled, false);

const view: PhoneView = new Phone(JSON.parse(JSON.stringify(phone))).toJSON();
const copied: readonly Activation[] = new Phone().copyStrategies(phone, ['screening']).strategies;
assert.deepEqual([view.id, view.strategies.length, phone.info.device, phone.revision], ['desk', 3, 'snom', 7]);
assert.deepEqual([copied[0].name, copied[0].priority, copied[0].enabled], ['screening', 40, true]);
assert.throws(
  () => phone.activate({ strategy: 'banana' }),
  (error) => error instanceof InputError && error.errors[0].pointer === '/strategy' && error.errors[0].detail !== '',
);

const store: Store = await openStore();
const token = 'a-token-of-at-least-24-characters';
const log = (level: 'warn' | 'error', message: string): void => assert.fail(`${level}: ${message}`);
const appOptions: AppOptions = { store, strategies: table, clock, token, historyDays: 2, log };
const app = await buildApp(appOptions);
const headers = { authorization: `Bearer ${token}` };
assert.equal((await app.inject({ method: 'PUT', url: '/v1/phones/a', headers, payload: settings })).statusCode, 201);
await app.close();
await store.close();
console.log(store.location);
