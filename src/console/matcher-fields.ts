// The part of a form that says which callers. It shows the plain matchers of a list, and keeps the others.
import type { Matcher } from 'ringstack/core';
import { type Field, type Fields, splitList } from './dom.js';

const LISTS = ['groups', 'numbers', 'prefixes', 'patterns', 'names'] as const;
export const ALL_KEYS = [...LISTS, 'contact', 'anonymous', 'repeat'] as const;

type Key = (typeof ALL_KEYS)[number];

function fits(matcher: Matcher, key: Key): boolean {
  const value = matcher[key];
  if (Object.keys(matcher).length > 1) return false;
  // A comma, or the empty name, would not survive a text field.
  if (Array.isArray(value)) return value.every((text) => splitList(text.trim())[0] === text);
  return value === true || (key === 'repeat' && value !== undefined);
}

/** For each key, the first matcher that a field can show. */
const shownOf = (matchers: Matcher[], keys: readonly Key[]): Map<Key, Matcher | undefined> =>
  new Map(keys.map((key) => [key, matchers.find((matcher) => fits(matcher, key))]));

export function hiddenMatchers(matchers: Matcher[], keys: readonly Key[]): Matcher[] {
  const shown = [...shownOf(matchers, keys).values()];
  return matchers.filter((matcher) => !shown.includes(matcher));
}

export function matcherFields(matchers: Matcher[], keys: readonly Key[]): Fields {
  const shown = shownOf(matchers, keys);
  const text = (value: Matcher[Key]): string => (Array.isArray(value) ? value.join(', ') : value ? 'on' : '');
  const { count = 1, withinMinutes = 15 } = shown.get('repeat')?.repeat ?? {};
  return {
    ...Object.fromEntries(keys.map((key) => [key, text(shown.get(key)?.[key])])),
    count: `${count}`,
    within: `${withinMinutes}`,
  };
}

/** The list after an edit, with each matcher in its old place. */
export function readMatchers(field: Field, matchers: Matcher[], keys: readonly Key[]): Matcher[] {
  const result: (Matcher | undefined)[] = [...matchers];
  for (const [key, old] of shownOf(matchers, keys)) {
    const value =
      key === 'repeat'
        ? readRepeat(field, old?.repeat)
        : key === 'contact' || key === 'anonymous' || splitList(field(key));
    result[old ? matchers.indexOf(old) : result.length] = field(key) ? { [key]: value } : undefined;
  }
  return result.filter((matcher) => matcher !== undefined);
}

function readRepeat(field: Field, old: Matcher['repeat'] = {}): Matcher['repeat'] {
  const edited = (name: string, value: number | undefined, usual: number): number | undefined =>
    field(name) === '' || Number(field(name)) === (value ?? usual) ? value : Number(field(name));
  return { ...old, count: edited('count', old.count, 1), withinMinutes: edited('within', old.withinMinutes, 15) };
}
