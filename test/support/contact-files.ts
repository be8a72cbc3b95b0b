import { readContacts } from '../../src/contacts/read.js';
import { CALLER } from './client.js';

export const OTHER = '+12025550144';
export const LONDON = '+442079460000';

export const read = (file, region = 'US', options?) =>
  readContacts(Buffer.from(file), { home: { region }, ...options });

/** What a file holds, without the notes about it. */
export function contentsOf(file, encoding?) {
  const { notes, unreadable, broken, ...contents } = readContacts(Buffer.from(file), {
    home: { region: 'US' },
    encoding,
  });
  return contents;
}

export const entry = (name, numbers = [CALLER], groups = []) => ({ name, numbers, groups });
export const card = (...lines) => ['BEGIN:VCARD', ...lines, 'END:VCARD', ''].join('\r\n');
