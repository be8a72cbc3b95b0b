// Times on the page are the phone's, wherever the browser is.
import { current } from './state.js';

export const DAY = 86_400_000;

export const browserZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone;
export const zone = (): string => current().timeZone ?? browserZone();

/** What the phone's clock reads at an instant, as milliseconds on a clock that never changes. */
export function toWall(at: number): number {
  // Swedish dates are written as ISO 8601.
  return Date.parse(`${new Date(at).toLocaleString('sv', { timeZone: zone() }).replace(' ', 'T')}Z`);
}

export function fromWall(wall: number): number {
  const guess = wall - (toWall(wall) - wall);
  const better = wall - (toWall(guess) - guess);
  // In the hour that a clock change skips, take the time after it.
  return toWall(better) === wall ? better : Math.max(guess, better);
}

export function showTime(instant: string): string {
  const at = new Date(instant);
  const distance = Math.abs(at.getTime() - Date.now());
  return at.toLocaleString('en-GB', {
    timeZone: zone(),
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    year: distance > 180 * DAY ? 'numeric' : undefined,
    hour: '2-digit',
    minute: '2-digit',
  });
}
