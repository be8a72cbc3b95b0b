// Written against 0.3.0, with every export, member and option that it added. It must never need a change.
import assert from 'node:assert/strict';
import { type AppOptions, buildApp, type ReadCalendarOptions, type ReadCalendarResult, readCalendar } from 'ringstack';
import {
  type Answer,
  type CalendarStretch,
  type Call,
  type Decision,
  defineStrategy,
  type Matcher,
  type Memory,
  Phone,
  type PhoneOptions,
  Policy,
  type Quiet,
  type RejectStatus,
  type Span,
  strategies,
  type Warning,
  type Window,
} from 'ringstack/core';

const NOW = Date.parse('2030-01-07T17:00:00Z');
const clock = (): number => NOW;
const US = { region: 'US', timeZone: 'America/New_York' };

const event = 'BEGIN:VEVENT\nSUMMARY:Stand-up\nDTSTART:20300107T180000Z\nDURATION:PT1H\nEND:VEVENT';
const filter: ReadCalendarOptions = { now: NOW, match: 'stand', free: false, allDay: false, email: 'a@example.com' };
const read: ReadCalendarResult = readCalendar(`BEGIN:VCALENDAR\n${event}\nEND:VCALENDAR\n`, filter);
const work: CalendarStretch[] = read.stretches;
assert.deepEqual([work.length, read.notes, read.coversUntil > '2034'], [1, [], true]);

const unwanted: RejectStatus = 607;
const curt = defineStrategy({
  name: 'curt',
  description: 'Rejects a second call.',
  advertise({ call, proceed }): Answer {
    const rejected: Answer = { ...proceed(), announcement: `busy on ${call.to}`, action: 'reject' };
    return call.busy ? { ...rejected, rejectStatus: unwanted } : proceed();
  },
});
const during: Window[] = [{ calendar: 'work' }, { start: '2030-01-07T15:00', end: '2030-01-07T16:00' }];
const unless: Matcher[] = [{ to: ['202 555 0101'], busy: false }];
const options: PhoneOptions = { clock, calendars: { work }, strategies: { ...strategies, curt } };
const phone = new Phone({ ...US, strategies: ['curt', { strategy: 'silent', during, unless }] }, options);

const call: Call = { from: '202 555 0143', to: '202 555 0100', busy: true, verification: 'passed' };
const { rejectStatus, to, busy, verification }: Decision = phone.advertise(call);
assert.deepEqual([rejectStatus, to, busy, verification], [607, '+12025550100', true, 'passed']);
const spans: Span[] = phone.forecast({ to: '202 555 0100', busy: false, start: '2030-01-07T12:00', days: 1 });
assert.deepEqual(
  spans.map(({ alert }) => alert),
  ['ringtone', 'silent', 'ringtone', 'silent', 'ringtone'],
);
assert.equal(phone.amend('silent', { enabled: false, minutes: 20 }).rule('silent')?.enabled, true);

// No union that the library returns may gain a member.
const quiet: Quiet = phone.setQuiet({ enabled: true, strategy: 'voicemail', until: '07:00' });
const strategy: 'discreet' | 'silent' | 'voicemail' | 'reject' = quiet.strategy;
assert.deepEqual([strategy, quiet.until], ['voicemail', '2030-01-08T12:00:00.000Z']);
const policy = new Policy({ id: 'office', ...US, strategies: ['reject', 'silent'] }, { clock, calendars: { work } });
const [warning]: Warning[] = policy.warnings();
const kind: 'hidden' | 'no-effect' | 'unknown-group' | 'ended' | 'calendar' = warning.kind;
assert.deepEqual([kind, warning.rule, warning.policy, phone.warnings().length], ['hidden', 'silent', 'office', 1]);

const memory: Memory = {
  find: () => undefined,
  findRanges: () => [],
  hasGroup: (group) => group === 'family',
  earlier: () => [],
  record() {},
};
const misspelt = new Phone({ strategies: [{ strategy: 'silent', unless: [{ groups: ['famly'] }] }] }, { memory });
assert.equal(misspelt.warnings()[0].kind, 'unknown-group');

const appOptions: AppOptions = { allowFeedHosts: ['calendar.example'] };
const app = await buildApp(appOptions);
assert.equal((await app.inject({ method: 'PUT', url: '/v1/phones/desk?dryRun=true' })).json().impact.calls, 0);
await app.close();
console.log(phone.info.id);
