import { afterAll, onTestFinished } from 'vitest';
import { buildApp, openStore } from '../../src/index.js';
import { client } from './client.js';
import { testClock } from './clock.js';
import { isOnPostgres, newDatabase } from './database.js';

/** The app in this process, closed with the test. If it is given no database it has one of its own. */
export async function testApp({
  database,
  clock = testClock(),
  wrapStore = (store) => store,
  closeWith = onTestFinished,
  ...options
} = {}) {
  const store = wrapStore(await openStore(database ?? (isOnPostgres() ? await newDatabase() : ':memory:')));
  const app = await buildApp({ store, clock, ...options });
  let closing: Promise<void>;
  const close = () => (closing ??= app.close().then(() => store.close()));
  closeWith(() => {
    // fetch keeps spare connections that have sent nothing yet, and the app would wait seven seconds for those.
    app.server.closeAllConnections();
    return close();
  });

  const inject = async (method, url, payload, headers) => {
    const reply = await app.inject({ method, url, payload, headers });
    return { status: reply.statusCode, headers: reply.headers, text: reply.body };
  };
  const serve = () => app.listen({ host: '127.0.0.1', port: 0 });
  return { app, serve, store, clock, close, anonymous: client(inject), ...client(inject, options.token) };
}

/**
 * One app for the rows of a table, since building one takes longer than most rows do. No row may depend on what another
 * leaves. `build` must pass its options on to `testApp`. It runs on first use, and the app is closed with the file.
 */
export function sharedApp(build = testApp) {
  let app: Promise<unknown>;
  const closers = [];
  afterAll(() => Promise.all(closers.map((close) => close())));
  return () => (app ??= build({ closeWith: (close) => closers.push(close) }));
}
