import { useEffect, useState } from 'preact/hooks';
import { follow, poll } from '../api/events.js';
import type { Owner } from '../api/owner.js';
import type { Decision } from '../model/types.js';
import { clearErrors, useDocumentEvent } from '../ui/hooks.js';

const MOST_CALLS_KEPT = 100;

interface Live {
  /** The calls that have come since the stream began, newest first. */
  arrived: Decision[];
  isOffline: boolean;
}

/** Reloads the phone whenever it changes, and collects its calls. */
export function useLive({ path, reload }: Owner, onGone: () => void): Live {
  const [arrived, setArrived] = useState<Decision[]>([]);
  const [isOffline, setOffline] = useState(false);
  const [isVisible, setVisible] = useState(!document.hidden);
  useDocumentEvent('visibilitychange', () => setVisible(!document.hidden));
  const hasStream = useTurnAtStream(isVisible);

  useEffect(() => {
    if (!isVisible) return;
    const stop = new AbortController();
    let wasOffline = false;
    const listener = {
      onOpen(): void {
        if (wasOffline) clearErrors();
        wasOffline = false;
        setOffline(false);
        setArrived([]);
      },
      // Every stream starts with the phone, so this also fetches what was missed.
      onPhone: reload,
      onCall: (call: Decision) =>
        setArrived((calls) => [call, ...calls.filter(({ id }) => id !== call.id)].slice(0, MOST_CALLS_KEPT)),
      onOffline(): void {
        wasOffline = true;
        setOffline(true);
      },
      onGone,
    };
    (hasStream ? follow : poll)(path, listener, stop.signal);
    return () => stop.abort();
  }, [path, isVisible, hasStream]);

  return { arrived, isOffline };
}

/** Six streams would use up a browser's connections to this host. So only the window that was used last has one. */
function useTurnAtStream(isVisible: boolean): boolean {
  const [hasStream, setHasStream] = useState(true);
  useEffect(() => {
    if (!isVisible) return;
    const otherWindows = new BroadcastChannel('ringstack-stream');
    otherWindows.onmessage = () => setHasStream(false);
    function take(): void {
      otherWindows.postMessage('taken');
      setHasStream(true);
    }
    take();
    addEventListener('focus', take);
    return () => {
      removeEventListener('focus', take);
      otherWindows.close();
    };
  }, [isVisible]);
  return hasStream;
}
