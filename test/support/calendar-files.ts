import { readCalendar } from '../../src/index.js';

const now = Date.parse('2030-01-01T00:00:00Z');
export const read = (file, options?) => readCalendar(file, { now, ...options });
/** Each stretch as "03-08T14:00Z/03-08T15:00Z". Times on the phone's clock have no Z. */
export const brief = (file, options?) =>
  read(file, options).stretches.map(({ start, end }) => `${start}/${end}`.replace(/2030-|:00\.000/g, ''));

export const NY = 'TZID=America/New_York';
export const weekly = (more) =>
  `UID:w|SUMMARY:Sync|DTSTART;${NY}:20300301T090000|DTEND;${NY}:20300301T100000|RRULE:FREQ=WEEKLY;${more}`;
export const [FIRST, SECOND, THIRD] = [
  '03-01T14:00Z/03-01T15:00Z',
  '03-08T14:00Z/03-08T15:00Z',
  '03-15T13:00Z/03-15T14:00Z',
];
