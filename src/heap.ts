// V8 sizes its heap for a program that has the machine to itself. Only the command tunes it: a library must not.
import { setFlagsFromString } from 'node:v8';

const BUSY_AFTER_REQUESTS = 1_000;

/** Call before loading the service, and call the result on each request. */
export function keepHeapSmall(): () => void {
  // Left alone, a heap grows to four times its live data before it is swept.
  setFlagsFromString('--heap-growing-percent=70');
  // Loading modules looks like heavy traffic, for which V8 would set aside 20 MB. Real traffic gets it later.
  setFlagsFromString('--semi-space-growth-factor=1');
  let requests = 0;
  return () => {
    if (++requests === BUSY_AFTER_REQUESTS) setFlagsFromString('--semi-space-growth-factor=2');
  };
}
