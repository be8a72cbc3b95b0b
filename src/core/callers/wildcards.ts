// Small integers, which the engine does not allocate.
const BITS = 29;

/**
 * `?` is one character and `*` any run of them. Each bit of the state is a place in the pattern that the text so far
 * can reach, so the text is read once and nothing is ever tried again.
 */
export function compileWildcard(pattern: string): (text: string) => boolean {
  if (!/[?*]/.test(pattern)) return (text) => text === pattern;
  const end = [...pattern.replaceAll('*', '')].length;
  const noPlaces = (): number[] => Array(Math.floor(end / BITS) + 1).fill(0);
  // For each sign, the places that it leads to. A star leads to the place where it stands.
  const places = new Map<string, number[]>();
  let place = 0;
  for (const sign of pattern) {
    if (sign !== '*') place++;
    const [words, index] = [places.get(sign) ?? noPlaces(), Math.floor(place / BITS)];
    words[index] = (words[index] ?? 0) | (1 << (place % BITS));
    places.set(sign, words);
  }
  const [stays, any] = [places.get('*') ?? noPlaces(), places.get('?') ?? noPlaces()];
  places.delete('*');

  return (text) => {
    const state = noPlaces();
    state[0] = 1;
    for (const character of text) {
      const steps = places.get(character) ?? any;
      let carry = 0;
      for (let index = 0; index < state.length; index++) {
        const word = state[index] ?? 0;
        state[index] =
          (((word << 1) | carry) & ((steps[index] ?? 0) | (any[index] ?? 0))) | (word & (stays[index] ?? 0));
        carry = word >> (BITS - 1);
      }
    }
    return (state.at(-1) ?? 0) >> (end % BITS) === 1;
  };
}
