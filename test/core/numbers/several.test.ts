// What an author writes is obeyed in full, or refused with advice.
import * as fc from 'fast-check';
import { getCountries, getExampleNumber } from 'libphonenumber-js/max';
import examples from 'libphonenumber-js/mobile/examples';
import { expect, test } from 'vitest';
import { InputError, Phone } from '../../../src/index.js';

/** The phone with this rule, or undefined if the rule is refused. */
function phoneWith(region, rule) {
  try {
    return new Phone({ region, strategies: [rule] });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
const rejecting = (key, text) => ({ strategy: 'reject', when: [{ [key]: [text] }] });
const forwarding = (to) => ({ strategy: 'forward', options: { to } });
const fits = (phone, from) => phone.preview({ from }).action === 'reject';

const STYLES = ['NATIONAL', 'INTERNATIONAL', 'E.164', 'RFC3966'];
const written = fc
  .record({ region: fc.constantFrom(...getCountries()), style: fc.constantFrom(...STYLES) })
  .map(({ region, style }) => {
    const example = getExampleNumber(region, examples);
    return { region, text: example.format(style), number: example.number };
  });
const otherLastDigit = (text) => text.replace(/\d$/, (digit) => `${(Number(digit) + 1) % 10}`);

test('two numbers in one text are refused, and an extension after one is not, in any region', async () => {
  const separator = fc.constantFrom(',', ', ', ';', '; ', ',,', '#', 'p', '%2C', ' or ', '\n');
  const extension = fc.constantFrom(' x12', ' ext. 4567', ',123', ';ext=9', ',,12345678#');
  await fc.assert(
    fc.property(written, separator, extension, ({ region, text, number }, between, ending) => {
      fc.pre(text.replace(/\D/g, '').length > 7);
      const two = text + between + otherLastDigit(text);
      for (const rule of [
        rejecting('numbers', two),
        rejecting('to', two),
        rejecting('prefixes', two),
        rejecting('patterns', two),
        forwarding(two),
      ])
        expect(phoneWith(region, rule), JSON.stringify(rule)).toBeUndefined();
      expect(fits(phoneWith(region, rejecting('numbers', text + ending)), number)).toBe(true);
      // A caller's ID is never refused.
      expect(new Phone({ region }).preview({ from: two }).caller.anonymous).toBe(false);
    }),
    { seed: 33, numRuns: 300 },
  );
});

test('a pattern or a prefix fits the number that it was made from, and none that differs in a digit that it names', async () => {
  let accepted = 0;
  const mask = fc.record({
    open: fc.integer({ min: 2, max: 4 }),
    mark: fc.constantFrom('?', 'X', 'x', '#', '*', 'prefix', 'start'),
  });
  await fc.assert(
    fc.property(written, mask, ({ region, text, number }, { open, mark }) => {
      fc.pre(!text.startsWith('tel:') && number.length > 9);
      const [, head, tail] = new RegExp(`^(.*\\d)((?:\\D*\\d){${open}})$`).exec(text);
      const masked =
        { prefix: head, '*': `${head}*`, start: `*${number.slice(-open - 2)}` }[mark] ??
        head + tail.replace(/\d/g, mark);
      const phone = phoneWith(region, rejecting(mark === 'prefix' ? 'prefixes' : 'patterns', masked));
      if (!phone) return;
      accepted++;
      const [start, end] = [number.slice(0, -open), number.slice(-open)];
      expect([fits(phone, number), fits(phone, otherLastDigit(start) + end)], masked).toEqual([true, false]);
      // A pattern that names only how numbers end fits them in every country.
      const sibling = mark === 'start' ? `+4420794${number.slice(-6)}` : otherLastDigit(number);
      expect(fits(phone, sibling), masked).toBe(true);
    }),
    { seed: 33, numRuns: 1_000 },
  );
  expect(accepted).toBeGreaterThan(900);
});

test.each([null, 'US', 'DE', 'IT'])('in %s, * is every number', (region) => {
  const phone = phoneWith(region, rejecting('patterns', '*'));
  expect(['+12025550143', '+442079460123', '2001', null].map((from) => fits(phone, from))).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

test.each([
  ['DE', rejecting('patterns', '**6??'), /List codes such as \*\*610 in "numbers"/],
  ['US', rejecting('patterns', '*9?'), /write \+\*9\?/],
  ['US', rejecting('patterns', '?44*'), /Begin it with \+/],
  ['GB', rejecting('patterns', '???????????'), /Begin it with \+/],
  ['US', rejecting('patterns', '+1202555[2-9]???'), /choice of digits/],
  ['US', rejecting('prefixes', '20[23]'), /choice of digits/],
  ['DE', rejecting('numbers', '030 555014[34]'), /choice of digits/],
  ['US', rejecting('patterns', '1900.'), /is not a pattern/],
  ['US', rejecting('patterns', '2025550143x12'), /is not a pattern/],
  ['US', rejecting('patterns', '(2-9)??*'), /choice of digits/],
  ['DE', rejecting('prefixes', '0900/0137'), /looks like two/],
  ['US', rejecting('numbers', '2025550198 <2025550199>'), /more than one number/],
  ['US', rejecting('numbers', '2025550198 x2025550199'), /more than one number/],
  ['DE', rejecting('numbers', '089 1234567, 654321'), /more than one number/],
  ['US', rejecting('numbers', '20011,20022'), /more than one number/],
  ['US', rejecting('numbers', 'sip:a@x, sip:b@y'), /more than one number/],
  ['US', rejecting('numbers', 'sip:bob@x,2025550199'), /more than one number/],
  ['US', forwarding('*67 202 555 0143'), /\*67 would not be dialled/],
])('in %s, %j is refused with advice', (region, rule, advice) => {
  expect(() => new Phone({ region, strategies: [rule] })).toThrow(advice);
});

test.each([
  ['numbers', '+44[0]20 7946 0958', '+442079460958'],
  ['numbers', '+1[202]5550143', '+12025550143'],
  ['numbers', '030 5550143 <sip:+49305550143@x>', '+49305550143'],
  ['prefixes', '030/555', '+49305550143'],
])('in %s, %j is one number', (key, text, number) => {
  expect(fits(phoneWith('DE', rejecting(key, text)), number)).toBe(true);
});
