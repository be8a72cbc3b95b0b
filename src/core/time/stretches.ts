/** Unbroken time from `start` up to, but not including, `end`. Both are milliseconds since 1970. */
export type Stretch = readonly [start: number, end: number];

/** The same time as sorted stretches that neither overlap nor touch. */
export function joinStretches(stretches: readonly Stretch[]): Stretch[] {
  const joined: [number, number][] = [];
  for (const [start, end] of stretches.toSorted((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (start < end) joined.push([start, end]);
  }
  return joined;
}

/** A set of stretches of time. Questions about it take the same short time whether it has ten or 50,000. */
export class Stretches {
  /** Start, end, start, end and so on, in rising order. */
  readonly #edges: Float64Array;

  /** Takes them in any order. */
  constructor(stretches: readonly Stretch[]) {
    const joined = joinStretches(stretches);
    this.#edges = new Float64Array(2 * joined.length);
    for (const [index, stretch] of joined.entries()) this.#edges.set(stretch, 2 * index);
  }

  /** When the last stretch ends, or -Infinity if there is none. */
  get lastEnd(): number {
    return this.#edges.at(-1) ?? -Infinity;
  }

  /** Up to `count` stretches that have not ended at an instant. */
  upcoming(at: number, count: number): Stretch[] {
    const first = Math.floor(this.#edgesUpTo(at) / 2);
    const edges = this.#edges.subarray(2 * first, 2 * (first + count));
    return Array.from({ length: edges.length / 2 }, (_, index) => [
      edges[2 * index] as number,
      edges[2 * index + 1] as number,
    ]);
  }

  contains(at: number): boolean {
    return this.#edgesUpTo(at) % 2 === 1;
  }

  /** The first instant after `at` at which a stretch starts or ends, or Infinity. */
  nextEdge(at: number): number {
    return this.#edges[this.#edgesUpTo(at)] ?? Infinity;
  }

  /** Whether one stretch holds all the time from `start` to `end`. */
  covers(start: number, end: number): boolean {
    return this.contains(start) && this.nextEdge(start) >= end;
  }

  /** Whether any stretch holds some of the time from `start` to `end`. */
  touches(start: number, end: number): boolean {
    return this.contains(start) || this.nextEdge(start) < end;
  }

  /** How many edges lie at or before an instant. */
  #edgesUpTo(at: number): number {
    let low = 0;
    let high = this.#edges.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#edges[middle] as number) <= at) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
