// Written against 0.4.0, with every export, member and option that it added. It must never need a change.
import assert from 'node:assert/strict';
import { buildApp, type ReadCalendarOptions, readCalendar } from 'ringstack';
import {
  type Answer,
  type Challenge,
  type Decision,
  type Disposition,
  defineStrategy,
  type Memory,
  Phone,
  strategies,
  type Warning,
} from 'ringstack/core';

const NOW = Date.parse('2030-01-07T17:00:00Z');

const event = (title: string, hour: number): string =>
  `BEGIN:VEVENT\nSUMMARY:${title}\nDTSTART:20300107T${hour}0000Z\nDURATION:PT1H\nEND:VEVENT\n`;
const file = `BEGIN:VCALENDAR\n${event('Team call', 18)}${event('Team lunch', 20)}${event('Dentist', 22)}END:VCALENDAR\n`;
const filter: ReadCalendarOptions = { now: NOW, only: 'team', except: ['lunch'] };
assert.equal(readCalendar(file, filter).stretches.length, 1);

const askName: Challenge = 'name';
const nosy = defineStrategy({
  name: 'nosy',
  description: 'Asks everyone for their name.',
  advertise: ({ proceed }): Answer => ({ ...proceed(), screening: true, challenge: askName }),
});
const decision: Decision = new Phone({ strategies: ['nosy'] }, { strategies: { ...strategies, nosy } }).advertise();

// No union that the library returns may gain a member.
const challenge: 'digit' | 'name' | null = decision.challenge;
type Ending = 'answered' | 'missed' | 'declined' | 'voicemail' | 'forwarded' | 'failed-screening';
const ending: Ending | null = decision.disposition;
assert.deepEqual([challenge, ending], ['name', null]);

// A program may write these types as well as read them, so none may gain a key that it requires.
const warning: Warning = { kind: 'ended', rule: 'rota', policy: null, detail: 'It is over.' };
const memory: Memory = {
  find: () => undefined,
  earlier: ({ numbers }) => numbers.map(() => NOW - 60_000),
  record() {},
};
const screening = { strategy: 'screening', options: { ask: 'name' }, unless: [{ repeat: {} }] };
const phone = new Phone({ strategies: [screening] }, { memory, clock: () => NOW });
assert.deepEqual([phone.advertise({ from: '+12025550143' }).challenge, phone.advertise().challenge], [null, 'name']);

const app = await buildApp();
const post = (path: string, payload: object) => app.inject({ method: 'POST', url: `/v1/phones/desk/${path}`, payload });
await app.inject({ method: 'PUT', url: '/v1/phones/desk' });
await post('advertise', { callId: 'first' });
const disposition: Disposition = 'missed';
assert.equal((await post('disposition', { callId: 'first', disposition })).statusCode, 204);
assert.equal((await app.inject('/v1/phones/desk/calls?disposition=missed')).json().calls.length, 1);
await app.close();
console.log(warning.kind);
