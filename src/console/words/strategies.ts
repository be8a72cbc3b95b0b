// The page's words for the built-in strategies and their options. A custom strategy keeps its own.
import type { Rule } from '../model/types.js';
import { quoted } from './lists.js';

export const STRATEGY_LABELS = new Map([
  ['ringtone', 'Ring aloud'],
  ['discreet', 'Vibrate'],
  ['silent', 'Stay silent'],
  ['voicemail', 'Send to voicemail'],
  ['forward', 'Forward'],
  ['reject', 'Block'],
  ['screening', 'Screen the call'],
  ['no-answer', 'Ring, then pass on if not picked up'],
]);

interface OptionWords {
  label: string;
  /** What happens if the option is left out. */
  empty: string;
  /** The choice that means the same as leaving it out, and so is not offered beside that. */
  usual?: unknown;
}

/** By the strategy's name and the option's. */
export const OPTION_LABELS = new Map<string, OptionWords>([
  ['ringtone tone', { label: 'Tone', empty: 'The usual one' }],
  ['voicemail to', { label: 'Voicemail number', empty: 'The usual one' }],
  ['forward to', { label: 'Forward to', empty: 'A number' }],
  ['reject status', { label: 'The caller is told', empty: 'Declined', usual: 603 }],
  ['screening ask', { label: 'Ask the caller for', empty: 'A digit', usual: 'digit' }],
  ['screening forwards', { label: 'Also screen before a forward', empty: 'No', usual: false }],
  ['no-answer seconds', { label: 'Ring for (seconds)', empty: '20' }],
  ['no-answer to', { label: 'Then pass on to', empty: 'Voicemail' }],
]);

/** The words for each choice of a built-in option. */
export const CHOICE_WORDS = new Map<unknown, string>([
  ['name', 'A digit, and then their name'],
  [true, 'Yes'],
  [404, 'No such number'],
  [480, 'Unavailable'],
  [486, 'Busy'],
  [603, 'Declined'],
  [607, 'Unwanted'],
  [608, 'Stopped by a filter'],
]);

/** What a rule does to `calls`, such as "Block all calls". */
export function describeAction({ strategy, options }: Rule, calls: string): string {
  const others = Object.entries(options)
    .filter(([key]) => !OPTION_LABELS.has(`${strategy} ${key}`))
    .map(([key, value]) => `${key}: ${typeof value === 'string' ? value : JSON.stringify(value)}`);
  return describeBuiltIn(strategy, options, calls) + (others.length > 0 ? ` (${others.join(', ')})` : '');
}

function describeBuiltIn(
  strategy: string,
  { tone, to, status, seconds, ask, forwards }: Rule['options'],
  calls: string,
): string {
  switch (strategy) {
    case 'ringtone':
      return `Ring aloud${tone ? ` with the tone ${quoted(`${tone}`)}` : ''} for ${calls}`;
    case 'discreet':
      return `Vibrate for ${calls}`;
    case 'silent':
      return `Stay silent for ${calls}`;
    case 'voicemail':
      return `Use voicemail${to ? ` at ${to}` : ''} for ${calls}`;
    case 'forward':
      return `Forward to ${to ?? '…'} ${calls.startsWith('all') ? '' : 'all '}${calls}`;
    case 'reject':
      return `Block ${calls}${status ? `, saying ${quoted(CHOICE_WORDS.get(status) ?? `${status}`)}` : ''}`;
    case 'screening':
      return `Screen ${calls}${ask === 'name' ? ', asking for a name' : ''}${forwards ? ', also before a forward' : ''}`;
    case 'no-answer':
      return `Ring for ${seconds ?? 20} seconds, then pass on to ${to ?? 'voicemail'}, for ${calls}`;
    default:
      return `Use ${quoted(strategy)} for ${calls}`;
  }
}
