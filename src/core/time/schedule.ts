import type { Window } from '../input/schemas.js';
import type { CalendarsByName } from './calendar.js';
import { Windows } from './windows.js';
import type { Zone } from './zones.js';

/** The fields of a rule that say when it is on. */
export interface Timing {
  enabled: boolean;
  until: string | null;
  snoozedUntil: string | null;
  during?: Window[];
  outside?: Window[];
}

export type OffReason = 'disabled' | 'expired' | 'off-schedule' | 'snoozed';

/** When a rule is on, whoever calls. */
export class Schedule {
  readonly enabled: boolean;
  readonly until: number;
  readonly snoozedUntil: number;
  readonly during: Windows | undefined;
  readonly outside: Windows | undefined;
  readonly zone: Zone | undefined;

  constructor(
    { enabled, until, snoozedUntil, during, outside }: Timing,
    zone: Zone | undefined,
    calendars?: CalendarsByName,
  ) {
    this.enabled = enabled;
    this.until = until ? Date.parse(until) : Infinity;
    this.snoozedUntil = snoozedUntil ? Date.parse(snoozedUntil) : -Infinity;
    this.during = during && zone && new Windows(during, zone, calendars);
    this.outside = outside && zone && new Windows(outside, zone, calendars);
    this.zone = zone;
  }

  /** A copy with some of its parts changed, to ask what would be so without them. */
  with(changes: Partial<Pick<Schedule, 'enabled' | 'until' | 'snoozedUntil' | 'during' | 'outside'>>): Schedule {
    const { enabled, until, snoozedUntil, during, outside, zone } = this;
    const copy = new Schedule({ enabled, until: null, snoozedUntil: null }, zone);
    return Object.assign(copy, { until, snoozedUntil, during, outside }, changes);
  }

  /** Null if it is on. */
  whyOff(at: number): OffReason | null {
    if (!this.enabled) return 'disabled';
    if (at >= this.until) return 'expired';
    if (!this.#inWindows(at)) return 'off-schedule';
    return at < this.snoozedUntil ? 'snoozed' : null;
  }

  #inWindows(at: number): boolean {
    return (this.during?.contains(at) ?? true) && !this.outside?.contains(at);
  }
}
