import { InputError } from '../core/input/errors.js';
import { Collector, type FileContents, type ReadOptions } from './collector.js';
import { readCsv } from './csv.js';
import { decodeAll, openSource } from './decode.js';
import { isVcard, readVcards } from './vcard.js';

/** Reads a vCard file, a CSV file or a list of numbers. Throws an InputError if it holds no usable number. */
export function readContacts(file: Buffer, options: ReadOptions): FileContents {
  const source = openSource(file, options.encoding);
  const collector = new Collector(options);
  if (isVcard(source)) readVcards(source, collector);
  else readCsv(decodeAll(source), collector);

  const { entries, skipped, withoutNumber } = collector.contents;
  if (entries.length > 0) return collector.contents;
  const summary = 'The file has no usable phone number, so nothing was changed.';
  const causes = skipped.slice(0, 10).map(({ line, reason }) => `Line ${line}: ${reason}`);
  if (file.length === 0) causes.push('It is empty. Send it with curl --data-binary @file.');
  if (withoutNumber > 0) causes.push(`${withoutNumber} of its entries have no number.`);
  throw new InputError([summary, ...causes].map((detail) => ({ pointer: '', detail })));
}
