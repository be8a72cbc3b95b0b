// Loads one phone or policy, and lays out its cards.
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type Owner, type OwnerAddress, type OwnerDetails, readDetails } from '../api/owner.js';
import { CalendarsCard } from '../cards/calendars-card.js';
import { CallsCard } from '../cards/calls-card.js';
import { ContactsCard } from '../cards/contacts-card.js';
import { PoliciesCard } from '../cards/policies-card.js';
import { QuietCard } from '../cards/quiet-card.js';
import { RulesCard } from '../cards/rules-card.js';
import { SettingsCard } from '../cards/settings-card.js';
import { TryCard } from '../cards/try-card.js';
import { WeekCard } from '../cards/week-card.js';
import { useEditor } from '../editor/use-editor.js';
import type { Decision, PhoneView } from '../model/types.js';
import { Button, ErrorLine } from '../ui/controls.js';
import { useDocumentEvent } from '../ui/hooks.js';
import { nameWithId } from '../words/lists.js';
import { type Done, UndoBar } from './undo-bar.js';
import { useLive } from './use-live.js';

interface Props {
  address: OwnerAddress;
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
    if (isNew) document.querySelector<HTMLElement>('.columns button')?.focus();
  }, [details !== undefined]);

  async function undo(): Promise<void> {
    await done?.undo?.().finally(reload);
    setDone({ words: `Undone: ${done?.words}` });
  }

  const owner = details && {
    ...details,
    reload,
    report: (words: string, undo?: Done['undo']) => setDone({ words, undo }),
  };
  return (
    <>
      {error && (
        <div class="banner">
          <ErrorLine error={error} />
          <Button label="Try again" onClick={reload} />
        </div>
      )}
      {owner?.kind === 'phone' && <PhoneCards owner={owner as Owner<PhoneView>} {...rest} />}
      {owner?.kind === 'policy' && <PolicyCards owner={owner} {...rest} />}
      <UndoBar done={done} onUndo={undo} onDismiss={() => setDone(undefined)} />
    </>
  );
}

type CardsProps<Shown extends Owner> = Pick<Props, 'isAdmin' | 'onGone'> & { owner: Shown };

const REDRAW_MILLISECONDS = 30_000;

function PhoneCards({ owner, isAdmin, onGone }: CardsProps<Owner<PhoneView>>): VNode {
  const { arrived, isOffline } = useLive(owner, onGone);
  const editor = useEditor(owner);
  const [trial, setTrial] = useState<Decision>();
  // A tried call is shown only while the rules that decided it still stand.
  const tried = trial?.revision === owner.view.revision ? trial : undefined;
  const policyRevisions = owner.policies.map(({ revision }) => revision).join();
  useLayoutEffect(() => setTrial(undefined), [policyRevisions]);

  // A pause can run out without an event, so the words about it are worked out again now and then.
  const [, setNow] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), REDRAW_MILLISECONDS);
    return () => clearInterval(timer);
  }, []);

  return (
    <>
      {isOffline && (
        <p class="error offline" role="status">
          Live updates have stopped. Trying again…
        </p>
      )}
      <div class="columns phone">
        <QuietCard owner={owner} onEdit={editor.open} />
        <div class="column">
          <WeekCard owner={owner} />
          <CallsCard owner={owner} arrived={arrived} />
        </div>
        <div class="column tall">
          <RulesCard owner={owner} editor={editor} tried={tried} />
          <TryCard owner={owner} tried={tried} onTried={setTrial} />
        </div>
        <div class="column">
          <ContactsCard owner={owner} />
          <CalendarsCard owner={owner} />
          {isAdmin && <PoliciesCard owner={owner} />}
          <SettingsCard owner={owner} onDeleted={isAdmin ? onGone : undefined} />
        </div>
      </div>
    </>
  );
}

function PolicyCards({ owner, onGone }: CardsProps<Owner>): VNode {
  const editor = useEditor(owner);
  // A policy has no events, so it is read again whenever its tab comes back.
  useDocumentEvent('visibilitychange', () => document.hidden || owner.reload());
  return (
    <>
      <p class="intro">
        <strong>{nameWithId(owner.view)}</strong> is a policy. A change here applies at once to every phone that follows
        it.
      </p>
      <div class="columns">
        <div class="column">
          <RulesCard owner={owner} editor={editor} />
        </div>
        <div class="column">
          <ContactsCard owner={owner} />
          <CalendarsCard owner={owner} />
          <SettingsCard owner={owner} onDeleted={onGone} />
        </div>
      </div>
    </>
  );
}
