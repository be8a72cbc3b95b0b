import type { AddressInfo } from 'node:net';
import { readFeedHost } from '../calendars/fetch.js';
import { checkToken } from '../http/access.js';
import { buildApp } from '../http/app.js';
import { isLoopback } from '../http/loopback.js';
import { readOrigin } from '../http/origins.js';
import { VERSION } from '../runtime/version.js';
import { openStore } from '../store/open.js';
import type { Command } from './options.js';
import { loadStrategies } from './strategy-folder.js';

/** Resolves once a signal has stopped the service. */
export async function serve({ host, port, database, strategies: folder, ...options }: Command): Promise<void> {
  const { token } = options;
  if (token !== undefined) checkToken(token);
  else if (!isLoopback(host)) {
    throw new Error(
      `Listening on ${host} needs a token. Set RINGSTACK_TOKEN, for example to the output of: openssl rand -hex 24`,
    );
  }

  // `buildApp` checks these too, but by then a new database would have been made.
  options.allowOrigins.forEach(readOrigin);
  options.allowFeedHosts.forEach(readFeedHost);

  const strategies = folder === undefined ? undefined : await loadStrategies(folder);
  const store = await openStore(database);
  const app = await buildApp({ ...options, store, strategies });
  const close = async (): Promise<void> => {
    await app.close();
    await store.close();
  };

  // npm passes Ctrl-C on as a second signal, so a repeat must not cut the drain short.
  const signalled = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));

  await app.listen({ host, port }).catch(async (error) => {
    await close();
    throw new Error(whyNotListening(error, host, port));
  });
  const shown = host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  const url = `http://${shown}:${(app.server.address() as AddressInfo).port}`;
  console.log(`Ringstack ${VERSION} is listening on ${url}${shown === 'localhost' && host !== shown ? ` (and all of ${host})` : ''}
  Swagger  ${url}/docs
  Data     ${store.location}
  Access   ${token === undefined ? 'open, from this machine only' : 'by token or key'}`);
  await signalled;
  await close();
}

function whyNotListening(error: NodeJS.ErrnoException, host: string, port: number): string {
  if (error.code === 'EADDRINUSE')
    return `Port ${port} on ${host} is already in use. Stop what uses it, or choose another with --port.`;
  if (error.code === 'EACCES') return `This user may not listen on port ${port}. Choose one above 1023 with --port.`;
  return `Cannot listen on ${host}: ${error.message}. Check --host.`;
}
