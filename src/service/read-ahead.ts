import { InputError } from '../core/input/errors.js';
import type { PhoneInput } from '../core/input/schemas.js';
import { type Kind, READERS, readInSteps } from '../core/numbers/lists.js';
import { effective, readSettings, type Settings } from '../core/rules/settings.js';
import { inTurns, turn } from '../runtime/turns.js';

const FEW = 50;

/** Reads the numbers in a request in turns and before any lock, so that the change itself is quick. */
export async function readAhead(input: unknown, present: () => Promise<Settings>): Promise<void> {
  const lists = [...listsIn(input)];
  if (lists.reduce((sum, [, list]) => sum + list.length, 0) <= FEW) return;
  const settings = await present();
  try {
    const { number, region } = input as PhoneInput;
    const home = effective(readSettings({ number, region }, settings));
    function* steps(): Generator<void> {
      for (const [kind, list] of lists) yield* readInSteps(kind, list, home);
    }
    await turn();
    await inTurns(steps(), () => {});
  } catch (error) {
    // The change will come to it too, and say where it is.
    if (!(error instanceof InputError)) throw error;
  }
}

function* listsIn(value: unknown): Generator<[Kind, string[]]> {
  if (typeof value !== 'object' || value === null) return;
  for (const [key, child] of Object.entries(value)) {
    if (Object.hasOwn(READERS, key) && Array.isArray(child)) yield [key as Kind, child];
    else if (/^(\d+|strategies|quiet|when|unless)$/.test(key)) yield* listsIn(child);
  }
}
