const MOST_NAMED = 4;

/** Such as "a, b or c". A long list ends in a count. */
export function inWords(items: string[], joiner: 'or' | 'and' = 'or'): string {
  const named =
    items.length > MOST_NAMED + 1 ? [...items.slice(0, MOST_NAMED), `${items.length - MOST_NAMED} more`] : items;
  return named.length > 1 ? `${named.slice(0, -1).join(', ')} ${joiner} ${named.at(-1)}` : (named[0] ?? '…');
}

export const quoted = (text: string): string => `“${text}”`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en', { maximumFractionDigits: 20 })} ${noun}${count === 1 ? '' : 's'}`;

export const nameWithId = ({ id, name }: { id: string; name?: string | null }): string =>
  name ? `${name} (${id})` : id;
