import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { codeOf, InputError } from '../core/input/errors.js';
import { inTurns } from '../runtime/turns.js';
import type { FileContents } from './collector.js';
import type { ReaderJob, ReaderReply } from './reader-thread.js';

// The built file, also when this module runs from source: a worker has no TypeScript loader.
const THREAD = new URL('../../dist/contacts/reader-thread.js', import.meta.url);
const MAX_SECONDS = 30;

/** Reads a file off the main thread: whatever it holds, calls go on being answered. Takes over the file's buffer, which must not be a pooled one. */
export async function readInThread(owner: string, job: ReaderJob): Promise<FileContents> {
  const worker = new Worker(THREAD, {
    workerData: job,
    transferList: [job.file.buffer as ArrayBuffer],
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 16, maxOldGenerationSizeMb: 1_024 },
  });
  try {
    const [reply] = (await once(worker, 'message', { signal: AbortSignal.timeout(MAX_SECONDS * 1_000) })) as [
      ReaderReply,
    ];
    if ('errors' in reply) throw new InputError(reply.errors);
    return { ...reply, entries: await unpack(owner, reply.entries), skipped: await unpack(owner, reply.skipped) };
  } catch (error) {
    const code = codeOf(error);
    if (code !== 'ABORT_ERR' && code !== 'ERR_WORKER_OUT_OF_MEMORY' && !(error instanceof RangeError)) throw error;
    throw new InputError(
      'The file takes too much time or memory to read. Split it, or check that it is an address book.',
    );
  } finally {
    await worker.terminate();
  }
}

async function unpack<T>(owner: string, pieces: Uint8Array[]): Promise<T[]> {
  const list: T[] = [];
  await inTurns(owner, pieces, (piece) => list.push(...JSON.parse(new TextDecoder().decode(piece))));
  return list;
}
