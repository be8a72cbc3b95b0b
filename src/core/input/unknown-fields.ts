// Works out what someone meant by a field or a strategy that does not exist.
import { quote } from './errors.js';
import type { JsonSchema } from './json-schema.js';

/** Words that people use for our fields, in lower case. */
const OTHER_NAMES: Record<string, string[]> = {
  unless: ['except', 'exceptions', 'exception', 'exclude', 'excluding', 'allow', 'not', 'but'],
  when: ['if', 'only', 'match', 'matchers', 'conditions', 'condition', 'caller', 'callers', 'for'],
  during: ['schedule', 'window', 'windows', 'hours', 'time', 'times', 'between', 'inside'],
  enabled: ['active', 'on', 'off', 'disabled', 'disable'],
  until: ['expires', 'expiry', 'expiresat', 'till'],
  minutes: ['duration', 'pause', 'snooze'],
  strategy: ['action', 'type', 'mode'],
  seconds: ['after', 'timeout', 'delay', 'wait'],
  to: ['target', 'destination', 'called', 'did'],
  start: ['since'],
  end: ['before'],
  timeZone: ['tz', 'zone'],
  region: ['country'],
};

const RINGS_FIRST = /^(after|timeout|delay|wait|seconds)$|^(after)?rings$/i;
const NO_ANSWER =
  'To ring first and move the call on only if nobody answers, use {"strategy":"no-answer","options":{"seconds":20,"to":…}}.';

/** Wishes that are no field of their own. The advice holds only in an object that has the field `beside`. */
const WISHES: { key: RegExp; beside: string; advice: string }[] = [
  { key: /^repeat./i, beside: 'unless', advice: 'To let repeat callers through, add "unless":[{"repeat":{}}].' },
  { key: /unknown|stranger/i, beside: 'when', advice: 'For strangers alone, add "when":[{"contact":false}].' },
  {
    key: /^(ring)?tone$/i,
    beside: 'strategies',
    advice: 'A tone is a rule: PUT …/strategies/ringtone with a body such as {"options":{"tone":"bell"}}.',
  },
  {
    key: /^(block|blacklist|forward|voicemail|screen|schedule)/i,
    beside: 'strategies',
    advice:
      'That is a rule: PUT …/strategies/{name} with a body such as {"strategy":"reject","when":[{"numbers":["+12025550143"]}]}. GET /v1/strategies lists what rules can do.',
  },
  {
    key: /^direction$/i,
    beside: 'callId',
    advice: 'This route is for incoming calls. Report an outgoing one to …/outgoing.',
  },
  {
    key: /^missed$/i,
    beside: 'cursor',
    advice:
      'For all that nobody took, use disposition=missed&disposition=voicemail&disposition=failed-screening. Only calls whose end was posted to …/disposition have one.',
  },
];

export function adviceOnUnknown(key: string, { properties: all = {}, 'x-advice': advice }: JsonSchema): string {
  // Fields that only replies have are taken back, but setting them does nothing.
  const properties = Object.fromEntries(Object.entries(all).filter(([, { readOnly }]) => !readOnly));
  const names = Object.keys(properties);
  if (names.length === 0) return advice ?? 'Nothing is expected here.';
  return [guessIntent(key, properties) ?? advice, `Known fields: ${names.join(', ')}.`].filter(Boolean).join(' ');
}

function guessIntent(key: string, properties: Record<string, JsonSchema>): string | undefined {
  const names = Object.keys(properties);
  const isRule = names.includes('options');
  const isOptionsOfForward = names.length === 1 && names[0] === 'to';
  if ((isRule || isOptionsOfForward) && RINGS_FIRST.test(key)) return NO_ANSWER;

  const wish = WISHES.find((each) => each.key.test(key) && names.includes(each.beside));
  if (wish) return wish.advice;

  const meant = names.find((name) => isMeant(name, key));
  if (meant) return `Did you mean "${meant}"?`;

  // A field is often right, but one level too high.
  const asOption = `If it is an option of the strategy, it goes inside "options": {"options":{${quote(key)}:…}}.`;
  const homes = names.filter((name) => holds(properties[name] ?? {}, key)).map((name) => `"${name}"`);
  if (homes.length === 0) return isRule ? asOption : undefined;
  const inside = `There is such a field inside ${homes.join(' and ')}.`;
  // Windows and matchers have a `to`, and so have the options of three strategies.
  return isRule && key === 'to' ? `${asOption} ${inside}` : inside;
}

function isMeant(name: string, key: string): boolean {
  const written = key.toLowerCase().replace(/[_-]/g, '');
  const wanted = name.toLowerCase();
  const isOtherName = Object.hasOwn(OTHER_NAMES, name) && OTHER_NAMES[name]?.includes(written);
  // Short words such as "tone" and "to" are too easily alike.
  return isOtherName || written === wanted || (wanted.length > 3 && isOneSlipApart(written, wanted));
}

/** One letter is missing, added or wrong, or two neighbours are swapped. */
function isOneSlipApart(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const restAgrees = (skipInA: number, skipInB: number): boolean => a.slice(same + skipInA) === b.slice(same + skipInB);
  const isSwapped = a[same] === b[same + 1] && a[same + 1] === b[same] && restAgrees(2, 2);
  return restAgrees(0, 1) || restAgrees(1, 0) || restAgrees(1, 1) || isSwapped;
}

/** Whether the field exists somewhere inside this schema, in the singular or the plural. */
function holds({ properties = {}, items, anyOf = [] }: JsonSchema, key: string): boolean {
  const isHere = [key, `${key}s`, `${key}es`].some((name) => Object.hasOwn(properties, name));
  return isHere || [...anyOf, items].some((inner) => inner && holds(inner, key));
}

const STRATEGY_GUESSES: [words: RegExp, advice: string][] = [
  [/^(vibrat|buzz)/, 'To vibrate, use {"strategy":"discreet"}.'],
  [/^(block|deny|decline|ban)/, 'To block someone, use {"strategy":"reject","when":[{"numbers":["+12025550143"]}]}.'],
  [/^(mute|silence|dnd)/, 'For no sound, use {"strategy":"silent"}.'],
  [/^(ring|loud|allow)/, 'To ring aloud, use {"strategy":"ringtone"}.'],
];

export function adviceOnUnknownStrategy(name: string, known: string[]): string {
  const guess = STRATEGY_GUESSES.find(([words]) => words.test(name.toLowerCase()))?.[1];
  return [guess, `Known strategies: ${known.join(', ')}.`].filter(Boolean).join(' ');
}
