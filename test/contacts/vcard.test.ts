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

test("a card's SIP addresses are numbers, and its chat addresses are not", () => {
  const lines = [
    'IMPP;PREF=1:sip:ada@x.org;transport=tls',
    'item1.IMPP:SIPS:+12025550143@x.org',
    'IMPP:xmpp:ada@y.org',
    'X-SIP:desk@x.org',
  ];
  const file = ['BEGIN:VCARD', 'FN:Ada', ...lines, 'END:VCARD', ''].join('\r\n');
  expect(contentsOf(file)).toMatchObject({
    entries: [{ name: 'Ada', numbers: ['ada@x.org', '+12025550143', 'desk@x.org'] }],
    skipped: [],
  });
});
