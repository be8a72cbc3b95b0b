// Written against 0.2.0, with every export, member and option that it added. It must never need a change.
import assert from 'node:assert/strict';
import { type AppOptions, buildApp, openStore, type Store } from 'ringstack';
import {
  type ActivationPatch,
  type Answer,
  type Arrival,
  type Call,
  type ContactInput,
  type Decision,
  defineStrategy,
  type Matcher,
  type Memory,
  type NoAnswer,
  Phone,
  type PhoneOptions,
  Policy,
  type PolicyInput,
  type PolicyOptions,
  type PolicyView,
  type Span,
  strategies,
  type TraceStep,
} from 'ringstack/core';

const NOW = Date.parse('2030-01-07T17:00:00Z');
const clock = (): number => NOW;

const spammer: ContactInput = { numbers: ['202 555 0166'], groups: ['spam'] };
const blocked: Matcher[] = [{ groups: ['spam'] }, { patterns: ['+1900*'], names: ['*survey*'] }];
const policyInput: PolicyInput = { name: 'Office', region: 'US', strategies: [{ strategy: 'reject', when: blocked }] };
const policyOptions: PolicyOptions = { clock, strategies, contacts: [spammer] };
const office: Policy = new Policy({ ...policyInput, id: 'office' }, policyOptions);
office.configure({ timeZone: 'America/New_York' }).activate('screening').deactivate('screening');
office.activate({ strategy: 'voicemail', during: [{ startDate: '12-24', endDate: '01-01' }] });
const view: PolicyView = Policy.restore('office', office.revision, office.state, policyOptions).toJSON();
assert.deepEqual([view.id, view.name, view.region, view.revision], ['office', 'Office', 'US', 5]);
assert.deepEqual([office.find('+12025550166')?.groups, office.rule('reject')?.priority], [['spam'], 90]);

const patient = defineStrategy({
  name: 'patient',
  description: 'Rings for a minute.',
  advertise({ call, proceed }): Answer {
    assert.deepEqual([call.emergency, call.formerly, call.numbers[0]], [false, undefined, call.caller.number]);
    const noAnswer: NoAnswer = { seconds: 60, action: 'voicemail', target: null };
    return { ...proceed(), noAnswer, tone: call.listing?.isIn('family') ? 'bell' : null };
  },
});
const options: PhoneOptions = { clock, strategies: { ...strategies, patient }, policies: [office] };
const phone = new Phone({ region: 'US', policies: ['office'], quiet: true, strategies: ['no-answer'] }, options);
const call: Call = {
  from: 'sip:carrier.example',
  assertedIdentity: '<tel:+12025550166>',
  privacy: 'none',
  diversion: '<sip:a@x>',
  historyInfo: null,
  emergency: false,
};
const step: TraceStep = phone.advertise(call).trace[0];
assert.deepEqual([step.name, step.outcome, step.policy, phone.policies], ['reject', 'answered', 'office', ['office']]);
assert.equal(phone.preview({ ...call, emergency: true }).announcement, 'ringtone');

const patch: ActivationPatch = { options: { seconds: 30 }, until: null };
assert.equal(phone.amend('no-answer', patch).preview().noAnswer?.seconds, 30);
assert.deepEqual([phone.quiet.strategy === 'discreet', phone.quiet.unless], [true, []]);
assert.equal(phone.activate('patient').preview({ from: '2001' }).noAnswer?.seconds, 60);
assert.equal(phone.nextChange(NOW), Date.parse('2030-01-08T05:00:00Z'));
const restored = Phone.restore('desk', 9, phone.state, { ...options, policies: () => office });
assert.deepEqual([restored.revision, restored.strategies], [9, phone.strategies]);

// A memory of the program's own, filled between receiving a call and deciding it.
const recorded: Decision[] = [];
const memory: Memory = {
  find: (number) => ({ name: 'Mum', numbers: [number], groups: ['family'], isIn: (group) => group === 'family' }),
  earlier: ({ fetched }) => fetched.map(({ at }) => at),
  record: (_arrival, decision) => void recorded.push(decision),
};
const repeatsRing = { strategies: [{ strategy: 'silent', unless: [{ repeat: { count: 1 } }] }] };
for (const own of [new Phone(repeatsRing, { clock, memory }), new Phone(repeatsRing, { clock })]) {
  const arrival: Arrival = own.receive({ from: '+12025550177' }, NOW);
  assert.deepEqual([arrival.call.at, arrival.numbers, arrival.repeats[0].max], [NOW, ['+12025550177'], 900_000]);
  arrival.fetched = [{ at: NOW - 60_000, id: 'earlier' }];
  arrival.written = 0;
  arrival.stale = true;
  const spans: (Span | null)[] = [...own.spans(arrival, NOW + 3_600_000)];
  assert.deepEqual(
    spans.flatMap((span) => span?.alert ?? []),
    ['ringtone', 'silent'],
  );
  assert.deepEqual([own.preview(arrival).announcement, own.advertise(arrival).stale], ['ringtone', true]);
}
assert.equal(recorded[0].caller.name, 'Mum');

const store: Store = await openStore();
const caveat: string | undefined = store.caveat;
const appOptions: AppOptions = { store, cacheMegabytes: 8, allowOrigins: ['https://app.example'] };
const app = await buildApp(appOptions);
const reply = await app.inject({ method: 'PUT', url: '/v1/policies/office', payload: policyInput });
assert.deepEqual([reply.statusCode, caveat], [201, undefined]);
await app.close();
await store.close();
console.log(store.location);
