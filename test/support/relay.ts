import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A port on loopback that leads to another, as a DNS name or a proxy leads to a database. */
export async function startRelay(target, { delay = 0 } = {}) {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket.on('error', () => {}));
    setTimeout(() => {
      const onward = connect(target, '127.0.0.1').on('error', () => socket.destroy());
      socket
        .on('close', () => onward.destroy())
        .pipe(onward)
        .pipe(socket);
    }, delay);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const moveTo = (port) => {
    target = port;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    server.close();
    moveTo(target);
  });
  return { moveTo, via: (url) => url.replace(/:\d+\//, `:${server.address().port}/`) };
}
