// A worker thread that reads one file and ends.
import { parentPort, workerData } from 'node:worker_threads';
import type { Region } from '../core/callers/numbers.js';
import { type FieldError, InputError } from '../core/input/errors.js';
import { readContacts } from './read.js';

export interface ReaderJob {
  file: Uint8Array;
  region: Region | null;
  encoding: string | undefined;
}

/** Lists travel as pieces of JSON, so that the main thread can unpack them between calls. */
export type ReaderReply = { entries: string[]; skipped: string[]; withoutNumber: number } | { errors: FieldError[] };

const PIECE = 1_000;

function pack(list: object[]): string[] {
  return Array.from({ length: Math.ceil(list.length / PIECE) }, (_, n) =>
    JSON.stringify(list.slice(n * PIECE, (n + 1) * PIECE)),
  );
}

function read({ file, region, encoding }: ReaderJob): ReaderReply {
  try {
    const { entries, skipped, withoutNumber } = readContacts(
      Buffer.from(file.buffer, file.byteOffset, file.byteLength),
      region,
      encoding,
    );
    return { entries: pack(entries), skipped: pack(skipped), withoutNumber };
  } catch (error) {
    if (error instanceof InputError) return { errors: error.errors };
    throw error;
  }
}

parentPort?.postMessage(read(workerData));
