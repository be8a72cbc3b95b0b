// Parts of numbers: how they start, and patterns with wildcards.
import { AsYouType } from 'libphonenumber-js/max';
import { InputError, quote } from '../input/errors.js';
import { mayBeLocal } from './local.js';
import { MAX_SHORT_CODE_DIGITS, readNumber } from './numbers.js';
import { planOf } from './plans.js';
import type { Region } from './regions.js';
import { withoutOldMexicanPrefix } from './spellings.js';
import { PUNCTUATION, plainText, withoutBracketedZero } from './text.js';

const bare = (text: string): string => withoutBracketedZero(plainText(text)).replace(PUNCTUATION, '');

/** The start of an E.164 number, from an international or a national spelling. */
export function readPrefix(text: string, region: Region | null): string {
  const digits = bare(text);
  if (!/^\+?\d{1,15}$/.test(digits))
    throw new InputError(`${quote(text)} is not a prefix. Write digits, such as +1900.`);
  refuseAbroadThatIsHome(digits, text, region);
  return completed(digits, text, region);
}

/**
 * A pattern of E.164 numbers, whose digits before the first wildcard are read as a prefix.
 * A short pattern such as 2?? stays as it is, and fits extensions and short codes.
 */
export function readPattern(text: string, region: Region | null): string {
  const [pattern, start, rest = ''] = /^(\+?\d{0,15})((?:[?*][\d?*]{0,19})?)$/.exec(bare(text)) ?? [];
  if (!pattern || start === undefined || pattern === '+')
    throw new InputError(
      `${quote(text)} is not a pattern. Write digits, with ? for one digit and * for any run, such as +1202555????.`,
    );
  if (/^[\d?]+$/.test(pattern)) {
    if (pattern.length <= MAX_SHORT_CODE_DIGITS) return pattern;
    if (region && mayBeLocal(pattern, region))
      throw new InputError(`${quote(text)} is too short for a whole number. Give the area code, or end it with *.`);
    if (isExtension(pattern, region)) return pattern;
  }
  if (start === '+' || (start === '00' && !region)) return `+${rest}`;
  refuseAbroadThatIsHome(start, text, region);
  // The library tells a trunk prefix from the number only once more digits follow, so it is lent two.
  const lentDigits = /^\d{0,2}$/.test(start) ? '22' : '';
  const prefix = completed(start + lentDigits, text, region);
  return prefix.slice(0, prefix.length - lentDigits.length) + rest;
}

/** Six digits are an extension where they make no number, and the pattern must be read as its callers will be. */
function isExtension(pattern: string, region: Region | null): boolean {
  const sample = pattern.replaceAll('?', '5');
  return readNumber(sample, { region }) === sample;
}

/** 00* means "from abroad" to its author. As +* it would also fit every caller at home. */
function refuseAbroadThatIsHome(digits: string, text: string, region: Region | null): void {
  if (!region) return;
  const { exitCode, callingCode } = planOf(region);
  const afterExitCode = digits.replace(exitCode, '');
  const fitsHome = afterExitCode !== digits && afterExitCode !== callingCode && callingCode.startsWith(afterExitCode);
  if (!fitsHome) return;
  const cure = `"when": [{"patterns": ["+${afterExitCode}*"]}], "unless": [{"prefixes": ["+${callingCode}"]}]`;
  throw new InputError(`${quote(text)} would also fit numbers in ${region}. For calls from abroad, write ${cure}.`);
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
  // In Russia and some of its neighbours, 8 is the trunk prefix and also starts area codes such as 812.
  if (digits.startsWith('8') && !prefix?.endsWith(digits)) {
    throw new InputError(`In ${region}, the 8 in ${quote(text)} may be a trunk prefix or an area code. Start with +.`);
  }
  if (prefix && /^\+[1-9]/.test(prefix)) return prefix;
  throw new InputError(`${quote(text)} starts no phone number. Write + and a country code, such as +1900.`);
}
