import { discreet } from './discreet.js';
import { forward } from './forward.js';
import { noAnswer } from './no-answer.js';
import { reject } from './reject.js';
import { ringtone } from './ringtone.js';
import { screening } from './screening.js';
import { silent } from './silent.js';
import { voicemail } from './voicemail.js';

/** The built-in strategy table. */
export const strategies = Object.freeze({
  ringtone,
  discreet,
  silent,
  screening,
  'no-answer': noAnswer,
  forward,
  voicemail,
  reject,
});

/** A built-in that is newer than 0.1.0 gives way to a user's strategy of its name, so that an upgrade breaks nothing. */
export const isReplaceable = (strategy: unknown): boolean => strategy === noAnswer;
