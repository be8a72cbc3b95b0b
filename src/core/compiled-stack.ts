import type { Questions } from './callers/arrival.js';
import type { IncomingCall } from './callers/call.js';
import { distinct, type EventKind, type LookBack } from './callers/past.js';
import { stackOrder } from './rules/order.js';
import type { Layer } from './stack.js';

/** A stack made ready for calls. It never changes: an edit compiles a new one. */
export class CompiledStack implements Questions {
  /** Outermost first. */
  readonly layers: readonly Layer[];
  /** All that its rules ask about a caller's past. */
  readonly lookBacks: readonly LookBack[];
  readonly kinds: readonly EventKind[];
  readonly repeats: Questions['repeats'];
  readonly #layersThatLookBack: readonly Layer[];
  // The keys are weak, so that a phone which gets no calls does not keep an old version of a policy in memory.
  #joined: WeakMap<CompiledStack, CompiledStack> | undefined;

  constructor(layers: readonly Layer[]) {
    this.layers = layers;
    this.#layersThatLookBack = layers.filter(({ rule, conditions }) => rule.enabled && conditions.lookBacks.length > 0);
    this.lookBacks = distinct(this.#layersThatLookBack.flatMap(({ conditions }) => conditions.lookBacks));
    this.kinds = [...new Set(this.lookBacks.map(({ kind }) => kind))];
    this.repeats = this.lookBacks.filter(({ kind }) => kind === 'rang').map(({ min, max }) => ({ min, max }));
  }

  /** The look-backs that can change this call's decision or trace. A night rule has none by day, and none for family. */
  lookBacksFor(call: IncomingCall): LookBack[] {
    if (call.emergency) return [];
    const lookBacks: LookBack[] = [];
    for (const { conditions } of this.#layersThatLookBack) lookBacks.push(...conditions.lookBacksFor(call));
    return lookBacks.length > 1 ? distinct(lookBacks) : lookBacks;
  }

  /** Its rules and a policy's, sorted into one stack. At a tie its own are outside. Each pair is sorted only once. */
  with(policy: CompiledStack): CompiledStack {
    this.#joined ??= new WeakMap();
    let joined = this.#joined.get(policy);
    if (!joined) {
      joined = new CompiledStack([...this.layers, ...policy.layers].sort((a, b) => stackOrder(b.rule, a.rule)));
      this.#joined.set(policy, joined);
    }
    return joined;
  }
}
