import { InputError } from '../core/input/errors.js';
import { LIMITS } from '../core/input/limits.js';
import type { CalendarTimes } from '../core/time/calendar.js';
import { joinStretches, type Stretch } from '../core/time/stretches.js';
import { DAY } from '../core/time/time.js';
import type { Instance } from './event.js';
import { instantOf } from './times.js';

/** Stretches are joined whenever this many have gathered. That bounds the memory, and ends a hopeless file early. */
const JOIN_AT = 3 * LIMITS.calendarStretches;

/** The time that a file's events take up within a range. */
export class BusyTimes {
  readonly range: Stretch;
  #fixed: Stretch[] = [];
  #local: Stretch[] = [];

  constructor(range: Stretch) {
    this.range = range;
  }

  get count(): number {
    return this.#fixed.length + this.#local.length;
  }

  /** No zone is over a day from UTC, so this can tell without placing the instance. */
  isNear({ start: { reading }, length }: Instance): boolean {
    const [first, last] = this.range;
    return reading + length.onClock + length.exact >= first - DAY && reading <= last + DAY;
  }

  /** Gives true if any of the instances takes up time in the range. */
  add(instances: Instance[]): boolean {
    if (this.count >= JOIN_AT) this.join();
    const countBefore = this.count;
    const [first, last] = this.range;
    for (const { start: time, length } of instances.filter((instance) => this.isNear(instance))) {
      const { reading, zone } = time;
      const start = Math.max(instantOf(reading, zone), first);
      const end = Math.min(instantOf(Math.min(reading + length.onClock, last + DAY), zone) + length.exact, last);
      if (start < end) (zone ? this.#fixed : this.#local).push([start, end]);
    }
    return this.count > countBefore;
  }

  /** Throws an InputError if they are too many even when joined. */
  join(): CalendarTimes {
    this.#fixed = joinStretches(this.#fixed);
    this.#local = joinStretches(this.#local);
    if (this.count <= LIMITS.calendarStretches) return { fixed: this.#fixed, local: this.#local };
    const cure = 'Export less, or choose events with "only"';
    throw new InputError(
      `That makes ${this.count} stretches of time or more, and a calendar holds at most ${LIMITS.calendarStretches}. ${cure}.`,
    );
  }
}
