/** Unbroken time from `start` up to, but not including, `end`. Both are milliseconds since 1970. */
export type Stretch = readonly [start: number, end: number];

/** A set of stretches of time. Questions about it take the same short time whether it has ten or 50,000. */
export class Stretches {
  /** Start, end, start, end and so on, in rising order. */
  readonly #edges: Float64Array;

  /** Takes them in any order, and joins those that overlap or touch. */
  constructor(stretches: readonly Stretch[]) {
    const edges: number[] = [];
    for (const [start, end] of stretches.toSorted((a, b) => a[0] - b[0])) {
      if (end <= start) continue;
      const lastEnd = edges.at(-1) ?? -Infinity;
      if (start > lastEnd) edges.push(start, end);
      else edges[edges.length - 1] = Math.max(lastEnd, end);
    }
    this.#edges = Float64Array.from(edges);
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
