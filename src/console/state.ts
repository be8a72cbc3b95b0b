// The phone on the page. Each card watches it, and asks for it to be read again after a change.
import type { PhoneView } from 'ringstack';
import { api, phonePath } from './api.js';

type Watcher = (phone: PhoneView, previous: PhoneView | undefined) => void;

const watchers: Watcher[] = [];
let phone: PhoneView | undefined;
let wanted = '';

export function current(): PhoneView {
  if (!phone) throw new Error('Pick a phone first.');
  return phone;
}

export const path = (tail = ''): string => phonePath(current().id, tail);

export function watch(watcher: Watcher): void {
  watchers.push(watcher);
}

export async function load(id: string = current().id): Promise<void> {
  wanted = id;
  const next = await api<PhoneView>('GET', phonePath(id));
  if (id !== wanted) return;
  const previous = phone;
  phone = next;
  for (const watcher of watchers) watcher(next, previous);
}

/** Reads the phone again even if the change was refused, since that may be because it had changed. */
export async function change(method: string, tail: string, body?: object, ifMatch?: number): Promise<void> {
  await api(method, path(tail), body, { ifMatch }).finally(() => load());
}
