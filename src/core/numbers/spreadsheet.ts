// Spreadsheets show long numbers in scientific notation, and save what they show.
const SCIENTIFIC = /^(\+?)(\d)[.,](\d+)e\+?(\d+)$/i;

export const isScientific = (text: string): boolean => SCIENTIFIC.test(text) || /^\d+e\+\d+$/i.test(text);

/** Turns 2.025550143E+09 back into 2025550143. Any other text, and a number that has lost digits, stays as it is. */
export function withoutExponent(text: string): string {
  const [, plus, first, decimals = '', exponent] = SCIENTIFIC.exec(text) ?? [];
  const places = Number(exponent);
  const hasAllDigits = decimals.length >= places && /^0*$/.test(decimals.slice(places));
  return hasAllDigits ? `${plus}${first}${decimals.slice(0, places)}` : text;
}

/** Turns 2,025,550,143 back into 2025550143. Any other text stays as it is. */
export const withoutThousands = (text: string): string =>
  /^[1-9]\d{0,2}(,\d{3}){2,}$/.test(text) ? text.replaceAll(',', '') : text;
