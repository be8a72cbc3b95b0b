import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { card, contentsOf, entry, read } from '../support/contact-files.js';

test.each([
  ['shift_jis', ['田中', '山口', '加藤', 'さくら']],
  ['gbk', ['陆军', '李']],
  ['big5', ['王小明']],
  ['windows-1250', ['Łukasz', 'Wałęsa']],
])('%s is refused with a request for its name, and read with it', (encoding, names) => {
  for (const name of names) {
    const file = iconv.encode(`Name,Phone\n${name},2025550143`, encoding);
    expect(() => read(file), name).toThrow(/not UTF-8.*"encoding"/);
    expect(read(file, 'US', { encoding }).entries[0].name).toBe(name);
  }
});

test.each(['Žiga Šuštar', 'Jääskeläinen', '“Bob” O’Neil', 'Mª José', 'Acme®', 'Conceição'])(
  '%j is still windows-1252',
  (name) => {
    expect(read(iconv.encode(`Name,Phone\n${name},2025550143`, 'windows-1252')).entries[0].name).toBe(name);
  },
);

test('XML is known without its declaration, and a SIP address is not XML', () => {
  expect(() => read('<Directory>\n<Entry number="2025550143"/>\n</Directory>')).toThrow(/This is XML/);
  expect(read('<sip:bob@pbx.example>').entries[0].numbers).toEqual(['bob@pbx.example']);
});

test('another code page is not guessed, but is read when it is named', () => {
  const file = iconv.encode('Name,Phone\nМария,2025550143', 'windows-1251');
  expect(() => contentsOf(file)).toThrow(/Line 2.*"encoding"/);
  expect(() => contentsOf(file, 'utf-8')).toThrow(/Line 2 is not valid utf-8/);
  expect(() => contentsOf(Buffer.from('Name,Phone\nZo\xc3\xab\xff,2025550143', 'latin1'))).toThrow(
    /Line 2.*stray byte/,
  );
  expect(() => contentsOf(file, 'klingon')).toThrow(/Unknown encoding/);
  expect(contentsOf(file, 'windows-1251').entries).toEqual([entry('Мария')]);
  expect(contentsOf(iconv.encode(card('FN;CHARSET=SHIFT_JIS:表示', 'TEL:2025550143'), 'shift_jis')).entries).toEqual([
    entry('表示'),
  ]);
});
