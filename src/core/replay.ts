// Decides calls under two versions of a phone, to show what a change would have done, and what it will do.
import type { Arrival } from './callers/arrival.js';
import type { Call, Caller } from './callers/call.js';
import type { LookBack, PastEvent } from './callers/past.js';
import type { CompiledStack } from './compiled-stack.js';
import { type Difference, differencesOf, isSameAnswer } from './differences.js';
import { callOf, readRange } from './forecast.js';
import { type Disposition, FAILED_SCREENING } from './input/disposition.js';
import type { Decision, Phone } from './phone.js';
import type { Answer } from './strategy.js';
import { iso } from './time/time.js';
import { runsOf } from './time/timeline.js';

const MAX_CHANGES = 100;
/** A caller may be in 10,000 groups, and a hundred such callers would make a reply of 100 MB. */
const MAX_GROUPS = 100;

export interface PastCall {
  /** The id of its decision. */
  id: string;
  at: number;
  /** The caller's number as it was read, or null if it was withheld. */
  number: string | null;
  /** All else that the network said of the call. */
  facts: Omit<Call, 'from'>;
  disposition?: Disposition | null;
}

export interface Impact {
  /** How many calls were decided again. */
  calls: number;
  /** How many of them would have been handled otherwise. */
  changed: number;
  /** The newest of those. */
  changes: { id: string; at: string; caller: Caller; before: string; after: string; differences: Difference[] }[];
  /** The first stretches of the next seven days in which a stranger would get something else. */
  ahead: { start: string; end: string; before: string; after: string }[];
}

interface Version {
  phone: Phone;
  /** Kept from the start, because a policy may change while the calls are replayed. */
  stack: CompiledStack;
}

/** Takes calls and other events oldest first, so that each call sees only what came before it. */
export class Replay {
  readonly impact: Impact = { calls: 0, changed: 0, changes: [], ahead: [] };
  readonly #before: Version;
  readonly #after: Version;
  readonly #pastByNumber = new Map<string, PastEvent[]>();

  constructor(before: Phone, after: Phone) {
    this.#before = { phone: before, stack: before.stack };
    this.#after = { phone: after, stack: after.stack };
  }

  /** All that either version asks about a caller's past. */
  get lookBacks(): LookBack[] {
    return [...this.#before.stack.lookBacks, ...this.#after.stack.lookBacks];
  }

  /** The numbers whose past could matter to this call, under either version. */
  numbersOf(call: PastCall): string[] {
    return [this.#before, this.#after].flatMap(({ phone }) => receive(phone, call).numbers);
  }

  /** Takes note of something that may matter to a later call. */
  remember(number: string | null, event: PastEvent): void {
    if (number === null) return;
    const past = this.#pastByNumber.get(number) ?? [];
    past.push(event);
    this.#pastByNumber.set(number, past);
  }

  decideAgain(call: PastCall): void {
    const before = this.#decide(this.#before, call);
    const after = this.#decide(this.#after, call);
    if (call.disposition !== FAILED_SCREENING) this.remember(call.number, { kind: 'rang', at: call.at });
    this.impact.calls++;
    if (isSameAnswer(before, after)) return;

    const { changes } = this.impact;
    const caller = { ...after.caller, groups: after.caller.groups.slice(0, MAX_GROUPS) };
    const announcements = { before: before.announcement, after: after.announcement };
    changes.unshift({
      id: call.id,
      at: iso(call.at),
      caller,
      ...announcements,
      differences: differencesOf(before, after),
    });
    if (changes.length > MAX_CHANGES) changes.pop();
    this.impact.changed++;
  }

  /** Fills in `impact.ahead`. It pauses after each step, so that a service can do other work too. */
  *lookAhead(now: number): Generator<void> {
    const [before, after] = [answersToStranger(this.#before), answersToStranger(this.#after)];
    const changes = [this.#before, this.#after].map(({ phone, stack }) => phone.changesOf(stack, []));
    const runs = runsOf(
      {
        valueAt: (at) => ({ before: before(at), after: after(at) }),
        isSame: (a, b) => isSameAnswer(a.before, b.before) && isSameAnswer(a.after, b.after),
        next: (at) => Math.min(...changes.map((next) => next(at))),
      },
      ...readRange({}, now, undefined),
    );
    for (const run of runs) {
      yield;
      if (!run || isSameAnswer(run.value.before, run.value.after)) continue;
      const announcements = { before: run.value.before.announcement, after: run.value.after.announcement };
      if (this.impact.ahead.push({ start: iso(run.start), end: iso(run.end), ...announcements }) === MAX_CHANGES)
        return;
    }
  }

  #decide({ phone, stack }: Version, call: PastCall): Decision {
    const arrival = receive(phone, call);
    const past = arrival.numbers.flatMap((number) => this.#pastByNumber.get(number) ?? []);
    return phone.decide(arrival, stack, past, false);
  }
}

const receive = (phone: Phone, { number, at, facts }: PastCall): Arrival =>
  phone.receive({ ...facts, from: number }, at);

function answersToStranger({ phone, stack }: Version): (at: number) => Answer {
  const { call } = phone.receive(callOf({}));
  return (at) => phone.answerAt(at, call, stack, []);
}
