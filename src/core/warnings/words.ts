import { quote } from '../input/errors.js';
import { QUIET } from '../input/quiet-names.js';
import type { Layer } from '../stack.js';

const MAX_NAMED = 3;

export function nameOf({ rule, policy }: Layer): string {
  if (rule.name === QUIET) return 'the quiet switch';
  return policy === null ? quote(rule.name) : `${quote(rule.name)} of the policy ${quote(policy)}`;
}

export function inWords(items: string[], conjunction: 'and' | 'or'): string {
  const shown =
    items.length > MAX_NAMED + 1 ? [...items.slice(0, MAX_NAMED), `${items.length - MAX_NAMED} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}` : shown.join();
}
