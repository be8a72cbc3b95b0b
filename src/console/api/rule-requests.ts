// Finds the request that turns one list of rules into another.
// The service reads anew all that it is sent, so the request leaves out whatever has not changed.
import { isSame } from '../../core/input/json.js';
import { inOrder } from '../model/order.js';
import { withoutRule, withRule } from '../model/rules.js';
import type { Rule } from '../model/types.js';
import type { Request } from './client.js';

type Rules = readonly Rule[];

const PATCHED_FIELDS = ['enabled', 'until', 'snoozedUntil', 'during', 'outside', 'when', 'unless'] as const;

export const rulePath = (ownerPath: string, name: string): string =>
  `${ownerPath}/strategies/${encodeURIComponent(name)}`;

export function requestFor(path: string, before: Rules, after: Rules): Request {
  const gives = (result: Rules): boolean => isSame(inOrder(result), inOrder(after));
  if (gives(before)) return { method: 'PATCH', path, body: {} };

  const removed = before.find((rule) => !after.some(({ name }) => name === rule.name));
  if (removed && gives(withoutRule(before, removed.name)))
    return { method: 'DELETE', path: rulePath(path, removed.name) };

  const changed = after.find((rule) => !before.some((old) => isSame(old, rule)));
  if (changed && gives(withRule(before, changed))) {
    const old = before.find(({ name }) => name === changed.name);
    return { path: rulePath(path, changed.name), ...editOf(old, changed) };
  }
  return { method: 'PUT', path: `${path}/strategies`, body: { strategies: after } };
}

function editOf(old: Rule | undefined, rule: Rule): Pick<Request, 'method' | 'body'> {
  // A patch would merge new options into the old ones, and could not set one to null.
  if (old?.strategy !== rule.strategy || !isSame(old.options, rule.options)) return { method: 'PUT', body: rule };
  const edited = PATCHED_FIELDS.filter((key) => !isSame(old[key], rule[key]));
  // The priority is always sent, because a patch of only `enabled` and `until` would be taken for a pause.
  const body = { priority: rule.priority, ...Object.fromEntries(edited.map((key) => [key, rule[key] ?? null])) };
  return { method: 'PATCH', body };
}
