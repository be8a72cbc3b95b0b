import { InputError, quote } from '../input/errors.js';

const YEAR = '(?:19|20)\\d\\d';
const MONTH = '(?:0?[1-9]|1[0-2])';
const DAY = '(?:0?[1-9]|[12]\\d|3[01])';
const FORMS = [`${YEAR}[-/.]${MONTH}[-/.]${DAY}`, `${DAY}[-/.]${MONTH}[-/.]${YEAR}`, `${MONTH}/${DAY}/${YEAR}`];
const DATE = new RegExp(`^\\s*(?:${FORMS.join('|')})(?:[T ]\\d\\d?:\\d\\d.*)?\\s*$`, 'i');

/** In a query, `from` is easily taken for the start of a period. As a caller, a date would silently match nothing. */
export function refuseDateAsCaller(from: string | undefined, advice: string): void {
  if (!from || !DATE.test(from)) return;
  throw new InputError(`"from" is the caller's number, and ${quote(from)} is a date. ${advice}`, '/from');
}
