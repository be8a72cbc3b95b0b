// Tones and targets end up in SIP headers, so they may hold nothing that adds a header or opens a microphone.
import Type from 'typebox';
import { field, InputError, quote } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { DIAL_CODE, readNumber, requireNumber } from './numbers.js';
import type { Home } from './regions.js';
import { plainText } from './text.js';

const SIP_URI = /^sips?:([\w.!~*'()%+;=&$-]+@)?([a-z\d.-]+|\[[\da-f:]+\])(:\d{1,5})?(;[\w.!~*'()%+=:-]+)*$/i;

/** Desk phones pick up by themselves on words such as these. */
export const asksAutoAnswer = (text: string): boolean => /answer|intercom|paging/i.test(text.replace(/[^a-z]/gi, ''));

export function isSafeSipUri(text: string): boolean {
  const parameters = /;.*/.exec(text)?.[0] ?? '';
  const plain = parameters.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return SIP_URI.test(text) && !/%[01][\da-f]/i.test(text) && !asksAutoAnswer(plain);
}

export const Target = Type.String({
  maxLength: LIMITS.callerIdLength,
  description: 'A number, or a SIP URI such as sip:bob@pbx.example.',
  examples: ['+12025550199'],
});

/** A SIP URI as given, or a number in its normal form, so that it keeps its meaning on another phone. */
export function readTarget(to: string, home: Home): string {
  return field('to', () => {
    const text = to.trim();
    const isUri = /^sips?:/i.test(text);
    const target = isUri || !text.includes('@') ? text : `sip:${text}`;
    if (isSafeSipUri(target)) return target;
    if (target === text && !isUri && !/[\p{Cc}<>"]/u.test(to)) return dialled(text, home);
    throw new InputError(
      `${quote(to)} is not a number or a plain SIP URI such as sip:bob@pbx.example. Headers and auto-answer parameters are not allowed.`,
    );
  });
}

/** What may be an extension is left for the PBX to dial, rather than sent out of the building. */
function dialled(text: string, home: Home): string {
  const [code] = DIAL_CODE.exec(plainText(text)) ?? [];
  if (code) throw new InputError(`The code ${code} would not be dialled. Leave it out, and have your PBX add it.`);
  const withoutArea = readNumber(text, { region: home.region });
  return typeof withoutArea === 'string' && !withoutArea.startsWith('+') ? withoutArea : requireNumber(text, home);
}
