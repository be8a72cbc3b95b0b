import { discreet } from './discreet.js';
import { forward } from './forward.js';
import { reject } from './reject.js';
import { ringtone } from './ringtone.js';
import { screening } from './screening.js';
import { silent } from './silent.js';
import { voicemail } from './voicemail.js';

/** The built-in strategy table. */
export const strategies = Object.freeze({ ringtone, discreet, silent, screening, forward, voicemail, reject });
