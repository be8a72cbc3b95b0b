import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { send } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import { idFrom, isId } from '../model/ids.js';
import type { CalendarView } from '../model/types.js';
import { Form } from '../ui/controls.js';
import { Checkbox, FileField, SelectField, TextField } from '../ui/fields.js';
import { quoted } from '../words/lists.js';

export const calendarPath = (owner: Owner, name: string): string =>
  `${owner.path}/calendars/${encodeURIComponent(name)}`;

export type Purpose = keyof typeof PURPOSES;

/** Holidays and many shifts last all day and are marked as free. Among meetings, such an event is a birthday. */
const PURPOSES = {
  meetings: {
    label: 'Meetings',
    name: 'work',
    query: 'allDay=false',
    hint: 'All-day events and free time do not count.',
  },
  rota: { label: 'A rota', name: 'rota', query: 'free=true', hint: 'Every shift counts, however long it is.' },
  holidays: {
    label: 'Holidays',
    name: 'holidays',
    query: 'free=true&except=observance',
    hint: 'Every day in it counts, but for those marked “Observance”. Leave out others under “Only some events”.',
  },
};

interface Props {
  /** Names the form for screen readers. Two of these forms can be open at once. */
  title: string;
  owner: Owner;
  purpose?: Purpose;
  onAdded(calendar: CalendarView): void;
  onCancel?: () => void;
}

/** Adds a calendar from a file or an address, or replaces one. */
export function CalendarForm({ title, owner, purpose: likely = 'meetings', onAdded, onCancel }: Props): VNode {
  const [purpose, setPurpose] = useState(likely);
  const [typedName, setName] = useState<string>();
  const name = typedName ?? PURPOSES[purpose].name;
  const [source, setSource] = useState<'file' | 'address'>('file');
  const [file, setFile] = useState<File>();
  const [url, setUrl] = useState('');
  const [filter, setFilter] = useState({ only: '', except: '', email: '' });
  const [mayReplace, setMayReplace] = useState(false);
  const id = isId(name.trim()) ? name.trim() : idFrom(name) || PURPOSES[purpose].name;
  const exists = owner.calendars.some((calendar) => calendar.name === id);

  async function add(): Promise<void> {
    if (!owner.view.timeZone) throw new Error('A calendar needs a time zone. Choose one under Settings first.');
    if (exists && !mayReplace)
      throw new Error(`There is a calendar ${quoted(id)} already. Choose another name, or tick the box to replace it.`);
    const query = new URLSearchParams(PURPOSES[purpose].query);
    for (const [key, text] of Object.entries(filter)) if (text.trim()) query.append(key, text.trim());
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

  const onlyField = (label: string, hint?: string): VNode => (
    <TextField label={label} hint={hint} value={filter.only} onChange={(only) => setFilter({ ...filter, only })} />
  );

  return (
    <Form name={title} submit="Add the calendar" onSubmit={add} onCancel={onCancel}>
      <SelectField<Purpose>
        label="It is for"
        hint={PURPOSES[purpose].hint}
        choices={(Object.keys(PURPOSES) as Purpose[]).map((each) => [each, PURPOSES[each].label] as const)}
        value={purpose}
        onChange={setPurpose}
      />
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
      {purpose === 'rota' &&
        onlyField(
          'Your name in the rota',
          'As its titles have it, or your email address. Leave it empty if every shift is yours.',
        )}
      <details>
        <summary>Only some events</summary>
        <div class="fields">
          {purpose !== 'rota' && onlyField('Only events with the words')}
          <TextField
            label="No events with the words"
            value={filter.except}
            onChange={(except) => setFilter({ ...filter, except })}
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
