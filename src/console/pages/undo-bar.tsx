import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Button, ErrorLine } from '../ui/controls.js';
import { useAction, useDocumentEvent } from '../ui/hooks.js';

/** The latest thing that was done on the page. */
export interface Done {
  words: string;
  undo?: () => Promise<unknown>;
}

interface Props {
  done: Done | undefined;
  onUndo(): Promise<void>;
  onDismiss(): void;
}

export function UndoBar({ done, onUndo, onDismiss }: Props): VNode {
  const { run, error } = useAction();
  const bar = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // The button that was pressed may have gone with its rule or contact. A keyboard user then continues here.
    if (document.activeElement === document.body) bar.current?.querySelector('button')?.focus();
  }, [done]);
  useDocumentEvent('keydown', (event) => {
    if (isUndoKey(event as KeyboardEvent)) bar.current?.querySelector<HTMLElement>('.primary')?.click();
  });

  return (
    <div ref={bar} class="undo" role="status">
      {done && (
        <div class="row spread">
          <span>{done.words}.</span>
          <span class="row">
            {done.undo && <Button label="Undo" of={done.words} look="primary" onClick={() => run(onUndo)} />}
            <Button label="Close" of="this message" look="link" onClick={() => run(onDismiss)} />
          </span>
        </div>
      )}
      <ErrorLine error={error} />
    </div>
  );
}

/** In a field, these keys belong to the text. */
function isUndoKey({ key, ctrlKey, metaKey, shiftKey, repeat, target }: KeyboardEvent): boolean {
  const isInField = target instanceof Element && target.matches('input, textarea');
  return key === 'z' && (ctrlKey || metaKey) && !shiftKey && !repeat && !isInField;
}
