import type { Window } from '../input/schemas.js';
import { compileWindow, isInside, type Period } from './windows.js';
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
  readonly during: Period[] | undefined;
  readonly outside: Period[] | undefined;
  readonly zone: Zone | undefined;

  constructor({ enabled, until, snoozedUntil, during, outside }: Timing, zone: Zone | undefined) {
    this.enabled = enabled;
    this.until = until ? Date.parse(until) : Infinity;
    this.snoozedUntil = snoozedUntil ? Date.parse(snoozedUntil) : -Infinity;
    this.during = during?.map(compileWindow);
    this.outside = outside?.map(compileWindow);
    this.zone = zone;
  }

  /** Null if it is on. */
  whyOff(at: number): OffReason | null {
    if (!this.enabled) return 'disabled';
    if (at >= this.until) return 'expired';
    if (!this.#inWindows(at)) return 'off-schedule';
    return at < this.snoozedUntil ? 'snoozed' : null;
  }

  #inWindows(at: number): boolean {
    const { during, outside, zone } = this;
    if (!zone) return true;
    return (!during || isInside(during, zone, at)) && !(outside && isInside(outside, zone, at));
  }
}
