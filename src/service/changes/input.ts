// The first step of a change. Reading 10,000 numbers takes a second, so it is done in turns and before any lock.
import { numberListsOf } from '../../core/callers/read-matcher.js';
import { InputError } from '../../core/input/errors.js';
import type { Matcher, PhoneInput } from '../../core/input/schemas.js';
import { type NumberList, NumberReader } from '../../core/numbers/number-reader.js';
import type { Home } from '../../core/numbers/regions.js';
import { effective, readSettings, type Settings } from '../../core/rules/settings.js';
import { inTurns } from '../../runtime/turns.js';

interface HasMatchers {
  when?: Matcher[] | null;
  unless?: Matcher[] | null;
}

export interface RuleInput extends HasMatchers {
  name?: string | null;
  strategy?: string | null;
  enabled?: boolean | null;
}

/** What a request brings, in the shape of a whole phone. A request for one rule gives it as `strategies: [rule]`. */
export interface Input extends Pick<PhoneInput, 'number' | 'region' | 'timeZone' | 'policies'> {
  strategies?: (string | RuleInput)[] | null;
  /** A toggle gives an empty object. */
  quiet?: boolean | HasMatchers;
}

/**
 * Reads the numbers in a request as the edit will: with the stored settings, changed by those in the request.
 * `earlier` is the result of an earlier reading, and is used again if it still suits.
 */
export async function readNumbersOf(
  storedId: string,
  input: Input,
  stored: Settings,
  earlier?: NumberReader,
): Promise<NumberReader | undefined> {
  const matchers = matchersIn(input);
  const home = matchers.length > 0 ? homeAfter(input, stored) : undefined;
  if (!home) return undefined;
  const lists = matchers.flatMap((matcher) => Object.values(numberListsOf(matcher)));
  return earlier?.suits(home) ? earlier : readNumbers(storedId, lists, home);
}

export async function readNumbers(storedId: string, lists: NumberList[], home: Home): Promise<NumberReader> {
  const reader = new NumberReader(home);
  await inTurns(storedId, reader.prepare(lists));
  return reader;
}

function matchersIn({ strategies, quiet }: Input): Matcher[] {
  const rules = [...(strategies ?? []), quiet].filter((rule) => typeof rule === 'object');
  return rules.flatMap(({ when, unless }) => [...(when ?? []), ...(unless ?? [])]);
}

/** Undefined if the settings are wrong. The edit then refuses them before it reads any number. */
function homeAfter({ number, region }: Input, stored: Settings): Home | undefined {
  try {
    return effective(readSettings({ number, region }, stored));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
