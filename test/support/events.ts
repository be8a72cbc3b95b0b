import { EventSource } from 'eventsource';
import { expect, onTestFinished } from 'vitest';
import { bearer } from './client.js';

export const soon = (read) => expect.poll(read, { timeout: 10_000 });

/** Follows a stream with the eventsource package, and resolves with its first event. It does not reconnect. */
export async function listen(url, token?) {
  const source = new EventSource(url, {
    fetch: (input, init) => fetch(input, { ...init, headers: { ...init.headers, ...(token && bearer(token)) } }),
  });
  const heard = { phones: [], calls: [], dispositions: [], hasEnded: false, close: () => source.close() };
  source.addEventListener('phone', ({ data }) => heard.phones.push(JSON.parse(data)));
  source.addEventListener('call', ({ data }) => heard.calls.push(JSON.parse(data)));
  source.addEventListener('disposition', ({ data }) => heard.dispositions.push(JSON.parse(data)));
  source.addEventListener('error', () => {
    heard.hasEnded = true;
    source.close();
  });
  onTestFinished(heard.close);
  await soon(() => heard.phones.length).toBe(1);
  return heard;
}
