import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import Type from 'typebox';
import { Closed } from '../../core/input/schemas.js';
import type { Listener } from '../../service/events/watch.js';
import type { Service } from '../../service/service.js';
import { MEGABYTE } from '../body.js';
import { HttpError } from '../problems.js';
import { Decision, Phone } from '../replies.js';
import { PHONE, PhonePath, withExample } from '../requests.js';
import type { Api } from '../types.js';

const STREAMS_PER_KEY = 20;
const HEARTBEAT_SECONDS = 15;
const MAX_UNREAD = 4 * MEGABYTE;

// Without the last, nginx would hold the events back.
const HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  'cache-control': 'no-store, no-transform',
  'x-accel-buffering': 'no',
};

const Seconds = Type.Integer({
  minimum: 1,
  maximum: 86_400,
  description: 'Ends the stream after this long. Endless if absent.',
});
const EventData = Type.Union([Phone, Decision], {
  title: 'EventData',
  description: 'The `data` of an event: a phone for `phone`, and a decision for `call` and `disposition`.',
});
const Stream = Type.String({
  description: 'Server-sent events. The `data` of each is an `EventData`, in JSON.',
  // OpenAPI 3.1 can describe only the whole stream, which is text. This gives generated clients a type for its items.
  contentSchema: EventData,
  examples: [
    'event: phone\ndata: {"id":"alice","quiet":{"enabled":true,…},…}\n\nevent: call\ndata: {"announcement":"vibrator",…}\n\n',
  ],
});

export function eventRoutes(api: Api, { events }: Service): void {
  const held = new Map<string, number>();
  const count = (key: string, change: number): void => {
    held.set(key, (held.get(key) ?? 0) + change);
    if (held.get(key) === 0) held.delete(key);
  };
  api.addHook('preClose', () => events.close());

  api.get(`${PHONE}/events`, {
    config: { access: ['phone'] },
    schema: {
      operationId: 'events',
      tags: ['Calls'],
      summary: 'Follow the phone and its calls as they happen',
      description:
        'The reply is a stream of server-sent events. A `phone` event comes at once, and whenever the phone would read differently. A `call` event brings each decision, and a `disposition` event brings it again once it is known how the call ended.\n\n**This page shows a reply only once it has ended, so keep `seconds` filled in here.** To watch it live, use `curl -N`.',
      produces: ['text/event-stream'],
      params: PhonePath,
      querystring: Closed({ seconds: Type.Optional(withExample(Seconds, 3)) }),
      response: { 200: Stream },
    },
    async handler({ method, params, query, accessKey }, reply) {
      const { raw } = reply;
      if (raw.destroyed) return reply.hijack();
      const closed = new Promise((resolve) => raw.once('close', resolve));
      if (accessKey?.role === 'phone') {
        if ((held.get(accessKey.digest) ?? 0) >= STREAMS_PER_KEY) {
          reply.header('retry-after', HEARTBEAT_SECONDS);
          throw new HttpError(429, `A phone key may hold ${STREAMS_PER_KEY} streams. Close one first.`);
        }
        count(accessKey.digest, 1);
        closed.then(() => count(accessKey.digest, -1));
      }

      const listener = listenerOn(
        raw,
        { ...(reply.getHeaders() as OutgoingHttpHeaders), ...HEADERS },
        accessKey?.digest,
      );
      const stop = await events.open(params.id, listener);
      reply.hijack();
      const seconds = method === 'HEAD' ? 0 : query.seconds;
      const timers = [
        setInterval(listener.beat, HEARTBEAT_SECONDS * 1_000),
        seconds === undefined ? undefined : setTimeout(listener.end, seconds * 1_000),
      ];
      closed.then(() => {
        stop();
        timers.map(clearTimeout);
      });
    },
  });
}

/** Nothing is written before the first event, so that a refusal can still be an ordinary reply. */
function listenerOn(
  raw: ServerResponse,
  headers: OutgoingHttpHeaders,
  keyDigest: string | undefined,
): Listener & { beat(): void } {
  let wasStuck = false;
  raw.on('drain', () => {
    wasStuck = false;
  });
  function send(event: Buffer | string): void {
    if (!raw.headersSent) raw.writeHead(200, headers);
    if (raw.writableLength > MAX_UNREAD) raw.destroy();
    else if (!raw.writableEnded) raw.write(event);
  }
  return {
    keyDigest,
    send,
    // One that has stopped reading would never take the end either.
    end: () => void (raw.writableNeedDrain ? raw.destroy() : raw.end()),
    beat() {
      if (wasStuck) raw.destroy();
      wasStuck = raw.writableNeedDrain;
      send(':\n\n');
    },
  };
}
