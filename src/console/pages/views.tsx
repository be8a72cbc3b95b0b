// Which cards each view of a phone or a policy has.
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { Owner } from '../api/owner.js';
import { CalendarsCard } from '../cards/calendars-card.js';
import { CallsCard } from '../cards/calls-card.js';
import { PeopleCards } from '../cards/people-cards.js';
import { PoliciesCard } from '../cards/policies-card.js';
import { QuietCard } from '../cards/quiet-card.js';
import { RulesCard } from '../cards/rules-card.js';
import { SettingsCard } from '../cards/settings-card.js';
import { WeekCard } from '../cards/week-card.js';
import { useEditor } from '../editor/use-editor.js';
import type { PhoneView } from '../model/types.js';
import { useDocumentEvent } from '../ui/hooks.js';
import { capitalised, nameWithId } from '../words/lists.js';
import { hashOf, VIEWS, type ViewName } from './address.js';
import { useLive } from './use-live.js';

interface Props<Shown extends Owner> {
  owner: Shown;
  view: ViewName;
  isAdmin: boolean;
  onGone(): void;
}

const REDRAW_MILLISECONDS = 30_000;

export function PhoneViews({ owner, view, isAdmin, onGone }: Props<Owner<PhoneView>>): VNode {
  const { arrived, isOffline } = useLive(owner, onGone);
  const editor = useEditor(owner);

  // A pause can run out without an event, so the words about it are worked out again now and then.
  const [, setNow] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), REDRAW_MILLISECONDS);
    return () => clearInterval(timer);
  }, []);

  const cards = {
    rules: (
      <>
        <div class="column">
          <QuietCard owner={owner} onEdit={editor.open} />
          <WeekCard owner={owner} />
        </div>
        <RulesCard owner={owner} editor={editor} />
      </>
    ),
    calls: <CallsCard owner={owner} arrived={arrived} />,
    people: <PeopleCards owner={owner} />,
    settings: (
      <>
        <SettingsCard owner={owner} onDeleted={isAdmin ? onGone : undefined} />
        <div class="column">
          <CalendarsCard owner={owner} />
          {isAdmin && <PoliciesCard owner={owner} />}
        </div>
      </>
    ),
  };
  const notice = isOffline && (
    <p class="error offline" role="status">
      Live updates have stopped. Trying again…
    </p>
  );
  return <Views owner={owner} wanted={view} notice={notice} cards={cards} />;
}

export function PolicyViews({ owner, view, onGone }: Props<Owner>): VNode {
  const editor = useEditor(owner);
  // A policy has no events, so it is read again whenever its tab comes back.
  useDocumentEvent('visibilitychange', () => document.hidden || owner.reload());
  const cards = {
    rules: <RulesCard owner={owner} editor={editor} />,
    people: <PeopleCards owner={owner} />,
    settings: (
      <>
        <SettingsCard owner={owner} onDeleted={onGone} />
        <CalendarsCard owner={owner} />
      </>
    ),
  };
  const notice = (
    <p class="intro">
      <strong>{nameWithId(owner.view)}</strong> is a policy. A change here applies at once to every phone that follows
      it.
    </p>
  );
  return <Views owner={owner} wanted={view} notice={notice} cards={cards} />;
}

interface ViewsProps {
  owner: Owner;
  wanted: ViewName;
  /** Stands above every view. */
  notice: VNode | false;
  cards: Partial<Record<ViewName, VNode>>;
}

function Views({ owner: { kind, view }, wanted, notice, cards }: ViewsProps): VNode {
  const shown = cards[wanted] ? wanted : 'rules';
  useLayoutEffect(() => void scrollTo(0, 0), [shown]);
  return (
    <>
      <nav aria-label="Views">
        {VIEWS.filter((name) => cards[name]).map((name) => (
          <a key={name} href={hashOf({ kind, id: view.id }, name)} aria-current={name === shown ? 'page' : undefined}>
            {capitalised(name)}
          </a>
        ))}
      </nav>
      {notice}
      <div key={shown} class="view">
        {cards[shown]}
      </div>
    </>
  );
}
