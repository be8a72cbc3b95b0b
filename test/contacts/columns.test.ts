import { expect, test } from 'vitest';
import { CALLER } from '../support/client.js';
import { read } from '../support/contact-files.js';

test.each([
  ['Voornaam,Tussenvoegsel,Achternaam,Mobiel,Categorieën\nAnn,de,Vries,2025550143,Thuis', 'Ann de Vries', ['Thuis']],
  ['Prénom,Nom de famille,Nom à afficher,Portable\n,,Cabinet Lune,2025550143', 'Cabinet Lune', []],
  ['Imię,Nazwisko,Firma,Telefon\nEwa,Las,Huta,2025550143', 'Ewa Las', []],
  ['displayName,carPhone,homeCity\nAnn,2025550143,Bath', 'Ann', []],
])('the headings of %j are understood', (file, name, groups) => {
  expect(read(file)).toMatchObject({ entries: [{ name, numbers: [CALLER], groups }], skipped: [] });
});

test('a column that may hold names or groups is reported once', () => {
  const { skipped } = read(
    'Keresztnév,Firma,Telefon,Csoport,Sorszám\nÉva,Kohó,2025550143,Család,1\nIda,,2025550144,Munka,2',
  );
  expect(skipped.map(({ line, value }) => [line, value])).toEqual([
    [1, 'Keresztnév'],
    [1, 'Csoport'],
  ]);
});
