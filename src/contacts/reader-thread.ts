// A worker thread that reads one file and ends.
import { parentPort, workerData } from 'node:worker_threads';
import { type FieldError, InputError } from '../core/input/errors.js';
import type { ReadOptions } from './collector.js';
import { readContacts } from './read.js';

export interface ReaderJob extends ReadOptions {
  file: Uint8Array;
}

/** Lists travel as pieces of JSON, so that the main thread can unpack them between calls. */
export type ReaderReply =
  { entries: Uint8Array[]; skipped: Uint8Array[]; withoutNumber: number; notes: string[] } | { errors: FieldError[] };

const PIECE = 100;

function pack(list: object[]): Uint8Array[] {
  return Array.from({ length: Math.ceil(list.length / PIECE) }, (_, n) =>
    new TextEncoder().encode(JSON.stringify(list.slice(n * PIECE, (n + 1) * PIECE))),
  );
}

function read({ file, ...options }: ReaderJob): ReaderReply {
  try {
    const { entries, skipped, ...rest } = readContacts(
      Buffer.from(file.buffer, file.byteOffset, file.byteLength),
      options,
    );
    return { entries: pack(entries), skipped: pack(skipped), ...rest };
  } catch (error) {
    if (error instanceof InputError) return { errors: error.errors };
    throw error;
  }
}

const reply = read(workerData);
// Handed over, not copied.
const pieces = 'errors' in reply ? [] : [...reply.entries, ...reply.skipped];
parentPort?.postMessage(
  reply,
  pieces.map(({ buffer }) => buffer as ArrayBuffer),
);
