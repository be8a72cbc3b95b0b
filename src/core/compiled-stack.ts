import type { RepeatRange } from './callers/matchers.js';
import { stackOrder } from './rules/order.js';
import type { Layer } from './stack.js';

/** A stack made ready for calls. It never changes: an edit compiles a new one. */
export class CompiledStack {
  /** Outermost first. */
  readonly layers: readonly Layer[];
  /** The ages of earlier calls that any of its rules asks about. */
  readonly repeats: readonly RepeatRange[];
  readonly #layersWithRepeat: readonly Layer[];
  // The keys are weak, so that a phone which gets no calls does not keep an old version of a policy in memory.
  #joined: WeakMap<CompiledStack, CompiledStack> | undefined;

  constructor(layers: readonly Layer[]) {
    this.layers = layers;
    this.#layersWithRepeat = layers.filter(({ rule, conditions }) => rule.enabled && conditions.repeats.length > 0);
    this.repeats = distinct(this.#layersWithRepeat.flatMap(({ conditions }) => conditions.repeats));
  }

  /** Whether a call at this instant needs its caller's earlier calls. A night rule does not need them by day. */
  needsEarlierCalls(at: number): boolean {
    return this.#layersWithRepeat.some(({ conditions }) => conditions.whyOff(at) === null);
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

const distinct = (ranges: RepeatRange[]): RepeatRange[] => [
  ...new Map(ranges.map((range) => [`${range.min} ${range.max}`, range])).values(),
];
