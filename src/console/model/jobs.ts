// The rules that most people want, as starting points for the editor.
import { type Placed, priorityAboveQuiet } from './order.js';
import { DAYS } from './time.js';
import type { Rule } from './types.js';

export interface Job {
  title: string;
  hint: string;
  /** The new rule. Without a priority, it gets its strategy's usual one. */
  start(all: Placed[], firstCalendar: string): Pick<Rule, 'name' | 'strategy'> & Partial<Rule>;
}

export const JOBS: Job[] = [
  {
    title: 'Quiet at night',
    hint: 'No sound while you sleep',
    start: () => ({ name: 'Night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] }),
  },
  {
    title: 'Always ring for someone',
    hint: 'Even when the phone is quiet',
    start: (all) => ({
      name: 'Always ring',
      strategy: 'ringtone',
      priority: priorityAboveQuiet(all),
      when: [{ numbers: [] }],
    }),
  },
  {
    title: 'Block someone',
    hint: 'Their calls never reach you',
    start: () => ({ name: 'Blocked', strategy: 'reject', when: [{ numbers: [] }] }),
  },
  {
    title: 'Office hours',
    hint: 'Voicemail when you are closed',
    start: () => ({
      name: 'Office hours',
      strategy: 'voicemail',
      outside: [{ days: DAYS.slice(0, 5), from: '09:00', to: '17:00' }],
    }),
  },
  {
    title: 'Quiet in meetings',
    hint: 'Follows your calendar',
    start: (_all, calendar) => ({ name: 'Meetings', strategy: 'discreet', during: [{ calendar }] }),
  },
  {
    title: 'Something else',
    hint: 'Forward, screen and more',
    start: () => ({ name: 'My rule', strategy: 'discreet' }),
  },
];
