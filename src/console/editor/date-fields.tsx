// The dates to which a daily window is limited.
import type { VNode } from 'preact';
import { isYearly } from '../model/time.js';
import type { Window } from '../model/types.js';
import { type FieldProps, SelectField, TextField } from '../ui/fields.js';
import { MONTHS } from '../words/windows.js';

type Dates = Pick<Window, 'startDate' | 'endDate'>;
type Mode = 'any' | 'once' | 'yearly';

const MODES: [Mode, string][] = [
  ['any', 'All year round'],
  ['once', 'Between two dates'],
  ['yearly', 'The same dates every year'],
];

function modeOf({ startDate, endDate }: Dates): Mode {
  if (startDate === undefined && endDate === undefined) return 'any';
  return isYearly(startDate) ? 'yearly' : 'once';
}

/** Either date may be left out. With neither, the empty first day marks the window as unfinished. */
function between(startDate?: string, endDate?: string): Dates {
  if (!startDate && !endDate) return { startDate: '', endDate: undefined };
  return { startDate: startDate || undefined, endDate: endDate || undefined };
}

export function DateFields({ value, onChange }: { value: Dates; onChange(dates: Dates): void }): VNode {
  const { startDate, endDate } = value;
  const mode = modeOf(value);
  const datesFor: Record<Mode, Dates> = {
    any: { startDate: undefined, endDate: undefined },
    once: between(),
    yearly: { startDate: startDate?.slice(-5) || '01-01', endDate: endDate?.slice(-5) || '12-31' },
  };
  return (
    <>
      <SelectField label="Dates" choices={MODES} value={mode} onChange={(next) => onChange(datesFor[next])} />
      {mode === 'once' && (
        <div class="fields">
          <TextField
            label="First day"
            type="date"
            value={startDate ?? ''}
            onChange={(date) => onChange(between(date, endDate))}
          />
          <TextField
            label="Last day"
            type="date"
            value={endDate ?? ''}
            onChange={(date) => onChange(between(startDate, date))}
          />
        </div>
      )}
      {mode === 'yearly' && (
        <>
          <DayOfYear label="First" value={startDate ?? ''} onChange={(date) => onChange({ startDate: date })} />
          <DayOfYear label="Last" value={endDate ?? ''} onChange={(date) => onChange({ endDate: date })} />
        </>
      )}
    </>
  );
}

const twoDigits = (index: number): string => String(index + 1).padStart(2, '0');
const MONTH_CHOICES = MONTHS.map((name, index) => [twoDigits(index), name] as const);
const DAY_CHOICES = Array.from({ length: 31 }, (_, index) => [twoDigits(index), `${index + 1}`] as const);

function DayOfYear({ label, value, onChange }: FieldProps<string>): VNode {
  const [month = '', day = ''] = value.split('-');
  return (
    <div class="fields">
      <SelectField
        label={`${label} day`}
        choices={DAY_CHOICES}
        value={day}
        onChange={(next) => onChange(`${month}-${next}`)}
      />
      <SelectField
        label={`${label} month`}
        choices={MONTH_CHOICES}
        value={month}
        onChange={(next) => onChange(`${next}-${day}`)}
      />
    </div>
  );
}
