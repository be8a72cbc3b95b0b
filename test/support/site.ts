import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** An empty page on an origin of its own. */
export async function startSite() {
  const server = createServer((_, reply) =>
    reply.setHeader('content-type', 'text/html').end('<title>Softphone</title>'),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
