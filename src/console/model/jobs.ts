// The rules that most people want, as starting points for the editor.
import { type Placed, priorityAboveQuiet } from './order.js';
import { DAYS } from './time.js';
import type { Rule } from './types.js';

export const QUESTIONS = ['what', 'who', 'when'] as const;
/** `night` is a short form of `when` and `who`, and so is no part of the whole form. */
export type Question = (typeof QUESTIONS)[number] | 'night';

export interface Job {
  title: string;
  hint: string;
  /** What the editor opens with. The rest of the form is folded away. Without this, all of it is open. */
  asks?: Question[];
  /** The new rule. Without a priority, it gets its strategy's usual one. */
  start(all: Placed[], calendars: string[]): Pick<Rule, 'name' | 'strategy'> & Partial<Rule>;
}

/** The page cannot see what a calendar holds, so it goes by the name. With no likely one, the editor asks for a new one. */
const SOUNDS_LIKE_A_ROTA = /rota|call|shift|duty/i;
const SOUNDS_LIKE_HOLIDAYS = /holiday/i;

/** Between the usual priorities of `forward` and `voicemail`. */
const ABOVE_FORWARD = 65;

export const JOBS: Job[] = [
  {
    title: 'Quiet at night',
    hint: 'No sound while you sleep',
    asks: ['night'],
    start: () => ({ name: 'Night', strategy: 'silent', during: [{ from: '22:00', to: '07:00' }] }),
  },
  {
    title: 'Always ring for someone',
    hint: 'Even when the phone is quiet',
    asks: ['who'],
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
    asks: ['who'],
    start: () => ({ name: 'Blocked', strategy: 'reject', when: [{ numbers: [] }] }),
  },
  {
    title: 'Office hours',
    hint: 'Voicemail when you are closed',
    asks: ['when'],
    start: () => ({
      name: 'Office hours',
      strategy: 'voicemail',
      outside: [{ days: DAYS.slice(0, 5), from: '09:00', to: '17:00' }],
    }),
  },
  {
    title: 'Quiet in meetings',
    hint: 'Follows your calendar',
    asks: ['when'],
    start(_all, calendars) {
      const calendar =
        calendars.find((name) => !SOUNDS_LIKE_A_ROTA.test(name) && !SOUNDS_LIKE_HOLIDAYS.test(name)) ?? '';
      return { name: 'Meetings', strategy: 'discreet', during: [{ calendar }] };
    },
  },
  {
    title: 'On call',
    hint: 'Rings aloud during your shifts',
    asks: ['when'],
    start: (all, calendars) => ({
      name: 'On call',
      strategy: 'ringtone',
      priority: priorityAboveQuiet(all),
      during: [{ calendar: calendars.find((name) => SOUNDS_LIKE_A_ROTA.test(name)) ?? '' }],
    }),
  },
  {
    title: 'Stop robocalls',
    hint: 'Asterisk has strangers press a digit',
    asks: ['what'],
    start: () => ({
      name: 'Robocalls',
      strategy: 'screening',
      options: { forwards: true },
      priority: ABOVE_FORWARD,
      unless: [{ contact: true }, { callback: {} }, { passedScreening: {} }].map((known) => ({
        ...known,
        verification: ['passed', 'none'],
      })),
    }),
  },
  {
    title: 'Something else',
    hint: 'Forward, vibrate and more',
    start: () => ({ name: 'My rule', strategy: 'discreet' }),
  },
];
