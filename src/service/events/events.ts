// Tells listeners what has happened. It polls the database, which sees every replica and needs no broker.
import { messageOf } from '../../core/input/errors.js';
import type { Phone } from '../../core/phone.js';
import { repeat } from '../../runtime/repeat.js';
import { inTurns, turnIfLarge } from '../../runtime/turns.js';
import { CALL_LOGS, type CallLog, endsOfLogs, type LogEntry, readLog } from '../../store/call-logs.js';
import { decodeRecord } from '../../store/call-record.js';
import { outdatedSettings } from '../../store/lookups.js';
import { StoreUnavailable } from '../../store/store.js';
import type { Cache } from '../cache/cache.js';
import { type Snapshot, totalStateLength } from '../cache/snapshot.js';
import type { Recorder } from '../calls/recorder.js';
import type { Context } from '../context.js';
import type { Keys } from '../keys.js';
import { type Listener, type Stream, Watch } from './watch.js';

const MILLISECONDS_BETWEEN_POLLS = 300;
const STAMPS_PER_QUERY = 1_000;
const ENTRIES_PER_SCAN = 20_000;
// One poll serves every phone that is watched, so polls have turns of their own.
const POLLS = 'polls for events';

export class Events {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #recorder: Recorder;
  readonly #keys: Keys;
  /** By the phones' uids. */
  readonly #watches = new Map<number, Watch>();
  readonly #stopPolling: () => Promise<void>;
  #isClosed = false;

  constructor(context: Context, cache: Cache, recorder: Recorder, keys: Keys) {
    this.#context = context;
    this.#cache = cache;
    this.#recorder = recorder;
    this.#keys = keys;
    this.#stopPolling = repeat(async () => {
      await this.#poll().catch((error) => this.#report(error));
      return MILLISECONDS_BETWEEN_POLLS;
    });
  }

  /** Sends the phone, and then all that follows. Gives the function that stops it. */
  async open(id: string, listener: Listener): Promise<() => void> {
    // Calls from before now must be stored first, or the stream would get them as new ones.
    await this.#recorder.flush();
    const stream: Stream = { listener, positions: await endsOfLogs(this.#context.store) };
    const loaded = await this.#cache.get<Phone>(id);
    await turnIfLarge(id, totalStateLength(loaded));
    if (this.#isClosed) throw new StoreUnavailable('the service is stopping');

    // The phone's other streams may have been sent a newer snapshot during that turn, and must not be set back.
    const latest = this.#cache.lastSeen<Phone>(id);
    const snapshot = latest?.uid === loaded.uid ? latest : loaded;
    const watch = this.#watches.get(snapshot.uid) ?? new Watch(snapshot);
    this.#watches.set(watch.uid, watch);
    watch.streams.add(stream);
    watch.sendPhone(snapshot, this.#context.clock());
    return () => this.#remove(watch, stream);
  }

  close(): Promise<void> {
    this.#isClosed = true;
    for (const watch of this.#watches.values()) this.#end(watch);
    return this.#stopPolling();
  }

  /** A poll that fails loses nothing. Streams move on only past what they were sent, so the next poll catches up. */
  async #poll(): Promise<void> {
    if (this.#watches.size === 0) return;
    // A stream that opens during this poll may need calls that the poll has passed, so it waits for the next.
    const watches = [...this.#watches.values()];
    const streams = new Set(watches.flatMap((watch) => [...watch.streams]));
    const ends = await endsOfLogs(this.#context.store);
    await this.#endRevoked(watches);
    await this.#sendPhones(watches);
    for (const log of CALL_LOGS) await this.#sendLog(log, ends[log], streams);
  }

  async #endRevoked(watches: Watch[]): Promise<void> {
    for (const watch of watches) {
      for (const stream of watch.streams) {
        const { keyDigest } = stream.listener;
        if (keyDigest !== undefined && !(await this.#keys.isAlive(keyDigest))) this.#end(watch, [stream]);
      }
    }
  }

  async #sendPhones(watches: Watch[]): Promise<void> {
    const changedIds = await this.#findChanges(watches);
    // A changed policy is loaded once here, however many phones include it.
    await Promise.all([...changedIds].map((storedId) => this.#load(storedId, watches)));

    const now = this.#context.clock();
    const outdated = watches.filter((watch) => watch.isOutdated(now, changedIds));
    const notCached: Watch[] = [];
    await inTurns(POLLS, outdated, (watch) => {
      const snapshot = this.#cache.lastSeen<Phone>(watch.id);
      if (snapshot) this.#sendPhone(watch, snapshot);
      else notCached.push(watch);
    });
    for (const watch of notCached) {
      const snapshot = await this.#load(watch.id, [watch]);
      if (snapshot) this.#sendPhone(watch, snapshot);
    }
  }

  /** The stored ids of the phones and policies that have changed since some stream last saw them. */
  async #findChanges(watches: Watch[]): Promise<Set<string>> {
    // Many phones share one policy, whose stamp is asked about only once.
    const stamps = new Map<string, Watch['stamps'][number]>();
    for (const watch of watches) for (const each of watch.stamps) stamps.set(each.stamp, each);
    const all = [...stamps.values()];
    const changedIds = new Set<string>();
    for (let start = 0; start < all.length; start += STAMPS_PER_QUERY) {
      const outdated = await outdatedSettings(this.#context.store, all.slice(start, start + STAMPS_PER_QUERY));
      for (const storedId of outdated) changedIds.add(storedId);
    }
    return changedIds;
  }

  /** Never throws, so that one broken phone does not silence the others. Ends the streams of a phone that is gone. */
  async #load(storedId: string, watches: Watch[]): Promise<Snapshot<Phone> | undefined> {
    try {
      const snapshot = await this.#cache.find<Phone>(storedId);
      if (!snapshot) for (const watch of watches) if (watch.id === storedId) this.#end(watch);
      return snapshot;
    } catch (error) {
      this.#report(error);
      // After an outage the next poll tries again. Any other error would come back, so its streams are ended.
      if (!(error instanceof StoreUnavailable))
        for (const watch of watches) if (watch.stamps.some((each) => each.storedId === storedId)) this.#end(watch);
      return undefined;
    }
  }

  #sendPhone(watch: Watch, snapshot: Snapshot<Phone>): void {
    try {
      // With another uid, this is a new phone that has the id of the one that was watched.
      if (snapshot.uid === watch.uid) watch.sendPhone(snapshot, this.#context.clock());
      else this.#end(watch);
    } catch (error) {
      this.#report(error);
      this.#end(watch);
    }
  }

  async #sendLog(log: CallLog, newest: number, streams: Set<Stream>): Promise<void> {
    let after = [...streams].reduce((oldest, { positions }) => Math.min(oldest, positions[log]), newest);
    while (after < newest) {
      const end = Math.min(newest, after + ENTRIES_PER_SCAN);
      const entries = await readLog(this.#context.store, log, [...this.#watches.keys()], after, end);
      await inTurns(POLLS, entries, (entry) => this.#sendEntry(log, entry, streams));
      after = entries.at(-1)?.seq ?? end;
    }
    // This may also move a stream back: after a restore from a backup, the same numbers are given out again.
    for (const { positions } of streams) positions[log] = newest;
  }

  #sendEntry(log: CallLog, entry: LogEntry, streams: Set<Stream>): void {
    const watch = this.#watches.get(entry.uid);
    try {
      watch?.sendCall(log, entry.seq, decodeRecord(entry, watch.id), streams);
    } catch (error) {
      this.#report(error);
    }
  }

  #report(error: unknown): void {
    if (!(error instanceof StoreUnavailable)) this.#context.log('error', `Events failed: ${messageOf(error)}`);
  }

  #end(watch: Watch, streams = [...watch.streams]): void {
    for (const stream of streams) {
      this.#remove(watch, stream);
      stream.listener.end();
    }
  }

  #remove(watch: Watch, stream: Stream): void {
    const wasOpen = watch.streams.delete(stream);
    if (wasOpen && watch.streams.size === 0) this.#watches.delete(watch.uid);
  }
}
