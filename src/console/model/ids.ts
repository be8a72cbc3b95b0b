export const isId = (text: string): boolean => /^(?!\.\.?$)[\w.@+-]{1,64}$/.test(text);

/** Such as zoe-smith for Zoë Smith. It is empty if the name has no Latin letter and no digit. */
export function idFrom(name: string): string {
  const letters = name.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return (letters.match(/[a-z\d]+/g) ?? []).join('-').slice(0, 40);
}
