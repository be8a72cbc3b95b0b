// Files are read in a worker thread with a deadline, so that calls go on being answered whatever a file holds.
import { once } from 'node:events';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { codeOf, type FieldError, InputError } from '../core/input/errors.js';
import { withDeadline } from '../runtime/deadline.js';

const MAX_SECONDS = 30;

interface Job<Options> {
  file: Uint8Array;
  options: Options;
}

type Reply<Result> = { result: Result } | { errors: FieldError[] };

interface Reader {
  /** The module that calls `serveJob`, as a path within `dist`. */
  module: string;
  /** What to tell the user if the file takes too long. */
  advice: string;
}

/** Runs a reader in a thread of its own. It takes over the file's buffer, which must not be a pooled one. */
export async function runReader<Result>(
  { module, advice }: Reader,
  file: Uint8Array,
  options: object,
  signal?: AbortSignal,
): Promise<Result> {
  signal?.throwIfAborted();
  // The built file is used even when we run from source, because a worker has no TypeScript loader.
  const worker = new Worker(new URL(`../../dist/${module}`, import.meta.url), {
    workerData: { file, options },
    transferList: [file.buffer as ArrayBuffer],
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 16, maxOldGenerationSizeMb: 1_024 },
  });
  try {
    const firstMessage = (joined: AbortSignal): Promise<Reply<Result>[]> => once(worker, 'message', { signal: joined });
    const [reply] = (await withDeadline(MAX_SECONDS * 1_000, signal, firstMessage)) as [Reply<Result>];
    if ('errors' in reply) throw new InputError(reply.errors);
    return reply.result;
  } catch (error) {
    signal?.throwIfAborted();
    const ranOut = ['ABORT_ERR', 'ERR_WORKER_OUT_OF_MEMORY'].includes(codeOf(error)) || error instanceof RangeError;
    throw ranOut ? new InputError(`The file takes too much time or memory to read. ${advice}`) : error;
  } finally {
    await worker.terminate();
  }
}

/** The thread's side. The buffers that `piecesOf` names are handed over rather than copied. */
export function serveJob<Options, Result>(
  read: (file: Buffer, options: Options) => Result,
  piecesOf: (result: Result) => Uint8Array[] = () => [],
): void {
  const { file, options }: Job<Options> = workerData;
  try {
    const result = read(Buffer.from(file.buffer, file.byteOffset, file.byteLength), options);
    const buffers = piecesOf(result).map(({ buffer }) => buffer as ArrayBuffer);
    parentPort?.postMessage({ result }, buffers);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    parentPort?.postMessage({ errors: error.errors });
  }
}
