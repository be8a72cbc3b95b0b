// The phone on the page. Each card watches it, and asks for it to be read again after a change.
import type { PhoneView } from 'ringstack/core';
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

/** For when something beside the phone has changed, such as its contacts. */
export function notify(): void {
  for (const watcher of watchers) watcher(current(), phone);
}

/** A change reaches the page twice, as a reply and as an event. */
export function show(next: PhoneView): void {
  if (next.id !== wanted || JSON.stringify(next) === JSON.stringify(phone)) return;
  const previous = phone;
  phone = next;
  // What was done to one phone cannot be undone on another.
  if (next.id !== previous?.id) for (const line of document.querySelectorAll('.undo')) line.replaceChildren();
  for (const watcher of watchers) watcher(next, previous);
}

export async function load(id: string = current().id): Promise<void> {
  wanted = id;
  const before = phone;
  const next = await api<PhoneView>('GET', phonePath(id)).catch((error) => {
    // The page still shows the one before.
    if (wanted === id) wanted = phone?.id ?? '';
    throw error;
  });
  // An event may have overtaken this reply.
  if (phone === before || phone?.id !== id || next.revision > phone.revision) show(next);
}

/** Adding must never replace a rule. */
export function freeName(stem: string): string {
  let name = stem;
  for (let count = 2; current().strategies.some((rule) => rule.name === name); count++) name = `${stem}-${count}`;
  return name;
}

export const rulePath = (name: string): string => `/strategies/${encodeURIComponent(name)}`;

/** Reads the phone again even if the change was refused, since that may be because it had changed. */
export async function change(method: string, tail: string, body?: object, ifMatch?: number): Promise<void> {
  await api(method, path(tail), body, { ifMatch }).finally(() => load());
}
