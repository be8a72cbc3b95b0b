/**
 * `?` is one character and `*` any run of them. Each bit of the state is a place in the pattern that the text so far
 * can reach, so the text is read once and nothing is ever tried again.
 */
export function compileWildcard(pattern: string): (text: string) => boolean {
  if (!/[?*]/.test(pattern)) return (text) => text === pattern;
  const steps = new Map<string, bigint>();
  let stays = 0n;
  let end = 1n;
  for (const character of pattern) {
    if (character === '*') stays |= end;
    else {
      end <<= 1n;
      steps.set(character, (steps.get(character) ?? 0n) | end);
    }
  }
  const any = steps.get('?') ?? 0n;
  return (text) => {
    let state = 1n;
    for (const character of text) {
      state = ((state << 1n) & ((steps.get(character) ?? 0n) | any)) | (state & stays);
      if (state === 0n) return false;
    }
    return state >= end;
  };
}
