// Block lists as phone systems print them. Each line is cut down to its number, so that it can be read as any list is.
import { isComment } from './header.js';

/** Asterisk's `database show blacklist` prints "/blacklist/2025550143   : 1". The value may be any note. */
const ASTERISK_ENTRY = /^[ \t]*\/[\w-]+\/([^\s/]+?)[ \t]*:(?:[ \t].*)?$/gm;
/** It ends with a count. A copy from Asterisk's console also has the prompt. */
const ASTERISK_OTHER = /^(?:\d+ results? found\.|\S*\*CLI>.*)[ \t]*$/gm;
/** jcblock has "2025550143?   010126   JUNK": the text to match up to a ?, the date of its last call, and a note. */
const JCBLOCK_ENTRY = /^([^?\n]{1,30})\?[ \t]+(?:\d{6}|\+{6})(?:[ \t].*)?$/gm;

/** Lines keep their places, so that what is skipped is reported with the right one. */
export function withoutPrintedSyntax(text: string): string {
  return text.replace(ASTERISK_ENTRY, '$1').replace(ASTERISK_OTHER, '').replace(JCBLOCK_ENTRY, '$1');
}

/** Whether a phone system has printed all of it. One such line may also stand in an error page. */
export function isPrintedList(text: string): boolean {
  const rest = text.replace(ASTERISK_ENTRY, '').replace(ASTERISK_OTHER, '').replace(JCBLOCK_ENTRY, '');
  return rest.split('\n').every((line) => line.trim() === '' || isComment(line));
}
