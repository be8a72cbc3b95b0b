import type { Device } from '../core/input/schemas.js';
import { asksAutoAnswer } from '../core/numbers/sip-safety.js';
import type { Answer } from '../core/strategy.js';

interface Dialect extends Record<NonNullable<Answer['alert']>, string> {
  /** A tone's name follows this. */
  tone: string;
}

// RFC 7462 has no URN for silence or vibration, so phones go by `info`. docs/sip.md says what each must be given.
const NORMAL = '<urn:alert:priority:normal>';
const LOW = '<urn:alert:priority:low>';
// These vendors' manuals put an HTTP URL before `info`. Loopback sends a phone that tries to fetch it nowhere.
const INFO = '<http://127.0.0.1>;info=';

const URNS: Dialect = {
  ringtone: NORMAL,
  vibrator: `${LOW};info=vibrate`,
  silent: `${LOW};info=silent`,
  tone: `${NORMAL};info=`,
};

// An empty ring sends no header, which leaves the phone its own tone. Yealink's 9 and 10 are Silent and Splash.
const DIALECTS: Record<Device, Dialect> = {
  generic: URNS,
  polycom: URNS,
  yealink: { ringtone: '', vibrator: `${INFO}ringtone-10`, silent: `${INFO}ringtone-9`, tone: INFO },
  grandstream: { ringtone: '', vibrator: `${INFO}vibrate`, silent: `${INFO}silent`, tone: INFO },
  snom: { ringtone: '', vibrator: `${INFO}alert-internal`, silent: `${INFO}alert-group`, tone: INFO },
};

export function alertInfo({ alert, tone }: Answer, device: Device): string {
  const dialect = DIALECTS[device];
  // A custom strategy may return any tone, so it is checked here as well as in settings.
  const token = tone?.replace(/[^A-Za-z0-9._-]+/g, '-').slice(0, 64);
  if (alert === 'ringtone' && token && !asksAutoAnswer(token)) return dialect.tone + token;
  return dialect[alert ?? 'ringtone'];
}
