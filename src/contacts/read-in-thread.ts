import { runReader } from '../files/thread.js';
import type { Requester } from '../runtime/at-most.js';
import { inTurns } from '../runtime/turns.js';
import type { FileContents, ReadOptions } from './collector.js';
import type { PackedContents } from './reader-thread.js';

const READER = { module: 'contacts/reader-thread.js', advice: 'Split it, or check that it is an address book.' };

export async function readInThread(
  file: Buffer,
  options: ReadOptions,
  { lane, signal }: Requester,
): Promise<FileContents> {
  const packed = await runReader<PackedContents>(READER, file, options, signal);
  return { ...packed, entries: await unpack(lane, packed.entries), skipped: await unpack(lane, packed.skipped) };
}

async function unpack<T>(lane: string, pieces: Uint8Array[]): Promise<T[]> {
  const list: T[] = [];
  await inTurns(lane, pieces, (piece) => list.push(...JSON.parse(new TextDecoder().decode(piece))));
  return list;
}
