// Caller IDs with too many or too few digits. Spam often shows one, and must still meet the rules for how it starts.
import type { Dialled } from './digits.js';
import { type Plan, planOf, planStarting, type Region } from './plans.js';
import { withoutOldMexicanPrefix } from './spellings.js';

// Shorter digits are an extension or a short code, and longer ones are several numbers run together.
const MIN_DIGITS = 7;
const MAX_DIGITS = 20;

export interface OddNumber {
  /** A plus, the country code, and the other digits without their trunk prefix. */
  spelling: string;
  isTooLong: boolean;
  /** It has no plus, exit code or trunk prefix, so its country is a guess. */
  isGuess: boolean;
}

/** Spells digits that make no number as an international number would be spelt. */
export function readOddLength(dialled: Dialled, region: Region | null): OddNumber | undefined {
  const { digits, text } = dialled;
  // A slash is how people write a second line, as in 555 0143/44.
  if (digits.length < MIN_DIGITS || digits.length > MAX_DIGITS || text.includes('/')) return undefined;
  const home = region ? planOf(region) : undefined;

  const exitCode = digits.startsWith('+') ? '+' : (home?.exitCode ?? /^00/).exec(digits)?.[0];
  if (exitCode) return abroad(digits.slice(exitCode.length), false);
  if (home?.trunkPrefix && digits.startsWith(home.trunkPrefix)) {
    const rest = withoutOldMexicanPrefix(digits, region);
    return spell(home, rest === digits ? digits.slice(home.trunkPrefix.length) : rest, false);
  }

  // Bare digits that are too few may only lack their area code, so nothing can be said of how they start.
  const guess = home && !hasLostItsPlus(dialled, home) ? spell(home, digits, true) : abroad(digits, true);
  return guess?.isTooLong ? guess : undefined;
}

function hasLostItsPlus({ digits, lostItsPlus }: Dialled, home: Plan): boolean {
  const lacksNationalZero = home.startsWithZero && !digits.startsWith('0');
  return lostItsPlus || lacksNationalZero || digits.startsWith(home.callingCode);
}

function abroad(digits: string, isGuess: boolean): OddNumber | undefined {
  const plan = planStarting(digits);
  if (!plan) return undefined;
  const rest = digits.slice(plan.callingCode.length);
  // People leave the 0 in after a country code. Another trunk prefix, such as Russia's 8, may start an area code.
  return spell(plan, plan.trunkPrefix === '0' ? rest.replace(/^0/, '') : rest, isGuess);
}

function spell({ callingCode, maxDigits }: Plan, rest: string, isGuess: boolean): OddNumber {
  return { spelling: `+${callingCode}${rest}`, isTooLong: rest.length > maxDigits, isGuess };
}
