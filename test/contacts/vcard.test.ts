import { expect, test } from 'vitest';
import { card, contentsOf, entry, LONDON, OTHER } from '../support/contact-files.js';

test('a fold may cut a letter in two, a card may lack its END, and an agent is someone else', () => {
  expect(contentsOf(Buffer.from(card('FN:Zo\xc3', ' \xab', 'TEL:2025550143'), 'latin1')).entries).toEqual([
    entry('Zoë'),
  ]);
  const agent = card('FN:Ben', 'AGENT:', card('FN:Cy', 'TEL:+442079460000'), 'TEL:2025550144');
  expect(contentsOf(`BEGIN:VCARD\nFN:Ann\nTEL:2025550143\n${agent}`).entries).toEqual([
    entry('Ann'),
    entry('Ben', [OTHER]),
    entry('Cy', [LONDON]),
  ]);
});
