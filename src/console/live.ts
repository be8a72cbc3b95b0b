// Follows the phone on the page. With fetch, because EventSource sends no token and gives up on a 503.
import { credentials, phonePath } from './api.js';
import { addCall } from './calls-card.js';
import { byId } from './dom.js';
import { notify, show } from './state.js';

const RETRY_MILLISECONDS = 2_000;

let following: AbortController | undefined;

/** Stops following any other. `onLost` hears that the phone or the key is gone. */
export async function follow(id: string | undefined, onLost: () => void): Promise<void> {
  following?.abort();
  following = new AbortController();
  const { signal } = following;
  while (id !== undefined && !signal.aborted) {
    const reply = await fetch(`.${phonePath(id, '/events')}`, { headers: credentials(), signal }).catch(
      () => undefined,
    );
    if (reply && [401, 403, 404].includes(reply.status)) return onLost();
    if (reply?.ok && reply.body) await read(reply.body).catch(() => {});
    if (signal.aborted) return;
    byId('offline').hidden = false;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
}

async function read(body: NonNullable<Response['body']>): Promise<void> {
  byId('offline').hidden = true;
  // Nothing is replayed, so the cards fetch what they have missed.
  notify();
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const blocks = (rest + chunk.value).split('\n\n');
    rest = blocks.pop() ?? '';
    for (const block of blocks) {
      const [, event, data = ''] = /^event: (\w+)\ndata: (.*)/s.exec(block) ?? [];
      if (event === 'phone') show(JSON.parse(data));
      if (event === 'call') addCall(JSON.parse(data));
    }
  }
}
