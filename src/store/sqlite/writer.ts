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
    // SQLite keeps a journal for each statement, so rows go in batches. The rows that do not fill a batch go one by
    // one, because each other size of batch would be one more statement to prepare.
    const batchedRows = rows.length - (rows.length % ROWS_PER_STATEMENT);
    const batchText = text.replace(/(?<=\(values )\([?, ]+\)/, (row) => Array(ROWS_PER_STATEMENT).fill(row).join());
    for (let start = 0; start < batchedRows; start += ROWS_PER_STATEMENT)
      connection.run(batchText, rows.slice(start, start + ROWS_PER_STATEMENT).flat());
    let result: unknown[] = [];
    for (const values of rows.slice(batchedRows)) result = connection.run(text, values);
    return { rows: result };
  } catch (error) {
    return { message: messageOf(error), code: codeOf(error) };
  }
}
