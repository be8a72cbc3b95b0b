import { InputError } from './errors.js';

type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** RFC 7396. What the patch leaves alone is the very same object in the result. */
export function mergePatch(target: unknown, patch: unknown): unknown {
  if (!isObject(patch)) return patch;
  const merged = new Map(Object.entries(isObject(target) ? target : {}));
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) merged.delete(key);
    else if (value !== undefined) merged.set(key, mergePatch(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}

/** Whether two values are the same JSON, in any order of keys. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null || a === b) return a === b;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, index) => isSame(item, b[index]));
  return (
    !Array.isArray(b) && Object.keys({ ...a, ...b }).every((key) => isSame((a as Fields)[key], (b as Fields)[key]))
  );
}

const READ_ONLY: Record<string, string> = {
  id: 'To rename it, put it under the new id and delete the old one.',
  revision: 'To guard against changes by others, send it in the If-Match header.',
  announcement: 'It follows from "strategies" and "quiet".',
  emergencyUntil: 'An emergency call sets it, as told to POST …/outgoing, and it ends by itself.',
  warnings: 'They follow from the rules, and go when their cause does.',
  notes: 'They are advice on a change. To describe a phone, use "name".',
  impact: 'To try a change, add ?dryRun=true to its URL.',
};

/** Fields that only replies have may come along with a change. A request that does nothing but set one must not pass. */
export function checkReadOnly(input: Fields, read: () => object): void {
  const [key, ...otherKeys] = Object.keys(input).filter((each) => input[each] !== undefined);
  if (key === undefined || otherKeys.length > 0) return;
  const advice = READ_ONLY[key];
  if (!advice || isSame(input[key], (read() as Fields)[key])) return;
  throw new InputError(`"${key}" cannot be set. ${advice}`, `/${key}`);
}

export function frozen<T>(value: T): T {
  if (typeof value === 'object' && value !== null && !Object.isFrozen(value))
    for (const child of Object.values(value)) frozen(child);
  return Object.freeze(value);
}
