// Parts of numbers: how they start, and patterns with wildcards.
import { AsYouType } from 'libphonenumber-js/max';
import { InputError, quote } from '../input/errors.js';
import { mayBeLocal } from './local.js';
import type { Region } from './regions.js';
import { withoutOldMexicanPrefix } from './spellings.js';
import { PUNCTUATION, plainText } from './text.js';

const bare = (text: string): string => plainText(text).replace('(0)', '').replace(PUNCTUATION, '');

/** The start of an E.164 number, from an international or a national spelling. */
export function readPrefix(text: string, region: Region | null): string {
  const digits = bare(text);
  if (!/^\+?\d{1,15}$/.test(digits))
    throw new InputError(`${quote(text)} is not a prefix. Write digits, such as +1900.`);
  return completed(digits, text, region);
}

/** A pattern of E.164 numbers. Its digits before the first wildcard are read as a prefix. */
export function readPattern(text: string, region: Region | null): string {
  const [, start, rest = ''] = /^(\+?\d{0,15})((?:[?*][\d?*]{0,19})?)$/.exec(bare(text)) ?? [];
  if (start === undefined || !/[\d?*]/.test(start + rest))
    throw new InputError(
      `${quote(text)} is not a pattern. Write digits, with ? for one digit and * for any run, such as +1202555????.`,
    );
  if (/^(\+|00)$/.test(start)) return `+${rest}`;
  if (region && /^[\d?]+$/.test(start + rest) && mayBeLocal(start + rest, region))
    throw new InputError(`${quote(text)} is too short for a whole number. Give the area code, or end it with *.`);
  // The library tells a trunk prefix from the number only once more digits follow.
  const filler = /^\d{0,2}$/.test(start) ? '22' : '';
  const prefix = completed(start + filler, text, region);
  return prefix.slice(0, prefix.length - filler.length) + rest;
}

function completed(digits: string, text: string, region: Region | null): string {
  if (!region && !/^(\+|00)/.test(digits)) {
    throw new InputError(`${quote(text)} is national, and there is no region. Set "region", or start with +.`);
  }
  const complete = (start: string): string | undefined => {
    const typed = new AsYouType(region ?? undefined);
    typed.input(withoutOldMexicanPrefix(start, region));
    return typed.getNumberValue();
  };
  // As in whole numbers, 00 leads abroad even where the region dials something else.
  const national = complete(digits);
  const prefix =
    digits.startsWith('00') && (national?.endsWith(digits) ?? true) ? complete(`+${digits.slice(2)}`) : national;
  if (digits.startsWith('8') && !prefix?.endsWith(digits)) {
    throw new InputError(`In ${region}, the 8 in ${quote(text)} may be a trunk prefix or an area code. Start with +.`);
  }
  if (prefix && /^\+[1-9]/.test(prefix)) return prefix;
  throw new InputError(`${quote(text)} starts no phone number. Write + and a country code, such as +1900.`);
}
