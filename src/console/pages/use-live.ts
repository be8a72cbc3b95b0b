import { useEffect, useState } from 'preact/hooks';
import { follow } from '../api/events.js';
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

  useEffect(() => {
    // Hidden tabs do not listen, because six streams would use up the browser's connections to this host.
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
      onCall: (call: Decision) => setArrived((calls) => [call, ...calls].slice(0, MOST_CALLS_KEPT)),
      onOffline(): void {
        wasOffline = true;
        setOffline(true);
      },
      onGone,
    };
    follow(path, listener, stop.signal);
    return () => stop.abort();
  }, [path, isVisible]);

  return { arrived, isOffline };
}
