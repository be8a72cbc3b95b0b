import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { send } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import { CalendarForm, calendarPath } from '../editor/calendar-form.js';
import { showTime } from '../model/time.js';
import type { CalendarView } from '../model/types.js';
import { Button, Card, Confirm, ErrorLine } from '../ui/controls.js';
import { useAction } from '../ui/hooks.js';
import { quoted } from '../words/lists.js';

export function CalendarsCard({ owner }: { owner: Owner }): VNode {
  const [isAdding, setAdding] = useState(false);
  const close = (): void => setAdding(false);
  return (
    <Card title="Calendars" note="Only times are kept, never titles or people">
      <ul id="calendars">
        {owner.calendars.map((calendar) => (
          <Calendar key={calendar.name} owner={owner} calendar={calendar} />
        ))}
      </ul>
      {isAdding && <CalendarForm title="A new calendar" owner={owner} onAdded={close} onCancel={close} />}
      <div class="row">
        <Button label="Add a calendar" onClick={() => setAdding(true)} />
      </div>
    </Card>
  );
}

function Calendar({ owner, calendar: { name, next, feed, notes } }: { owner: Owner; calendar: CalendarView }): VNode {
  const { run, error } = useAction();
  const [isAsking, setAsking] = useState(false);
  const path = calendarPath(owner, name);
  const show = (time: string): string => showTime(time, owner.zone);
  const [first] = next;
  const refresh = (): Promise<unknown> => send({ method: 'POST', path: `${path}/refresh` }).finally(owner.reload);

  async function remove(): Promise<void> {
    await send({ method: 'DELETE', path }).finally(owner.reload);
    owner.report(`Deleted the calendar ${quoted(name)}`);
  }

  return (
    <li class="item">
      <div class="row spread">
        <span class="name">{name}</span>
        <span class="row actions">
          {feed && <Button label="Fetch now" of={name} look="link" onClick={() => run(refresh)} />}
          <Button label="Delete" of={`the calendar ${name}`} look="link" onClick={() => setAsking(true)} />
        </span>
      </div>
      <p class="note">
        {feed ? `From ${feed.host}, fetched ${show(feed.fetchedAt)}. ` : 'From a file. '}
        {first ? `Next: ${show(first.start)} to ${show(first.end)}.` : 'It has no event ahead.'}
      </p>
      {feed?.error && <p class="warning">The last fetch failed, so the copy before it is used. {feed.error}</p>}
      {notes.map((note) => (
        <p key={note} class="warning">
          {note}
        </p>
      ))}
      {isAsking && (
        <Confirm
          question={`Delete the calendar ${quoted(name)}? This cannot be undone.`}
          yes="Delete it"
          onYes={remove}
          onNo={() => setAsking(false)}
        />
      )}
      <ErrorLine error={error} />
    </li>
  );
}
