// The fields of one window: days and hours, one unbroken stretch, or a calendar.
import type { VNode } from 'preact';
import type { Owner } from '../api/owner.js';
import { DAYS, isInstant, toReading } from '../model/time.js';
import type { Window } from '../model/types.js';
import { Checkbox, SelectField, TextField } from '../ui/fields.js';
import { capitalised } from '../words/lists.js';
import { DateFields } from './date-fields.js';

interface Props {
  owner: Owner;
  value: Window;
  onChange(window: Window): void;
}

type Kind = 'daily' | 'stretch' | 'calendar';

const KINDS: [Kind, string][] = [
  ['daily', 'Days and hours'],
  ['stretch', 'One stretch, such as a trip'],
  ['calendar', 'Events in a calendar'],
];

export const BLANK_WINDOW: Window = { from: '09:00', to: '17:00' };

function kindOf({ calendar, start }: Window): Kind {
  if (calendar !== undefined) return 'calendar';
  return start === undefined ? 'daily' : 'stretch';
}

export function WindowFields(props: Props): VNode {
  const { owner, value, onChange } = props;
  const kind = kindOf(value);
  const blanks: Record<Kind, Window> = {
    daily: BLANK_WINDOW,
    stretch: { start: '', end: '' },
    calendar: { calendar: owner.calendars[0]?.name ?? '' },
  };
  return (
    <>
      <SelectField label="Kind of time" choices={KINDS} value={kind} onChange={(next) => onChange(blanks[next])} />
      {kind === 'daily' && <Daily {...props} />}
      {kind === 'stretch' && <Stretch {...props} />}
      {kind === 'calendar' && <Calendar {...props} />}
    </>
  );
}

function Daily({ value, onChange }: Props): VNode {
  const { days = DAYS, from, to } = value;
  const edit = (fields: Window): void => onChange({ ...value, ...fields });
  function setDay(day: string, isOn: boolean): void {
    const next = DAYS.filter((each) => (each === day ? isOn : days.includes(each)));
    edit({ days: next.length === DAYS.length ? undefined : next });
  }
  // A time field cannot hold 24:00. As an end, 00:00 means the same.
  const end = to === '24:00' ? '00:00' : (to ?? '');
  const endsNextDay = from && end && end !== '00:00' && end <= from;
  return (
    <>
      <div class="row days">
        {DAYS.map((day) => (
          <Checkbox
            key={day}
            label={capitalised(day)}
            value={days.includes(day)}
            onChange={(isOn) => setDay(day, isOn)}
          />
        ))}
      </div>
      <Checkbox
        label="All day"
        value={from === undefined}
        onChange={(isOn) => edit(isOn ? { from: undefined, to: undefined } : BLANK_WINDOW)}
      />
      {from !== undefined && (
        <div class="fields">
          <TextField label="From" type="time" value={from} onChange={(time) => edit({ from: time })} />
          <TextField
            label={endsNextDay ? 'To (the next day)' : 'To'}
            type="time"
            value={end}
            onChange={(time) => edit({ to: time })}
          />
        </div>
      )}
      <DateFields value={value} onChange={edit} />
    </>
  );
}

function Stretch({ owner, value, onChange }: Props): VNode {
  function field(key: 'start' | 'end', label: string): VNode {
    const time = value[key] ?? '';
    const hint = isInstant(time) ? 'A fixed moment, which does not follow a change of time zone.' : undefined;
    return (
      <TextField
        label={label}
        hint={hint}
        type="datetime-local"
        value={toReading(time, owner.zone)}
        onChange={(next) => onChange({ ...value, [key]: next })}
      />
    );
  }
  return (
    <div class="fields wide">
      {field('start', 'Starts')}
      {field('end', 'Ends')}
    </div>
  );
}

function Calendar({ owner, value, onChange }: Props): VNode {
  const choices = [...owner.calendars.map(({ name }) => [name, name] as const), ['', 'A new calendar…'] as const];
  return (
    <SelectField
      label="Calendar"
      choices={choices}
      value={value.calendar ?? ''}
      onChange={(calendar) => onChange({ calendar })}
    />
  );
}
