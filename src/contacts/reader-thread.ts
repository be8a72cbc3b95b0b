// A worker thread that reads one contact file and ends.
import { serveJob } from '../files/thread.js';
import type { FileContents, ReadOptions } from './collector.js';
import { readContacts } from './read.js';

const ITEMS_PER_PIECE = 100;

/** The lists travel as pieces of JSON, so that the main thread can unpack them between calls. */
export interface PackedContents extends Omit<FileContents, 'entries' | 'skipped'> {
  entries: Uint8Array[];
  skipped: Uint8Array[];
}

function pack(list: object[]): Uint8Array[] {
  return Array.from({ length: Math.ceil(list.length / ITEMS_PER_PIECE) }, (_, n) =>
    new TextEncoder().encode(JSON.stringify(list.slice(n * ITEMS_PER_PIECE, (n + 1) * ITEMS_PER_PIECE))),
  );
}

function readAndPack(file: Buffer, options: ReadOptions): PackedContents {
  const { entries, skipped, ...rest } = readContacts(file, options);
  return { entries: pack(entries), skipped: pack(skipped), ...rest };
}

serveJob(readAndPack, ({ entries, skipped }) => [...entries, ...skipped]);
