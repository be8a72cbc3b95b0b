import { expect, test } from 'vitest';
import { readContacts } from '../../src/contacts/read.js';

const read = (text, region = 'CH') => readContacts(Buffer.from(text), { home: { region }, nameless: true });
const TIMES = [
  '2023-01-05T10:00:00Z',
  '2023-01-05 10:00:00.123',
  '05.01.2023 9:00',
  '1/5/2023 10:00 AM',
  '2023-01-05 10:00:00 +0100',
  '2023-01-05',
  '1672912800',
  '1672912800123',
];

test.each(TIMES)('a column of times such as %s is neither imported nor reported', (time) => {
  for (const [region, number, stored] of [
    ['CH', '+41 44 555 01 43', '+41445550143'],
    ['US', '2025550143', '+12025550143'],
    ['DE', '030 5550143', '+49305550143'],
  ]) {
    for (const file of [
      `${number},${time}`,
      `${time};${number}`,
      `number,timestamp\n${number},${time}`,
      `number,x\n${number},${time}`,
    ]) {
      const { entries, skipped } = read(file, region);
      expect([entries.flatMap(({ numbers }) => numbers), skipped], file).toEqual([[stored], []]);
    }
  }
});

test('a time takes nothing from the number after it, and a port or a mobile without its zero is no time', () => {
  const numbersIn = (file, region?) => read(file, region).entries.flatMap(({ numbers }) => numbers);
  expect(numbersIn('2023-01-05 10:00 +41 44 555 01 43\nsip:bob@10.0.0.1:50')).toEqual(['+41445550143', 'bob@10.0.0.1']);
  expect(numbersIn('1705550143,1715550144', 'DE')).toEqual(['+491705550143', '+491715550144']);
  expect(read('0305550143,1715550144', 'DE').notes).toEqual([expect.stringContaining('were taken for the time')]);
});

test('a stray number that looks like a time is kept', () => {
  const { entries } = read('0298765432,1300123456\n0298765433\n0298765434', 'AU');
  expect(entries.flatMap(({ numbers }) => numbers)).toContain('+611300123456');
});

test.each(['+1900', '+1800', '+1330', '+1430'])('%s after a time is the start of a number, and no offset', (start) => {
  const { entries } = read(`2024-01-05 10:30 ${start} 555 0100\n2024-01-05 10:30 +1300,2025550143`, 'US');
  expect(entries.flatMap(({ numbers }) => numbers)).toEqual([`${start}5550100`, '+12025550143']);
});
