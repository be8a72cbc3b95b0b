// A set of places is kept as bits, this many to a word. The engine does not allocate integers that are so small.
const BITS = 29;

/**
 * `?` is one character and `*` any run of them. This is the Shift-And method: it keeps the set of places in the pattern
 * that the text so far can reach. So the text is read once, and nothing is ever tried again.
 */
export function compileWildcard(pattern: string): (text: string) => boolean {
  if (!/[?*]/.test(pattern)) return (text) => text === pattern;
  const lastPlace = [...pattern.replaceAll('*', '')].length;
  const noPlaces = (): number[] => Array(Math.floor(lastPlace / BITS) + 1).fill(0);

  // For each character of the pattern, the places that it leads to. A star leads to the place where it stands.
  const placesOf = new Map<string, number[]>();
  let place = 0;
  for (const character of pattern) {
    if (character !== '*') place++;
    const places = placesOf.get(character) ?? noPlaces();
    const word = Math.floor(place / BITS);
    places[word] = (places[word] ?? 0) | (1 << (place % BITS));
    placesOf.set(character, places);
  }
  const starPlaces = placesOf.get('*') ?? noPlaces();
  const anyPlaces = placesOf.get('?') ?? noPlaces();
  placesOf.delete('*');

  return (text) => {
    const reached = noPlaces();
    reached[0] = 1;
    for (const character of text) {
      const ownPlaces = placesOf.get(character) ?? anyPlaces;
      let carry = 0;
      for (let word = 0; word < reached.length; word++) {
        const before = reached[word] ?? 0;
        const movedOn = ((before << 1) | carry) & ((ownPlaces[word] ?? 0) | (anyPlaces[word] ?? 0));
        const stayedInStar = before & (starPlaces[word] ?? 0);
        reached[word] = movedOn | stayedInStar;
        carry = before >> (BITS - 1);
      }
    }
    return (reached.at(-1) ?? 0) >> (lastPlace % BITS) === 1;
  };
}
