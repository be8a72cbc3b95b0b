// A worker thread. Writes wait here for locks and for the disk, so that calls never do.
import { parentPort, workerData } from 'node:worker_threads';
import { codeOf, messageOf } from '../../core/input/errors.js';
import type { Value } from '../store.js';
import { Connection } from './connection.js';

/** A statement to run once for each row of values, or null to close. */
export type WriterRequest = { text: string; rows: Value[][] } | null;
export type WriterReply = { rows: unknown[] } | { message: string; code: string };

const connection = new Connection(workerData, { timeout: 3_000 });

parentPort?.on('message', (request: WriterRequest) => {
  if (request) return parentPort?.postMessage(execute(request.text, request.rows));
  connection.close();
  parentPort?.close();
});

function execute(text: string, rows: Value[][]): WriterReply {
  try {
    return { rows: rows.map((values) => connection.run(text, values)).at(-1) ?? [] };
  } catch (error) {
    return { message: messageOf(error), code: codeOf(error) };
  }
}
