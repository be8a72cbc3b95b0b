// Start-up time and memory. Only the command tunes the process: a library must not.
import type { Server } from 'node:http';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';

const BUSY_AFTER_REQUESTS = 1_000;

export function tuneStartUp(): void {
  // On Node 20, `require` reads TypeBox's hundreds of modules twice as fast as `import`, which then finds them loaded.
  if (process.features.require_module) createRequire(import.meta.url)('typebox');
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
