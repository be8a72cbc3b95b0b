// Signs that a file is a download that went wrong. Such a file may be merged, but must replace nothing.
import { InputError } from '../core/input/errors.js';
import { type Collector, type FileContents, isWholeNumber } from './collector.js';

/** A line that starts with a tag or with JSON, or has the start of a page in it. `<sip:…>` is no tag. */
const PAGE = /^\s*(<\/?(?!(sips?|tel):|null>)[a-z][\w:.-]*[\s/>]|\{\s*"|\[\s*[{"])|<(\?xml|!doctype|html)\b/i;
/** The words of a script that dies, of a proxy that gives up, and of a server that turns a client away. */
const ERROR_MESSAGE =
  /\b(error|exception|warning|traceback|timed?[ -]?out|bad gateway|service unavailable|forbidden|access denied|rate.limit\w*|too many requests)\b|(error|exception|^curl):/i;
/** It takes this many rows to know what a whole one looks like. */
const MIN_EARLIER_ROWS = 2;
const MAX_SHARE_OF_ODD_ROWS = 0.1;

/** Is shown each row of a list or a table, and tells the collector if the file is broken. */
export class BreakFinder {
  readonly #collector: Collector;
  #rows = 0;
  #oddRows = 0;
  /** The first error message since the last whole row. A stack trace may follow it. */
  #errorLine: number | undefined;
  #last: { line: number; message: string; looksWhole: boolean } | undefined;

  constructor(collector: Collector) {
    this.#collector = collector;
  }

  /** `message` is the part of the row in which an error message would stand. */
  see(line: number, text: string, looksWhole: boolean, message = text): void {
    if (PAGE.test(text)) this.#collector.markBroken(line, 'This is part of a web page or of an error message.');
    if (this.#last) this.#rows++;
    if (this.#last?.looksWhole === false) this.#oddRows++;
    if (looksWhole) this.#errorLine = undefined;
    else if (ERROR_MESSAGE.test(message)) this.#errorLine ??= line;
    this.#last = { line, message, looksWhole };
  }

  finish(file: string): void {
    if (!this.#last) return;
    const { line, message, looksWhole } = this.#last;
    // A time, an address or a support line in a message can pass for a number.
    if (this.#rows === 0 && ERROR_MESSAGE.test(message)) this.#collector.markBroken(line, 'This is an error message.');
    if (looksWhole) return;
    if (this.#errorLine) this.#collector.markBroken(this.#errorLine, 'The file ends in an error message.');
    const othersLookWhole = this.#rows >= MIN_EARLIER_ROWS && this.#oddRows <= this.#rows * MAX_SHARE_OF_ODD_ROWS;
    if (othersLookWhole && !file.endsWith('\n'))
      this.#collector.markBroken(line, 'The file stops in the middle of this line. If it is whole, add a line end.');
  }
}

/** A book is often renewed with nobody watching, and a server's error page may have a number or two in it. */
export function refuseBrokenFile(
  { entries, skipped, unreadable, broken }: FileContents,
  mode: 'replace' | 'replace-group',
): void {
  if (broken) throw new InputError(`The file is cut off or is no list, so nothing was changed. ${broken}`);
  const hasNames = entries.some(({ name }) => name !== null);
  const hasContent = hasNames || entries.some(({ numbers }) => numbers.some(isWholeNumber));
  const readable = entries.reduce((sum, { numbers }) => sum + numbers.length, 0);
  // No error page has people in it, so their file may replace a whole book however many of its values are bad.
  const isHalfBad = unreadable >= readable && !(hasNames && mode === 'replace');
  if (hasContent && !isHalfBad) return;
  const first = skipped[0] ? ` Line ${skipped[0].line}: ${skipped[0].reason}` : '';
  throw new InputError(`The file has too few whole numbers, so it may be an error page. Nothing was changed.${first}`);
}
