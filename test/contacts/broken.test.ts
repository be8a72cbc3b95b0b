import { expect, test } from 'vitest';
import { refuseBrokenFile } from '../../src/contacts/broken.js';
import { appWithBook } from '../support/apps.js';
import { card, read } from '../support/contact-files.js';
import { fixture } from '../support/database.js';
import { range } from '../support/range.js';

const number = (n) => `202555${String(100 + n).padStart(4, '0')}`;
const lines = (make) =>
  range(3)
    .map((n) => `${make(n)}\n`)
    .join('');
const CARDS = range(3)
  .map((n) => card(`FN:Person ${n}`, `TEL:${number(n)}`))
  .join('');
const LIST = lines(number);
const TABLE = `Name,Phone,Group\n${lines((n) => `Person ${n},${number(n)},work`)}`;
const XML_ERROR = '<?xml version="1.0"?>\n<d:error xmlns:d="DAV:"><s:message>Timeout</s:message></d:error>\n';
const PHP = 'Warning: mysqli_connect(): Connection refused in /var/www/list.php on line 12\n';
const PHP_TRACE =
  'Fatal error: Uncaught PDOException in /x.php:3\nStack trace:\n#0 {main}\n  thrown in /x.php on line 3\n';
const PYTHON_TRACE =
  'Traceback (most recent call last):\n  File "list.py", line 3, in <module>\n    send(rows)\nKeyError: 3\n';

test.each([
  ['cards that stop in one', `${CARDS}BEGIN:VCARD\r\nFN:Pers`, /Line 14.*END:VCARD/],
  ['cards and then an error', CARDS + XML_ERROR, /END:VCARD/],
  ['a list and then an error', LIST + XML_ERROR, /Line 4.*web page/],
  ['a list and then a warning', LIST + PHP, /Line 4.*error message/],
  ['a list and then a trace', LIST + PHP_TRACE, /Line 4.*error message/],
  ['a table and then a trace', TABLE + PHP_TRACE, /Line 5.*error message/],
  ["a list and then Python's trace", LIST + PYTHON_TRACE, /Line 4.*error message/],
  ['a list and then a thrown error', `${LIST}TypeError: rows is not iterable\n`, /Line 4.*error message/],
  ["a list and then a proxy's words", `${LIST}504 Gateway Time-out\n`, /Line 4.*error message/],
  ["a list and then curl's words", `${LIST}curl: (18) transfer closed\n`, /Line 4.*error message/],
  ['a message with a time', '20270108141348 error: upstream timed out', /Line 1.*error message/],
  ['a message with a support line', '800 555 0199 - service unavailable\n', /Line 1.*error message/],
  ['a list that stops in a number', `${LIST}20255`, /Line 4.*middle of this line/],
  ['one line that stops in a number', `${LIST.replaceAll('\n', ',')}20255`, /middle of this line/],
  ['a table that stops in a row', `${TABLE}Person 3,2025550`, /Line 5.*middle of this line/],
  ['a table that stops in its last cell', `Name,Phone\n${lines((n) => `P,${number(n)}`)}P,2025`, /middle/],
  ['a table and then a page', `${TABLE}<br />\n<b>Fatal error</b>: out of memory\n`, /Line 5.*web page/],
  ['a page after a warning', `${PHP}<html>\n<p>Call us:</p>\n${LIST}</html>\n`, /web page/],
  ['JSON after a warning', `${PHP}{"support":\n${LIST}}\n`, /web page/],
  ['a JSON array', `[${number(0)},${number(1)},${number(2)}]`, /JSON/],
  ['a JSON array on many lines, cut off', `[\n  ${number(0)},\n  ${number(1)},\n`, /JSON/],
  ['a sentence with an IP address', '192.0.2.19 is rate limited', /no usable phone number/],
  ['a page with one line like a printed list', 'Our list has moved\n0 results found.\n2025550199\n', /error page/],
  ['a sentence and a number', 'Service unavailable\n2025550199\n', /error page/],
])('%s replaces nothing, and the error says why', (_, file, cause) => {
  expect(() => refuseBrokenFile(read(file), 'replace')).toThrow(cause);
  expect(() => refuseBrokenFile(read(file, 'US', { nameless: true }), 'replace-group')).toThrow(cause);
});

test('a vCard file that is cut anywhere but between two cards is seen to be', () => {
  const firstCard = CARDS.indexOf('BEGIN', 1);
  for (let length = firstCard; length <= CARDS.length; length++) {
    const file = CARDS.slice(0, length);
    expect(read(file).broken === undefined, file).toBe(/END:VCARD\s*$/.test(file));
  }
});

test.each([
  '2025550143',
  '2025550143 # also 2025550144',
  `${LIST}911\n`,
  `${LIST}2025550199 - fake warning from the bank\n`,
  `${LIST}Unavailable\n`,
  `Name,Phone\n${lines((n) => `P,${number(n)}`)}Ben,access denied\n`,
  `${LIST}Last updated on Monday\n`,
  'Name,Phone\nError Hotline,2025550177\n',
  `Warning: this list is not official\n${LIST}`,
  `${LIST}<sip:bob@example.com>`,
  `${LIST}# The end`,
  'Name,Phone,Group\nMum,2025550177,family\nDentist,2025550188',
  `${TABLE}Email only,,work`,
  'Name,Phone,Notes\nMum,2025550177,"<html>\n<p>Hello</p>"\n',
  'Name,Phone\n<b>Mum</b>,2025550177\n',
  `${CARDS}\r\n\x1a`,
  card('FN:Dot', 'TEL:2025550143', 'CATEGORIES:..'),
])('%j is whole', (file) => {
  for (const mode of ['replace', 'replace-group']) expect(() => refuseBrokenFile(read(file), mode)).not.toThrow();
});

test.each(['android.vcf', 'iphone.vcf', 'outlook.vcf', 'google-new.csv', 'outlook.csv'])(
  '%s is whole, also without its last line end',
  (name) => expect(read(fixture(name).trimEnd()).broken).toBeUndefined(),
);

test('a broken file leaves the book as it was, unless it is merged, which says that it is broken', async () => {
  const { upload, book } = await appWithBook();
  await upload('3125550100');
  expect((await upload(CARDS + XML_ERROR, '?mode=replace')).status).toBe(422);
  expect(await book()).toMatchObject([{ numbers: ['+13125550100'] }]);
  expect((await upload(CARDS + XML_ERROR)).body).toMatchObject({
    imported: 3,
    notes: [expect.stringMatching(/cut off/)],
  });
});
