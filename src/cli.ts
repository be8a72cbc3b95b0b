#!/usr/bin/env node
import type { AddressInfo } from 'node:net';
import { type Command, HELP, readCommand } from './command/options.js';
import { messageOf } from './core/input/errors.js';
import { VERSION } from './runtime/version.js';
import { growHeapWhenBusy, tuneStartUp } from './tuning.js';

async function serve({ host, port, database, strategies: folder, historyDays, token }: Command): Promise<void> {
  tuneStartUp();
  // Imported late, so that --help and a bad flag answer at once.
  const [{ buildApp }, { checkToken }, { isLoopback }, { loadStrategies }, { openStore }] = await Promise.all([
    import('./http/app.js'),
    import('./http/access.js'),
    import('./http/loopback.js'),
    import('./command/strategy-folder.js'),
    import('./store/open.js'),
  ]);
  if (token !== undefined) checkToken(token);
  else if (!isLoopback(host)) {
    throw new Error(
      `Listening on ${host} needs a token. Set RINGSTACK_TOKEN, for example to the output of: openssl rand -hex 24`,
    );
  }

  const strategies = folder === undefined ? undefined : await loadStrategies(folder);
  const store = await openStore(database);
  const app = await buildApp({
    store,
    strategies,
    historyDays,
    token,
  });
  growHeapWhenBusy(app.server);
  const close = async (): Promise<void> => {
    await app.close();
    await store.close();
  };

  // npm passes Ctrl-C on as a second signal, so a repeat must not cut the drain short.
  new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve))
    .then(close)
    .then(() => process.exit(0), fail);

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
}

function whyNotListening(error: NodeJS.ErrnoException, host: string, port: number): string {
  if (error.code === 'EADDRINUSE')
    return `Port ${port} on ${host} is already in use. Stop what uses it, or choose another with --port.`;
  if (error.code === 'EACCES') return `This user may not listen on port ${port}. Choose one above 1023 with --port.`;
  return `Cannot listen on ${host}: ${error.message}. Check --host.`;
}

function fail(error: unknown): never {
  console.error(`ringstack: ${messageOf(error).replace(/\s*\n\s*/g, ' ')}`);
  process.exit(1);
}

try {
  const command = readCommand(process.argv.slice(2), process.env);
  if (command.help) console.log(HELP);
  else if (command.version) console.log(VERSION);
  else await serve(command);
} catch (error) {
  fail(error);
}
