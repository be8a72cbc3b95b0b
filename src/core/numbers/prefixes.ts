// Parts of numbers: how they start, and patterns with wildcards.
import { AsYouType } from 'libphonenumber-js/max';
import { InputError, quote } from '../input/errors.js';
import { mayBeLocal } from './local.js';
import { MAX_SHORT_CODE_DIGITS, readNumber } from './numbers.js';
import { planOf } from './plans.js';
import type { Region } from './regions.js';
import { hasChoiceOfDigits, holdsTwoStarts, NO_CHOICES } from './several.js';
import { withoutOldMexicanPrefix } from './spellings.js';
import { PUNCTUATION, plainText, withoutBracketedZero, withoutExtension } from './text.js';

/** The text without its punctuation. Some of that means more in a PBX's patterns, and must not be passed over. */
function bare(text: string): string {
  const plain = plainText(text);
  if (hasChoiceOfDigits(plain)) throw new InputError(`${quote(text)} ${NO_CHOICES}`);
  if (holdsTwoStarts(plain)) throw new InputError(`${quote(text)} looks like two. Give each by itself, with no slash.`);
  return withoutBracketedZero(plain).replace(PUNCTUATION, '');
}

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
  const [pattern, start, rest = ''] = /^(\+?\d{0,15})((?:[?*][\d?*]{0,19})?)$/.exec(withOurWildcards(text)) ?? [];
  if (!pattern || start === undefined || pattern === '+')
    throw new InputError(
      `${quote(text)} is not a pattern. Write digits, with ? for one digit and * for any run, such as +1202555????.`,
    );
  if (pattern.startsWith('*')) return withOpenStart(pattern, text);
  if (/^[\d?]+$/.test(pattern)) {
    if (pattern.length <= MAX_SHORT_CODE_DIGITS) return pattern;
    if (region && mayBeLocal(pattern, region))
      throw new InputError(`${quote(text)} is too short for a whole number. Give the area code, or end it with *.`);
    if (isExtension(pattern, region)) return pattern;
  }
  if (start === '') refuseUnclearStart(pattern, text, region);
  if (start === '+' || (start === '00' && !region)) return `+${rest}`;
  refuseAbroadThatIsHome(start, text, region);
  // The library tells a trunk prefix from the number only once more digits follow, so it is lent two.
  const lentDigits = /^\d{0,2}$/.test(start) ? '22' : '';
  const prefix = completed(start + lentDigits, text, region);
  return prefix.slice(0, prefix.length - lentDigits.length) + rest;
}

/** Lists write an open digit as X or #, and so may a pattern. */
function withOurWildcards(text: string): string {
  const hasExtension = withoutExtension(plainText(text)) !== plainText(text);
  // In a PBX's pattern or a regular expression a dot is a wildcard, and as punctuation it would be dropped.
  const hasOpenDots = /\.\s*$|\.\./.test(plainText(text));
  if (hasExtension || hasOpenDots) return '';
  return bare(text)
    .replace(/x/gi, '?')
    .replace(/#{2,}$/, (marks) => '?'.repeat(marks.length));
}

/** A pattern that starts with * gets no country code, since it fits numbers from anywhere. */
function withOpenStart(pattern: string, text: string): string {
  const looksLikeCode = /^\*\*|^\*[\d?]{1,3}$/.test(pattern);
  if (!looksLikeCode) return pattern;
  const cure = `List codes such as **610 in "numbers". For every number that ends so, write +*${pattern.replace(/^\*+/, '')}`;
  throw new InputError(
    `${quote(text)} looks like a code with a star, but in a pattern * is any run of digits. ${cure}.`,
  );
}

/** A ? at the start may stand for a trunk prefix, or for a digit of a number from abroad. */
function refuseUnclearStart(pattern: string, text: string, region: Region | null): void {
  const plan = region && planOf(region);
  const isWholeAtHome = plan && !plan.startsWithZero && !pattern.includes('*') && pattern.length <= plan.maxDigits;
  if (isWholeAtHome) return;
  throw new InputError(`${quote(text)} could start several kinds of number. Begin it with + and the country code.`);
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
  if (prefix && /^\+[1-9]/.test(prefix)) return withoutDoubledAreaCode(prefix, digits);
  throw new InputError(`${quote(text)} starts no phone number. Write + and a country code, such as +1900.`);
}

/** In the Caribbean the library takes any seven digits for a local number, and puts the area code before them again. */
const withoutDoubledAreaCode = (prefix: string, digits: string): string =>
  prefix === `+1${digits.slice(0, 3)}${digits}` ? `+1${digits}` : prefix;
