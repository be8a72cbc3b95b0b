// Follows a phone's events. This uses fetch, because EventSource sends no token and gives up on a 503.
import type { Decision } from '../model/types.js';
import { credentials, get, hasStatus } from './client.js';

const RETRY_MILLISECONDS = 2_000;
const POLL_MILLISECONDS = 3_000;

export interface Listener {
  /** A stream has begun. Events from before it are not sent again. */
  onOpen(): void;
  onPhone(): void;
  /** A call has come, or has ended. */
  onCall(call: Decision): void;
  onOffline(): void;
  /** The phone or the key no longer exists. */
  onGone(): void;
}

export async function follow(phonePath: string, listener: Listener, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const reply = await fetch(`.${phonePath}/events`, { headers: credentials(), signal }).catch(() => undefined);
    if (reply && [401, 403, 404].includes(reply.status)) listener.onGone();
    // A stream that breaks is treated like one that ends.
    if (reply?.ok && reply.body) await read(reply.body, listener).catch(() => {});
    if (signal.aborted) return;
    listener.onOffline();
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
}

/** Stands in for `follow` without holding a connection open. */
export async function poll(phonePath: string, listener: Listener, signal: AbortSignal): Promise<void> {
  let seen: string | undefined;
  while (!signal.aborted) {
    const state = await Promise.all([get(phonePath), get(`${phonePath}/calls?limit=5`)]).then(
      JSON.stringify,
      (error) => {
        if (hasStatus(error, 401, 403, 404)) listener.onGone();
        return undefined;
      },
    );
    if (signal.aborted) return;
    if (state === undefined) listener.onOffline();
    else if (state !== seen) {
      listener.onOpen();
      listener.onPhone();
    }
    seen = state;
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
}

async function read(body: NonNullable<Response['body']>, listener: Listener): Promise<void> {
  listener.onOpen();
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const blocks = (rest + chunk.value).split('\n\n');
    rest = blocks.pop() ?? '';
    for (const block of blocks) {
      const [, event, data = ''] = /^event: (\w+)\ndata: (.*)/s.exec(block) ?? [];
      if (event === 'phone') listener.onPhone();
      if (event === 'call' || event === 'disposition') listener.onCall(JSON.parse(data));
    }
  }
}
