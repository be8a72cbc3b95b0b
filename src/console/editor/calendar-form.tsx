import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { send } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import type { CalendarView } from '../model/types.js';
import { Form } from '../ui/controls.js';
import { Checkbox, FileField, SelectField, TextField } from '../ui/fields.js';
import { quoted } from '../words/lists.js';

export const calendarPath = (owner: Owner, name: string): string =>
  `${owner.path}/calendars/${encodeURIComponent(name)}`;

interface Props {
  /** Names the form for screen readers. Two of these forms can be open at once. */
  title: string;
  owner: Owner;
  onAdded(calendar: CalendarView): void;
  onCancel?: () => void;
}

/** Adds a calendar from a file or an address, or replaces one. */
export function CalendarForm({ title, owner, onAdded, onCancel }: Props): VNode {
  const [name, setName] = useState(owner.calendars.length === 0 ? 'work' : '');
  const [source, setSource] = useState<'file' | 'address'>('file');
  const [file, setFile] = useState<File>();
  const [url, setUrl] = useState('');
  const [filter, setFilter] = useState({ match: '', email: '', allDay: false, free: false });
  const [mayReplace, setMayReplace] = useState(false);
  const id = name.trim().replace(/\s+/g, '-');
  const exists = owner.calendars.some((calendar) => calendar.name === id);

  async function add(): Promise<void> {
    if (!owner.view.timeZone) throw new Error('A calendar needs a time zone. Choose one under Settings first.');
    if (exists && !mayReplace)
      throw new Error(`There is a calendar ${quoted(id)} already. Choose another name, or tick the box to replace it.`);
    const given = Object.entries(filter).map(([key, value]) => [key, `${value}`.trim()]);
    const query = new URLSearchParams(given.filter(([, value]) => value !== ''));
    const path = calendarPath(owner, id);
    const { body } = await send<CalendarView>({
      method: 'PUT',
      path: `${path}?${query}`,
      body: source === 'file' ? file : { url: url.trim() },
    });
    await owner.reload();
    if (exists) owner.report(`Replaced the calendar ${quoted(id)}`);
    else owner.report(`Added the calendar ${quoted(id)}`, () => send({ method: 'DELETE', path }));
    onAdded(body);
  }

  return (
    <Form name={title} submit="Add the calendar" onSubmit={add} onCancel={onCancel}>
      <div class="fields">
        <TextField label="Calendar name" required value={name} onChange={setName} />
        <SelectField<typeof source>
          label="It comes from"
          choices={[
            ['file', 'A file'],
            ['address', 'An address'],
          ]}
          value={source}
          onChange={setSource}
        />
      </div>
      {exists && (
        <Checkbox
          label={`Replace the calendar ${quoted(id)}. This cannot be undone.`}
          value={mayReplace}
          onChange={setMayReplace}
        />
      )}
      {source === 'file' ? (
        <FileField label="Calendar file" hint="An .ics file, exported from your calendar." onChange={setFile} />
      ) : (
        <TextField
          label="Calendar address"
          hint="Its secret address in iCal format. It is fetched about every 15 minutes."
          required
          value={url}
          onChange={setUrl}
        />
      )}
      <Checkbox
        label="Count all-day events"
        value={filter.allDay}
        onChange={(allDay) => setFilter({ ...filter, allDay })}
      />
      <Checkbox
        label="Count events marked as free, such as holidays"
        value={filter.free}
        onChange={(free) => setFilter({ ...filter, free })}
      />
      <details>
        <summary>Only some events</summary>
        <div class="fields">
          <TextField
            label="Only titles that contain"
            value={filter.match}
            onChange={(match) => setFilter({ ...filter, match })}
          />
          <TextField
            label="Skip events declined by"
            placeholder="Your email address"
            value={filter.email}
            onChange={(email) => setFilter({ ...filter, email })}
          />
        </div>
      </details>
    </Form>
  );
}
