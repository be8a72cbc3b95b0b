import { expect, test } from 'vitest';
import { Phone } from '../../../src/index.js';
import { CALLER } from '../../support/client.js';

test('the region follows the number until one is given', () => {
  const phone = new Phone({ number: '+447700900123' });
  expect(phone.configure(phone.toJSON())).toMatchObject({ revision: 1, info: { region: 'GB' } });
  expect(phone.configure({ number: CALLER }).info.region).toBe('US');
  expect(phone.configure({ region: 'CA' }).configure({ number: null }).info.region).toBe('CA');
});
