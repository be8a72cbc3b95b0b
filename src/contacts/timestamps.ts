// Block lists note when each number was reported. Those digits are no phone numbers.

const DATE = String.raw`\d{1,4}[./-]\d\d?[./-]\d{1,4}`;
const TIME = String.raw`\d\d?:\d\d(?::\d\d(?:\.\d+)?)?`;
// The offset is narrow on purpose, or it would take the +41 or the +1330 from a number that follows the time.
const OFFSET = String.raw`[+-](?:0\d:?|1[0-4]:|1[0-4](?!\d\d[ .-]?\d))(?:00|30|45)`;
const ZONE = String.raw` ?(?:Z|[AP]M|UTC)| ?${OFFSET}|[+-][01]\d`;
const TIMESTAMP = new RegExp(String.raw`(?<![\w.@:])(?:${DATE}[T ]+)?${TIME}(?:${ZONE})?(?![\w@])`, 'gi');
const WHOLE_DATE = new RegExp(`^${DATE}$`);

export const UNIX_TIMES_LEFT_OUT =
  'Digits such as 1700000000 beside a number were taken for the time of its report, and left out.';

/** Each time of day, with any date before it, becomes a separator. */
export const withoutTimes = (text: string): string => text.replace(TIMESTAMP, ',');

export const isDateOrTime = (cell: string): boolean => WHOLE_DATE.test(cell) || withoutTimes(cell) === ',';

/** Seconds or milliseconds since 1970, for the years 2008 to 2033. A German mobile without its zero looks the same. */
export const mayBeUnixTime = (cell: string): boolean => /^1[2-9]\d{8}(\d{3}|\.\d+)?$/.test(cell);

/** Times come as a column. One such cell among many lines is more likely a number, such as Australia's 1300 123 456. */
export function mostLinesHaveUnixTime(sample: string): boolean {
  const lines = sample.split('\n').filter((line) => /^[^#]*\d/.test(line));
  const withTime = lines.filter((line) => line.split(/[,;\t|"\s]+/).some(mayBeUnixTime));
  return withTime.length > lines.length / 2;
}
