// Tells listeners what has happened, by asking the database: that sees every replica, and needs no broker.
import { hash } from 'node:crypto';
import { messageOf } from '../core/input/errors.js';
import type { Phone } from '../core/phone.js';
import { repeat } from '../runtime/repeat.js';
import { inTurns, turn } from '../runtime/turns.js';
import { callsAfter, lastCall } from '../store/calls.js';
import { type Belief, Lookups } from '../store/lookups.js';
import { StoreUnavailable } from '../store/store.js';
import { type Cache, isLarge } from './cache.js';
import type { Context } from './context.js';
import { Refusal } from './errors.js';
import type { History } from './history.js';
import type { Keys } from './keys.js';
import type { Known } from './known.js';

const PAUSE = 300;
const BELIEFS_PER_QUERY = 1_000;
const CALLS_PER_SCAN = 20_000;

export interface Listener {
  /** The digest of the key that it came with, if any. */
  key: string | undefined;
  /** The same bytes go to every listener of a phone. */
  send(event: Buffer): void;
  end(): void;
}

interface Stream {
  listener: Listener;
  /** The last call that it has been told of or came too late for. */
  since: number;
  /** A digest of the phone as it was last sent. */
  shown?: string;
}

/** The streams of one phone, and for how long what they were last shown holds. */
interface Watch {
  id: string;
  uid: number;
  streams: Set<Stream>;
  beliefs: Belief[];
  from: number;
  until: number;
}

const toEvent = (name: string, data: object): Buffer =>
  Buffer.from(`event: ${name}\ndata: ${JSON.stringify(data)}\n\n`);

export class Events {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #history: History;
  readonly #keys: Keys;
  readonly #lookups: Lookups;
  readonly #watches = new Map<number, Watch>();
  readonly #stop: () => Promise<void>;
  #isClosed = false;
  /** Those of all watches, each once: many phones share a belief about one policy. Undefined after any has changed. */
  #beliefs: Belief[] | undefined;

  constructor(context: Context, cache: Cache, history: History, keys: Keys) {
    this.#context = context;
    this.#cache = cache;
    this.#history = history;
    this.#keys = keys;
    this.#lookups = new Lookups(context.store);
    this.#stop = repeat(async () => {
      // After an outage the next round catches up, since nothing moves on until it has been sent.
      await this.#poll().catch(
        (error) => error instanceof StoreUnavailable || context.log('error', `Events failed: ${messageOf(error)}`),
      );
      return PAUSE;
    });
  }

  /** Sends the phone, and then all that follows. Gives the function that stops it. */
  async open(id: string, listener: Listener): Promise<() => void> {
    // Calls from before now must be stored, or they would come as news.
    await this.#history.flush();
    const stream: Stream = { listener, since: await lastCall(this.#context.store) };
    const known = await this.#cache.settings<Phone>(id);
    if (isLarge(known)) await turn();
    if (this.#isClosed) throw new StoreUnavailable('the service is stopping');
    const watch = this.#watches.get(known.uid) ?? {
      id,
      uid: known.uid,
      streams: new Set(),
      beliefs: [],
      from: 0,
      until: 0,
    };
    this.#watches.set(watch.uid, watch);
    watch.streams.add(stream);
    this.#show(watch, known);
    return () => this.#drop(watch, stream);
  }

  close(): Promise<void> {
    this.#isClosed = true;
    for (const watch of this.#watches.values()) this.#end(watch);
    return this.#stop();
  }

  async #poll(): Promise<void> {
    if (this.#watches.size === 0) return;
    const watches = [...this.#watches.values()];
    const streams = new Set<Stream>();
    for (const watch of watches) for (const stream of watch.streams) streams.add(stream);
    const last = await lastCall(this.#context.store);
    for (const watch of watches) {
      for (const stream of watch.streams) {
        const { key } = stream.listener;
        if (key !== undefined && !(await this.#keys.isAlive(key))) this.#end(watch, [stream]);
      }
    }
    await this.#sendPhones(watches);
    await this.#sendCalls(streams, last);
  }

  async #sendPhones(watches: Watch[]): Promise<void> {
    this.#beliefs ??= [
      ...new Map(
        [...this.#watches.values()].flatMap((watch) => watch.beliefs).map((belief) => [belief.join(' '), belief]),
      ).values(),
    ];
    const beliefs = [...this.#beliefs];
    const outdated = new Set<string>();
    while (beliefs.length > 0)
      for (const key of (await this.#lookups.ask(beliefs.splice(0, BELIEFS_PER_QUERY))).outdated) outdated.add(key);
    const read = new Map<string, Known<Phone> | undefined>();
    await Promise.all([...outdated].map(async (key) => read.set(key, await this.#read(key))));

    const now = this.#context.clock();
    const due = watches.filter(
      ({ from, until, beliefs }) => now < from || now >= until || beliefs.some(([key]) => outdated.has(key)),
    );
    const uncached: Watch[] = [];
    await inTurns(due, (watch) => {
      const known = read.has(watch.id) ? read.get(watch.id) : this.#cache.lastSeen<Phone>(watch.id);
      if (known && this.#cache.withPolicies(known)) this.#show(watch, known);
      else uncached.push(watch);
    });
    for (const watch of uncached) this.#show(watch, await this.#read(watch.id));
  }

  async #sendCalls(streams: Set<Stream>, last: number): Promise<void> {
    let after = [...streams].reduce((oldest, { since }) => Math.min(oldest, since), last);
    while (after < last) {
      const end = Math.min(last, after + CALLS_PER_SCAN);
      const calls = await callsAfter(this.#context.store, this.#watches, after, end);
      await inTurns(calls, ({ seq, uid, decision }) => {
        const event = toEvent('call', decision);
        for (const stream of this.#watches.get(uid)?.streams ?? []) {
          // One that opened during this round may need calls that the round has passed. The next round is its first.
          if (!streams.has(stream) || seq <= stream.since) continue;
          stream.since = seq;
          stream.listener.send(event);
        }
      });
      after = calls.at(-1)?.seq ?? end;
    }
    // Also if that is lower: after a restore, the same numbers are given out again.
    for (const stream of streams) stream.since = last;
  }

  #read(key: string): Promise<Known<Phone> | undefined> {
    return this.#cache
      .settings<Phone>(key)
      .catch((error) => (error instanceof Refusal ? undefined : Promise.reject(error)));
  }

  #show(watch: Watch, known: Known<Phone> | undefined): void {
    if (known?.uid !== watch.uid) {
      this.#end(watch);
      return;
    }
    watch.from = this.#context.clock();
    watch.until = known.ruleset.nextChange(watch.from);
    this.#beliefs = undefined;
    watch.beliefs = [known, ...known.included].map(({ settingsBelief }) => settingsBelief);
    const event = toEvent('phone', known.ruleset);
    const digest = hash('sha1', event);
    for (const stream of watch.streams) {
      if (stream.shown !== digest) stream.listener.send(event);
      stream.shown = digest;
    }
  }

  #end(watch: Watch, streams = [...watch.streams]): void {
    for (const stream of streams) {
      this.#drop(watch, stream);
      stream.listener.end();
    }
  }

  #drop(watch: Watch, stream: Stream): void {
    if (!watch.streams.delete(stream) || watch.streams.size > 0) return;
    this.#watches.delete(watch.uid);
    this.#beliefs = undefined;
  }
}
