// A worker thread. Writes wait here for locks and for the disk, so that calls never do.
import { parentPort, workerData } from 'node:worker_threads';
import { codeOf, messageOf } from '../../core/input/errors.js';
import type { Value } from '../store.js';
import { Connection } from './connection.js';

/** A statement with its rows of values, or null to close. Several rows go into its `(values (?, …))`. */
export type WriterRequest = { text: string; rows: Value[][] } | null;
export type WriterReply = { rows: unknown[] } | { message: string; code: string };

const ROWS_PER_STATEMENT = 50;

const connection = new Connection(workerData, { timeout: 3_000 });

parentPort?.on('message', (request: WriterRequest) => {
  if (request) return parentPort?.postMessage(execute(request.text, request.rows));
  connection.close();
  parentPort?.close();
});

function execute(text: string, rows: Value[][]): WriterReply {
  try {
    // Many rows to a statement spare SQLite its journal for each. The rest go one by one, to keep the statements few.
    const whole = rows.length - (rows.length % ROWS_PER_STATEMENT);
    const many = text.replace(/(?<=\(values )\([?, ]+\)/, (row) => Array(ROWS_PER_STATEMENT).fill(row).join());
    for (let start = 0; start < whole; start += ROWS_PER_STATEMENT)
      connection.run(many, rows.slice(start, start + ROWS_PER_STATEMENT).flat());
    return {
      rows:
        rows
          .slice(whole)
          .map((values) => connection.run(text, values))
          .at(-1) ?? [],
    };
  } catch (error) {
    return { message: messageOf(error), code: codeOf(error) };
  }
}
