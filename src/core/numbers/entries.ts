// What an entry of an address book may hold: a number, or a range such as +33162*, which is every number that starts so.
import { isValidPhoneNumber } from 'libphonenumber-js/max';
import { InputError, quote } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { readNumber, readTooLong, type UnreadableNumber } from './numbers.js';
import { planOf } from './plans.js';
import { readPattern } from './prefixes.js';
import type { Home } from './regions.js';
import { PUNCTUATION, plainText, withoutBracketedZero } from './text.js';

/** Digits, and then a star, or a mark for each digit that is left open. */
const RANGE = /^(\+?\d+)(?:\*+|([#?x*]+))$/i;

const BYTE = String.raw`(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
/** It may have a port, or the length of a network. */
const IP_ADDRESS = new RegExp(String.raw`^(${BYTE}\.){3}${BYTE}([:/]\d+)?$`);
const ENDS_IN_TWO_PAIRS = /\.\d\d\.\d\d$/;

export const isRange = (number: string): boolean => number.startsWith('+') && number.endsWith('*');

function takeApart(text: string): RegExpExecArray | null {
  if (text.length > LIMITS.callerIdLength) return null;
  return RANGE.exec(withoutBracketedZero(plainText(text)).replace(/^tel:/i, '').replace(PUNCTUATION, ''));
}

/** Whether the text is meant as a range, although it may not be a usable one. */
export const looksLikeRange = (text: string): boolean => takeApart(text) !== null;

/** A person's number with too many digits is a typo. In an entry with no name it is what a spammer showed. */
export function readEntryNumber(text: string, home: Home, hasName: boolean): string | UnreadableNumber {
  if (isIpAddress(text.trim(), home))
    return { reason: `${quote(text)} is an IP address. If it is a phone number, write it without dots.` };
  const range = takeApart(text);
  if (range?.[1])
    return range[2] ? readMarked(text, range[1], range[2].length, home) : readStarred(text, range[1], home);
  const number = readNumber(text, home);
  if (typeof number === 'string' || hasName) return number;
  return readTooLong(text, home) ?? number;
}

/** Where there is no trunk prefix, people may write one just like an address, as in Spain's 91.123.45.67. */
function isIpAddress(text: string, { region }: Home): boolean {
  if (!IP_ADDRESS.test(text)) return false;
  const mayBeNational = region && planOf(region).trunkPrefix === '' && ENDS_IN_TWO_PAIRS.test(text);
  return !(mayBeNational && isValidPhoneNumber(text, region));
}

function readStarred(text: string, digits: string, { region }: Home): string | UnreadableNumber {
  // In France, 33162* may have lost its plus or its 0, and either reading would block many numbers.
  if (region && planOf(region).startsWithZero && !/^[+0]/.test(digits))
    return {
      reason: `${quote(text)} could start several kinds of number. Begin it with 0, or with + and the country code.`,
    };
  try {
    return readPattern(`${digits}*`, region);
  } catch (error) {
    if (error instanceof InputError) return { reason: error.message };
    throw error;
  }
}

/** With its marks filled in, such a range is a whole number. Reading that one tells how the range starts. */
function readMarked(text: string, digits: string, marks: number, home: Home): string | UnreadableNumber {
  const filling = '5'.repeat(marks);
  const filled = readNumber(digits + filling, home);
  const isWhole = (reading: string | UnreadableNumber): reading is string =>
    typeof reading === 'string' && reading.startsWith('+');
  if (isWhole(filled)) {
    if (!mayBeHomeOrAbroad(digits + filling, filled, home)) return `${filled.slice(0, -marks)}*`;
    return {
      reason: `${quote(text)} has too many places for a number at home. For one abroad, begin with + and the country code.`,
    };
  }

  // Lists also miscount their marks. But one mark after a whole number is only the key that ends the dialling.
  const tooLong = isWhole(readNumber(digits, home)) ? undefined : readTooLong(digits + filling, home);
  if (tooLong) return `${tooLong.slice(0, -marks)}*`;
  const advice = 'End the start of a number with *, or put a short code such as 3??? in the "patterns" of a rule.';
  return { reason: `${quote(text)} has too few or too many places for a whole number. ${advice}` };
}

/** In the US, 312555XXXXX has one mark too many for Chicago, and with a plus in front it is a Dutch range. */
function mayBeHomeOrAbroad(digits: string, reading: string, { region }: Home): boolean {
  if (!region || reading !== `+${digits}`) return false;
  const { startsWithZero, callingCode } = planOf(region);
  return !startsWithZero && !digits.startsWith(callingCode);
}
