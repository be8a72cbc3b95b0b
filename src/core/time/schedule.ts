import type { Window } from '../input/schemas.js';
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

  constructor({ enabled, until, snoozedUntil, during, outside }: Timing, zone: Zone | undefined) {
    this.enabled = enabled;
    this.until = until ? Date.parse(until) : Infinity;
    this.snoozedUntil = snoozedUntil ? Date.parse(snoozedUntil) : -Infinity;
    this.during = during && zone && new Windows(during, zone);
    this.outside = outside && zone && new Windows(outside, zone);
    this.zone = zone;
  }

  /** The same windows, with no end and no snooze. */
  windowsAlone(): Schedule {
    const endless = new Schedule({ enabled: true, until: null, snoozedUntil: null }, this.zone);
    return Object.assign(endless, { during: this.during, outside: this.outside });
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
