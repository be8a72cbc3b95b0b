// Loads one phone or policy, and keeps what outlasts a change of view.
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type Owner, type OwnerAddress, type OwnerDetails, readDetails } from '../api/owner.js';
import type { PhoneView } from '../model/types.js';
import { Button, ErrorLine } from '../ui/controls.js';
import type { ViewName } from './address.js';
import { type Done, UndoBar } from './undo-bar.js';
import { PhoneViews, PolicyViews } from './views.js';

interface Props {
  address: OwnerAddress;
  view: ViewName;
  isAdmin: boolean;
  /** It has just been created, so the keyboard's focus moves on to it. */
  isNew: boolean;
  /** The phone or policy has been deleted, or the key no longer reaches it. */
  onGone(): void;
  /** Hears its name when it has loaded, and whenever that changes. */
  onName(name: string | null): void;
}

export function OwnerPage({ address, isNew, onName, ...rest }: Props): VNode {
  const [details, setDetails] = useState<OwnerDetails>();
  const [error, setError] = useState<string>();
  const [done, setDone] = useState<Done>();
  const loads = useRef({ started: 0, shown: 0 });

  async function reload(): Promise<void> {
    const number = ++loads.current.started;
    const result = await readDetails(address).catch((thrown: Error) => thrown);
    // A later load has overtaken this one.
    if (number < loads.current.shown) return;
    loads.current.shown = number;
    setError(result instanceof Error ? result.message : undefined);
    if (!(result instanceof Error)) setDetails(result);
  }
  useEffect(() => void reload(), []);
  useEffect(() => {
    if (details) onName(details.view.name);
  }, [details?.view.name]);
  useLayoutEffect(() => {
    if (isNew) document.querySelector<HTMLElement>('.view button')?.focus();
  }, [details !== undefined]);

  // In another view, Undo would seem to be about what is done there.
  useLayoutEffect(() => setDone(undefined), [rest.view]);

  async function undo(): Promise<void> {
    await done?.undo?.().finally(reload);
    setDone({ words: `Undone: ${done?.words}` });
  }

  const owner = details && {
    ...details,
    reload,
    report: (words: string, undo?: Done['undo']) => setDone({ words: details.local(words), undo }),
  };
  return (
    <>
      {error && (
        <div class="banner">
          <ErrorLine error={error} />
          <Button label="Try again" onClick={reload} />
        </div>
      )}
      {owner?.kind === 'phone' && <PhoneViews owner={owner as Owner<PhoneView>} {...rest} />}
      {owner?.kind === 'policy' && <PolicyViews owner={owner} {...rest} />}
      <UndoBar done={done} onUndo={undo} onDismiss={() => setDone(undefined)} />
    </>
  );
}
