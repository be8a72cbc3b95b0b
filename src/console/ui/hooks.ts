// Loading, acting and focus. An error lives only as long as its cause, and these hooks are where that is kept true.
import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export interface Loaded<Value> {
  /** The latest value. It stays while the next one loads, but not after an error. */
  value?: Value;
  error?: string;
  isLoading: boolean;
}

/** Loads a value, and again whenever one of `inputs` changes. `delay` waits for a pause in typing. */
export function useLoad<Value>(load: () => Promise<Value>, inputs: unknown[], delay = 0): Loaded<Value> {
  const [result, setResult] = useState<{ value?: Value; error?: string; inputs?: unknown[] }>({});
  useLayoutEffect(() => {
    let isWanted = true;
    async function start(): Promise<void> {
      const next = await load().then(
        (value) => ({ value }),
        (error) => ({ error: messageOf(error) }),
      );
      if (isWanted) setResult({ ...next, inputs });
    }
    const timer = delay > 0 ? setTimeout(start, delay) : void start();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, inputs);
  const isLoading = !inputs.every((input, index) => result.inputs && Object.is(input, result.inputs[index]));
  return { value: result.value, error: isLoading ? undefined : result.error, isLoading };
}

const FRESH_START = 'ringstack:fresh-start';

/** Removes the errors of earlier actions from the whole page. */
export function clearErrors(): void {
  document.dispatchEvent(new Event(FRESH_START));
}

export interface Action {
  run(act: () => unknown): Promise<void>;
  error: string | undefined;
  isBusy: boolean;
}

/** Runs what the user asks for, one thing at a time. Its error stays until they type, or do something else. */
export function useAction(): Action {
  const [error, setError] = useState<string>();
  const [isBusy, setBusy] = useState(false);
  const isRunning = useRef(false);
  const clear = (): void => setError(undefined);
  useDocumentEvent('input', clear);
  useDocumentEvent(FRESH_START, clear);

  async function run(act: () => unknown): Promise<void> {
    if (isRunning.current) return;
    isRunning.current = true;
    clearErrors();
    setBusy(true);
    try {
      await act();
    } catch (thrown) {
      setError(messageOf(thrown));
    }
    isRunning.current = false;
    setBusy(false);
  }
  return { run, error, isBusy };
}

/** `listener` is kept from the first render, so it must not read props or state. */
export function useDocumentEvent(type: string, listener: (event: Event) => void): void {
  useEffect(() => {
    document.addEventListener(type, listener);
    return () => document.removeEventListener(type, listener);
  }, [type]);
}

/** Moves the focus into an element that has just opened, and hands it back when the element closes. */
export function useFocusInside<Box extends HTMLElement>(isWanted = true): RefObject<Box | null> {
  const box = useRef<Box>(null);
  useLayoutEffect(() => {
    if (!isWanted) return;
    const opener = document.activeElement;
    const element = box.current;
    element?.querySelector<HTMLElement>('input, select, textarea, button')?.focus();
    return () => {
      const hasMovedOn = document.activeElement !== document.body && !element?.contains(document.activeElement);
      if (!hasMovedOn && opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return box;
}

/** Calls `onEscape` when that key is pressed inside an element. Of two that are nested, only the inner one hears it. */
export function useEscape(box: RefObject<HTMLElement | null>, onEscape: (() => void) | undefined): void {
  useLayoutEffect(() => {
    const element = box.current;
    function onKey(event: KeyboardEvent): void {
      if (event.key !== 'Escape' || event.isComposing || !onEscape) return;
      event.stopPropagation();
      clearErrors();
      onEscape();
    }
    element?.addEventListener('keydown', onKey);
    return () => element?.removeEventListener('keydown', onKey);
  });
}
