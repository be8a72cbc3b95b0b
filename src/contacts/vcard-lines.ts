// The line syntax of vCard 2.1, 3.0 and 4.0: folding, parameters, quoted-printable and charsets.
import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError, quote } from '../core/input/errors.js';
import type { Source } from '../files/unicode.js';
import { decodeText } from './decode.js';

export interface Property {
  line: number;
  /** In upper case, without a group such as `item1.`. */
  name: string;
  /** Decoded only when asked for: most of a file can be photos. Backslash escapes are still in it. */
  value(): string;
  /** False if the file stops in the middle of this line. */
  complete: boolean;
}

const HEAD = /^(?:[\w-]+\.)?([\w-]+)[ \t]*((?:;(?:"[^"]*"|[^:;"])*)*):/;
const MAX_HEAD_LENGTH = 2_000;
// Files that were joined keep their byte order marks.
const DELIMITER = /^(?:\xef\xbb\xbf)?([ \t]*)((?:BEGIN|END)[ \t]*:[ \t]*VCARD)[ \t]*$/i;
// Some programs end a file with a zero byte or with Ctrl+Z.
// biome-ignore lint/suspicious/noControlCharactersInRegex: those two are meant.
const BLANK = /^[\s\0\x1a]*$/;

/** Lines hold one character for each byte until they are unfolded, because a fold may cut a letter in two. */
export function* readProperties(source: Source): Generator<Property> {
  const text = source.bytes.toString('latin1');
  let parts: string[] = [];
  let start = 0;
  let line = 0;
  let indent = '';
  let keepsFoldSpace = false;
  let quotedPrintable = false;

  for (const [, whole = ''] of text.matchAll(/([^\r\n]*)(?:\r\r?\n|\r|\n|$)/g)) {
    line++;
    const delimiter = DELIMITER.exec(whole);
    if (delimiter) indent = delimiter[1] ?? '';
    const raw = delimiter?.[2] ?? (whole.startsWith(indent) ? whole.slice(indent.length) : whole);
    const last = parts.at(-1)?.trimEnd();

    if (quotedPrintable && last?.endsWith('=') && !delimiter) {
      parts.splice(-1, 1, last.slice(0, -1), raw);
    } else if (parts.length > 0 && /^[ \t]/.test(raw)) {
      parts.push(keepsFoldSpace ? raw : raw.slice(1));
      if (parts.length === 2) quotedPrintable = isQuotedPrintable(parts.join(''));
    } else if (!BLANK.test(raw)) {
      if (parts.length > 0) yield toProperty(parts, start, source, true);
      parts = [raw];
      start = line;
      quotedPrintable = isQuotedPrintable(raw);
      // Version 2.1 folds at a space that belongs to the text. Later versions add one.
      if (/^VERSION:/i.test(raw)) keepsFoldSpace = raw.includes('2.1');
    }
  }
  if (parts.length > 0) yield toProperty(parts, start, source, /[\r\n]/.test(text.slice(-1)));
}

const isQuotedPrintable = (line: string): boolean => /^[^:]*;[^:]*QUOTED-PRINTABLE/i.test(line.slice(0, 200));

function toProperty(parts: string[], line: number, source: Source, complete: boolean): Property {
  const [head = '', name = '', parameters = ''] =
    HEAD.exec(parts.slice(0, 20).join('').slice(0, MAX_HEAD_LENGTH)) ?? [];
  const value = (): string => decodeValue(parts.join('').slice(head.length), parameters, source, line).trim();
  return { line, name: name.toUpperCase(), value, complete };
}

function decodeValue(raw: string, parameters: string, source: Source, line: number): string {
  const quotedPrintable = /QUOTED-PRINTABLE/i.test(parameters);
  const base64 = /ENCODING=B|;BASE64/i.test(parameters);
  const plain = quotedPrintable
    ? raw.replace(/=([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
    : raw;
  const bytes = Buffer.from(plain, base64 ? 'base64' : 'latin1');
  const charset = /CHARSET="?([\w-]+)/i.exec(parameters)?.[1];
  if (charset && !iconv.encodingExists(charset) && (!isAscii(bytes) || bytes.includes(0x1b))) {
    throw new InputError(`Line ${line} is in the unknown charset ${quote(charset)}. Export the file as UTF-8.`);
  }

  // An editor that saves the file anew changes its raw bytes, but neither its escaped ones nor their CHARSET.
  const escaped = quotedPrintable || base64;
  const outdated = /^(utf-?8|us-ascii)$/i.test(charset ?? '') ? !isUtf8(bytes) : !escaped && isUtf8(bytes);
  if (charset && !outdated) return decodeText(bytes, /^us-ascii$/i.test(charset) ? undefined : charset, line);
  return decodeText(bytes, escaped && source.encoding === 'utf-8' ? undefined : source.encoding, line);
}
