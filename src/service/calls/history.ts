import type { IncomingCall } from '../../core/callers/call.js';
import { refuseDateAsCaller } from '../../core/callers/dates.js';
import type { Decision, Phone } from '../../core/phone.js';
import { decodeRecord } from '../../store/call-record.js';
import { type CallPosition, type CallSearch, NEWEST, searchCalls } from '../../store/call-search.js';
import { clearCalls, lastCall } from '../../store/calls.js';
import type { Cache } from '../cache/cache.js';
import type { Context } from '../context.js';
import { badCursor, type Page, type PageRequest, readPage } from '../page.js';
import type { Recorder } from './recorder.js';
import { keptSince } from './retention.js';

const CALLS_PER_DELETE = 5_000;

interface HistoryRequest extends PageRequest {
  from?: string;
  action?: Decision['action'];
}

/** Lists and clears a phone's past calls. */
export class History {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #recorder: Recorder;

  constructor(context: Context, cache: Cache, recorder: Recorder) {
    this.#context = context;
    this.#cache = cache;
    this.#recorder = recorder;
  }

  /** Newest first. */
  async list(id: string, { from, action, ...request }: HistoryRequest): Promise<Page> {
    const { uid, ruleset: phone } = await this.#cache.get<Phone>(id);
    refuseDateAsCaller(from, 'Calls are listed newest first, so follow "next" until you reach that day.');
    const callers = from === undefined ? undefined : storedSpellings(phone.receive({ from }).call);
    const since = keptSince(this.#context);
    await this.#recorder.flush();
    return readPage(id, request, {
      chunksAfter: (position) =>
        searchCalls(this.#context.store, { uid, since, before: readPosition(position), callers, action }),
      positionOf: ({ at, seq }) => `${at}-${seq}`,
      show({ record, at, caller }) {
        const decision = decodeRecord(record, id, at, caller);
        return action === undefined || action === decision.action ? decision : undefined;
      },
    });
  }

  async clear(id: string): Promise<void> {
    const { uid } = await this.#cache.get(id);
    await this.#recorder.flush();
    const { store } = this.#context;
    // Only the calls so far are deleted, or a busy phone would keep this going for ever.
    const newest = await lastCall(store);
    // Each transaction deletes only some of them, so that other phones' changes get their turn at the database.
    let deleted: number;
    do deleted = await store.transaction((tx) => clearCalls(tx, uid, newest, CALLS_PER_DELETE));
    while (deleted > 0);
    this.#recorder.forget(uid);
  }
}

/** Every form in which history may hold this caller. */
function storedSpellings({ caller, numbers, formerly }: IncomingCall): CallSearch['callers'] {
  if (caller.anonymous) return 'anonymous';
  return formerly === undefined ? numbers : [...numbers, formerly];
}

function readPosition(text: string | undefined): CallPosition {
  if (text === undefined) return NEWEST;
  const [, at, seq] = /^(\d{1,15})-(\d{1,15})$/.exec(text) ?? [];
  if (!at) throw badCursor();
  return { at: Number(at), seq: Number(seq) };
}
