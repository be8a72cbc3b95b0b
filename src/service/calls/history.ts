import type { IncomingCall } from '../../core/callers/call.js';
import { refuseDateAsCaller } from '../../core/callers/dates.js';
import type { Disposition } from '../../core/input/disposition.js';
import { InputError } from '../../core/input/errors.js';
import type { Decision, Phone } from '../../core/phone.js';
import { instantIn } from '../../core/time/instants.js';
import { type Zone, zoneOf } from '../../core/time/zones.js';
import { endsOfLogs } from '../../store/call-logs.js';
import { decodeRecord } from '../../store/call-record.js';
import { type CallPosition, type CallSearch, NEWEST, searchCalls } from '../../store/call-search.js';
import type { Cache } from '../cache/cache.js';
import type { Context } from '../context.js';
import { badCursor, type Page, type PageRequest, readPage } from '../page.js';
import type { Recorder } from './recorder.js';
import { keptSince, type Retention } from './retention.js';

interface HistoryRequest extends PageRequest {
  from?: string;
  action?: Decision['action'];
  disposition?: Disposition | Disposition[];
  start?: string;
  /** Exclusive. */
  end?: string;
}

/** Lists and clears a phone's past calls. */
export class History {
  readonly #context: Context;
  readonly #cache: Cache;
  readonly #recorder: Recorder;
  readonly #retention: Retention;

  constructor(context: Context, cache: Cache, recorder: Recorder, retention: Retention) {
    this.#context = context;
    this.#cache = cache;
    this.#recorder = recorder;
    this.#retention = retention;
  }

  /** Newest first. */
  async list(id: string, request: HistoryRequest): Promise<Page> {
    const { from, action, disposition = [] } = request;
    const dispositions = [...new Set([disposition].flat())];
    const { uid, ruleset: phone } = await this.#cache.get<Phone>(id);
    refuseDateAsCaller(from, 'To choose a period, use "start" and "end".');
    const callers = from === undefined ? undefined : storedSpellings(phone.receive({ from }).call);
    const [start, end] = readPeriod(request, zoneOf(phone.info));
    const search = { uid, since: Math.max(start, keptSince(this.#context)), callers, action, dispositions };
    await this.#recorder.flush();
    return readPage(id, request, {
      chunksAfter: (position) => searchCalls(this.#context.store, { ...search, before: resumeAt(position, end) }),
      positionOf: ({ at, seq }) => `${at}-${seq}`,
      show(call) {
        const decision = decodeRecord(call, id);
        return action === undefined || action === decision.action ? decision : undefined;
      },
    });
  }

  async clear(id: string): Promise<void> {
    const { uid } = await this.#cache.get(id);
    await this.#recorder.flush();
    // Only the calls so far are deleted, or a busy phone would keep this going for ever.
    await this.#retention.clear(uid, (await endsOfLogs(this.#context.store)).call);
    this.#recorder.forget(uid);
  }
}

/** Every form in which history may hold this caller. */
function storedSpellings({ caller, numbers, formerly }: IncomingCall): CallSearch['callers'] {
  if (caller.anonymous) return 'anonymous';
  return formerly === undefined ? numbers : [...numbers, formerly];
}

function readPeriod(request: HistoryRequest, zone: Zone | undefined): [start: number, end: number] {
  const start = instantIn('start', request.start, zone) ?? -Infinity;
  const end = instantIn('end', request.end, zone) ?? NEWEST.at;
  if (end < start) throw new InputError('Must not be before "start".', '/end');
  return [start, end];
}

/** A page begins before the last call of the page before it, and in any case before `end`. */
function resumeAt(position: string | undefined, end: number): CallPosition {
  const beforeEnd = { at: end, seq: 0 };
  if (position === undefined) return beforeEnd;
  const [, at, seq] = /^(\d{1,15})-(\d{1,15})$/.exec(position) ?? [];
  if (!at) throw badCursor();
  return Number(at) < end ? { at: Number(at), seq: Number(seq) } : beforeEnd;
}
