// From bytes to text: the code pages of contact files, and the formats that are sent in their place.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: file signatures are made of them.
import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError, quote } from '../core/input/errors.js';
import { type Source, toSource } from '../files/unicode.js';

const SAVE_AS = 'Save or export it as CSV or vCard, and send that.';

const OTHER_FORMATS: [start: RegExp, advice: string][] = [
  [/^PK\x03\x04/, `This is an Excel workbook (xlsx), another spreadsheet or a zip archive. ${SAVE_AS}`],
  [/^\xd0\xcf\x11\xe0/, `This is an Excel workbook (xls) or an Outlook item. ${SAVE_AS}`],
  [/^!BDN/, `This is an Outlook data file (pst). ${SAVE_AS}`],
  [/^%PDF-/, `This is a PDF. ${SAVE_AS}`],
  [/^SQLite format 3/, `This is a SQLite database. ${SAVE_AS}`],
  [/^\x1f\x8b/, 'This file is compressed with gzip. Unpack it, and send what is inside.'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8)/, 'This is a picture. Send a CSV or vCard file.'],
  [/^\{\\rtf/, 'This is rich text (RTF). Save it as plain text, and send that.'],
  [
    /^\s*(\{\s*"|\[\s*([[{"\]]|([\d.+-]+|null)\s*(,|\]\s*$)))/,
    `This is JSON. ${SAVE_AS} Or PUT each contact by itself.`,
  ],
  [/^\s*<(?!(sips?|tel):|null>)(\?xml|!|[a-z][\w:.-]*(\s+[\w:.-]+\s*=|\s*\/?>))/i, `This is XML or HTML. ${SAVE_AS}`],
  [/^(version: 1\s+)?dn::? /, `This is LDIF. ${SAVE_AS}`],
  [/^BEGIN:VCARD[A-Z]/i, 'This vCard has lost its line ends. With curl, use --data-binary, not -d.'],
  [/^\s*BEGIN:VCALENDAR/i, 'This is a calendar. PUT it to …/calendars/{name}, or send a CSV or vCard file here.'],
  [/^--.*\r?\ncontent-disposition:/i, 'This is a form upload. Send the file as the body: curl --data-binary @file.'],
];

// What other scripts look like when they are read as windows-1252.
const NOT_WESTERN = [
  /[^\0-\x7f]{4}|(?<![a-z])[^\0-\x7f]{3}(?![a-z])/i,
  // A word of accented letters alone, or with signs stuck to it.
  /(?<![a-z\d])(?=[^\0-\x7f]?[À-ÿŠšŽžŒœŸ])[^\0-\x7f\xa0«»“”’]{2}(?![a-z])/i,
  // Signs that no word holds, and quotation marks inside one.
  /[\ufffdƒ†‡ˆ‰˜¤¦¨¬¯¸]|[£¥§±²³¶¹¼½¾×÷]\p{L}{2}|\p{L}[“”‚„‹›«»•…™©®¡¿¢£¥§±²³¶¹¼½¾]\p{L}/u,
  // Shift-JIS, whose second bytes are often ASCII.
  /[‚„…‹‘“”•–—™›ŠŒŽšœž][!-~][‚„‹‘’“”•–—™›][^\s,;]|[‚„‹‘•–—™›][!-~][ŠŒŽšœž]|(?<![a-z])[ŠŒŽ][@-`{-~](?![A-Za-z])/,
];

export function openSource(file: Buffer, requested: string | undefined): Source {
  if (requested !== undefined && !iconv.encodingExists(requested)) {
    const detail = `Unknown encoding ${quote(requested)}. Use a name such as utf-8, windows-1251 or shift_jis.`;
    throw new InputError(detail, '/encoding');
  }
  // Before decoding, for binary files that look like UTF-16, and again after it.
  refuseOtherFormats(file);
  const { bytes, encoding } = toSource(file, requested);
  refuseOtherFormats(bytes);
  if (bytes.subarray(0, 4_096).includes(0)) {
    throw new InputError(
      `The file holds zero bytes, so it is damaged or not a text file. ${SAVE_AS} Or name its "encoding".`,
    );
  }
  return { bytes, encoding };
}

function refuseOtherFormats(bytes: Buffer): void {
  const head = bytes.toString('latin1', 0, 4_096);
  const advice = OTHER_FORMATS.find(([pattern]) => pattern.test(head))?.[1];
  if (advice) throw new InputError(advice);
}

/** Decodes one value or line. With no encoding it is UTF-8 if it can be, and otherwise windows-1252 if that is likely. */
export function decodeText(bytes: Buffer, encoding: string | undefined, line: number): string {
  if (isAscii(bytes)) return bytes.toString('latin1');
  const wayOut = 'Name its "encoding", such as windows-1251 or shift_jis, or save it as UTF-8.';
  if (encoding === undefined) {
    if (isUtf8(bytes)) return bytes.toString();
    const raw = bytes.toString('latin1');
    if (/[a-z][\xc2-\xc5][\x80-\xbf]|(?<![\x80-\xff])[\xc2-\xc5][\x80-\xbf][a-z]{2}/i.test(raw))
      throw new InputError(
        `Line ${line} looks like UTF-8 with a stray byte in it. Retype it, or name the file's "encoding".`,
      );
    const text = iconv.decode(bytes, 'windows-1252');
    if (!NOT_WESTERN.some((sign) => sign.test(text))) return text;
    throw new InputError(`Line ${line} is not UTF-8, and does not look like windows-1252. ${wayOut}`);
  }
  const text = iconv.decode(bytes, /^(iso-?8859-1|latin1)$/i.test(encoding) ? 'windows-1252' : encoding);
  if (!text.includes('\ufffd') || (/^utf-?8$/i.test(encoding) && isUtf8(bytes))) return text;
  throw new InputError(`Line ${line} is not valid ${encoding}. ${wayOut}`);
}

/** The whole file as text, with every kind of line end turned into `\n`. */
export function decodeAll({ bytes, encoding }: Source): string {
  const asUtf8 = /^utf-?8$/i.test(encoding ?? 'utf-8') && isUtf8(bytes);
  const text = bytes.toString(asUtf8 ? 'utf8' : 'latin1').replace(/\r\r?\n|\r/g, '\n');
  if (asUtf8) return text;
  let line = 0;
  return text.replace(/[^\n]*\n?/g, (raw) => decodeText(Buffer.from(raw, 'latin1'), encoding, ++line));
}
