// V8 sizes its heap for a program that has the machine to itself. Only the command tunes it: a library must not.
import type { Server } from 'node:http';
import { setFlagsFromString } from 'node:v8';

const BUSY_AFTER_REQUESTS = 1_000;

export function keepHeapSmall(): void {
  // Left alone, a heap grows to four times its live data before it is swept.
  setFlagsFromString('--heap-growing-percent=70');
  // Loading modules looks like heavy traffic, for which V8 would set aside 20 MB.
  setFlagsFromString('--semi-space-growth-factor=1');
}

/** Real traffic does need that room. */
export function growHeapWhenBusy(server: Server): void {
  let requests = 0;
  server.on('request', function count() {
    if (++requests < BUSY_AFTER_REQUESTS) return;
    setFlagsFromString('--semi-space-growth-factor=2');
    server.off('request', count);
  });
}
