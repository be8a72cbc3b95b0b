// EXDATE, RECURRENCE-ID and UNTIL each name an instance of a series, and real files often miss its exact start.
import { DAY, MINUTE } from '../core/time/time.js';
import { offsetAt, type Zone } from '../core/time/zones.js';
import { readingIn, type Time, timeOfDay, UTC } from './times.js';

const SECOND = 1_000;
/** Midnight is at 10:00 in UTC on Hawaii. A later one is taken for the next day's in the east, such as New Zealand's. */
const LATEST_WESTERN_MIDNIGHT = 10 * 60 * MINUTE;

/** Where a calendar's author may be. */
export interface Whereabouts {
  /** The zone that the calendar itself claims, with X-WR-TIMEZONE. */
  stated: Zone | undefined;
  /** Other zones that the file defines, and the phone's. */
  likely: Zone[];
}

/** Mends a time that was written in UTC for a series that is not. */
export function fromUtc(time: Time, seriesStart: Time, whereabouts: () => Whereabouts): Time {
  if (time.zone !== UTC) return time;
  if (seriesStart.isDate) return { reading: dayMeantBy(time.reading, whereabouts()), zone: undefined, isDate: true };
  if (!seriesStart.wasUtc) return time;
  // The series has moved with the summer time, but its author may have gone on writing the first time of day.
  const hasFirstTimeOfDay = [0, SECOND].some((gap) => timeOfDay(time.reading + gap) === timeOfDay(seriesStart.reading));
  return hasFirstTimeOfDay ? { ...time, zone: seriesStart.zone } : time;
}

/** For a series with one instance a day at most: a date or its midnight stands for that day's instance. */
export function fromMidnight(time: Time, seriesStart: Time): Time {
  const onSeriesClock = readingIn(seriesStart.zone, time);
  if (seriesStart.isDate || timeOfDay(onSeriesClock) === timeOfDay(seriesStart.reading)) return time;
  const midnight = [onSeriesClock, time.reading].find((reading) => timeOfDay(reading) === 0);
  return midnight === undefined ? time : { ...seriesStart, reading: midnight + timeOfDay(seriesStart.reading) };
}

/** Exchange writes the instant at which the day starts for its owner. Others write the day's last second or minute. */
function dayMeantBy(instant: number, { stated, likely }: Whereabouts): number {
  const dayIn = (zone: Zone): number => {
    const reading = instant + offsetAt(instant, zone);
    return reading - timeOfDay(reading);
  };
  const edge = [instant, instant + SECOND, instant + MINUTE].find((at) => at % (15 * MINUTE) === 0);
  if (edge === undefined) return dayIn(stated ?? UTC);

  const hasMidnightThen = (zone: Zone): boolean => timeOfDay(edge + offsetAt(edge, zone)) === 0;
  const known = [UTC, stated ?? UTC, ...likely].find(hasMidnightThen) ?? stated;
  return dayIn(known ?? zoneWithMidnightAt(edge));
}

function zoneWithMidnightAt(instant: number): Zone {
  const isEast = timeOfDay(instant) > LATEST_WESTERN_MIDNIGHT;
  return () => ((isEast ? DAY : 0) - timeOfDay(instant)) / MINUTE;
}
