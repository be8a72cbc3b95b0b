export const isId = (text: string): boolean => /^(?!\.\.?$)[\w.@+-]{1,64}$/.test(text);

/** In lower case and without accents. */
export const plainLetters = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** Such as zoe-smith for Zoë Smith. It is empty if the name has no Latin letter and no digit. */
export function idFrom(name: string): string {
  return (plainLetters(name).match(/[a-z\d]+/g) ?? []).join('-').slice(0, 40);
}
