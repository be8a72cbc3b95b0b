import type { Region } from './regions.js';

// In three countries one line has two numbers, and networks send either.
const TWINS: [spelling: RegExp, other: string][] = [
  // Mexico's old 1 and Argentina's 9 only mark a mobile: no landline has the same ten digits.
  [/^\+521(\d{10})$/, '+52$1'],
  [/^\+52(\d{10})$/, '+521$1'],
  [/^\+549(\d{10})$/, '+54$1'],
  [/^\+54([1-3]\d{9})$/, '+549$1'],
  // Brazil put a 9 before mobiles, which started with 6 to 9. Landlines start with 2 to 5.
  [/^\+55(\d\d)9([6-9]\d{7})$/, '+55$1$2'],
  [/^\+55(?<area>\d\d)(?<rest>[6-9]\d{7})$/, '+55$<area>9$<rest>'],
];

/** A number, followed by the other spelling of its line if it has one. */
export function spellingsOf(number: string): string[] {
  const twin = number.startsWith('+5') && TWINS.find(([spelling]) => spelling.test(number));
  return twin ? [number, number.replace(...twin)] : [number];
}

/** Whether a prefix is also tried on a caller's other spelling. It is not where it could then fit other lines. */
export function appliesToTwin(prefix: string, twin: string): boolean {
  // Such a prefix means "the mobiles of an area", and the twin of a landline there would pass for one.
  const meansMobiles = /^\+(521|549)\d{0,5}$/.test(prefix);
  // In Brazil, a 9 after the area code means today's ninth digit, which the old and shorter spelling lacks.
  const meansNinthDigit = /^\+55\d\d9/.test(prefix) && twin.length < 14;
  return !meansMobiles && !meansNinthDigit;
}

/** Mexico has dropped 044, 045 and 01, and so has the library. People still have them in their address books. */
export const withoutOldMexicanPrefix = (digits: string, region: Region | null): string =>
  region === 'MX' ? digits.replace(/^0(44|45|1)(?=\d)/, '') : digits;
