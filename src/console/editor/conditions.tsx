// The fields for each key of a matcher. A key that the API gains is a type error here, until it has fields.
import type { VNode } from 'preact';
import type { Matcher } from '../model/types.js';
import { Checkbox, LinesField, NumberField, SelectField, splitNumbers } from '../ui/fields.js';
import { GroupsField } from '../ui/groups-field.js';
import { capitalised } from '../words/lists.js';
import { VERIFICATIONS } from '../words/matchers.js';
import { ContactPicker } from './contact-picker.js';

export type Values = Required<Matcher>;

export interface ConditionProps<Value> {
  value: Value;
  onChange(value: Value): void;
  /** The path of the phone or policy, for its contacts. */
  path: string;
}

interface Condition<Value> {
  title: string;
  blank: Value;
  Fields(props: ConditionProps<Value>): VNode;
}

function numberList(title: string, label: string, hint: string): Condition<string[]> {
  return {
    title,
    blank: [],
    Fields: ({ value, onChange }) => (
      <LinesField label={label} hint={hint} split={splitNumbers} value={value} onChange={onChange} />
    ),
  };
}

function yesOrNo(title: string, label: string, yes: string, no: string): Condition<boolean> {
  return {
    title,
    blank: true,
    Fields: ({ value, onChange }) => (
      <SelectField
        label={label}
        choices={[
          ['yes', yes],
          ['no', no],
        ]}
        value={value ? 'yes' : 'no'}
        onChange={(answer) => onChange(answer === 'yes')}
      />
    ),
  };
}

function lately(title: string, usualDays: string): Condition<{ withinDays?: number }> {
  return {
    title,
    blank: {},
    Fields: ({ value, onChange }) => (
      <NumberField
        label="Within days"
        placeholder={usualDays}
        value={value.withinDays}
        onChange={(withinDays) => onChange({ withinDays })}
      />
    ),
  };
}

function Numbers({ value, onChange, path }: ConditionProps<string[]>): VNode {
  return (
    <>
      <LinesField label="Numbers" hint="One on each line." split={splitNumbers} value={value} onChange={onChange} />
      <ContactPicker path={path} onPick={(numbers) => onChange([...new Set([...value, ...numbers])])} />
    </>
  );
}

/** The empty name stands for callers who have none. A blank line would be invisible, so it has a box instead. */
function Names({ value, onChange }: ConditionProps<string[]>): VNode {
  const written = value.filter((name) => name !== '');
  const nameless = value.filter((name) => name === '');
  return (
    <>
      <LinesField
        label="Names"
        hint="One on each line. * stands for any text, as in *survey*."
        value={written}
        onChange={(names) => onChange([...names, ...nameless])}
      />
      <Checkbox
        label="Callers with no name"
        value={nameless.length > 0}
        onChange={(isOn) => onChange(isOn ? [...written, ''] : written)}
      />
    </>
  );
}

function Verification({ value, onChange }: ConditionProps<Values['verification']>): VNode {
  const results = Object.keys(VERIFICATIONS) as Values['verification'];
  return (
    <div class="row">
      {results.map((result) => (
        <Checkbox
          key={result}
          label={capitalised(VERIFICATIONS[result])}
          value={value.includes(result)}
          onChange={(isOn) => onChange(isOn ? [...value, result] : value.filter((each) => each !== result))}
        />
      ))}
    </div>
  );
}

function Repeat({ value, onChange }: ConditionProps<Values['repeat']>): VNode {
  const field = (key: keyof typeof value, label: string, usual: string): VNode => (
    <NumberField
      label={label}
      placeholder={usual}
      value={value[key]}
      onChange={(next) => onChange({ ...value, [key]: next })}
    />
  );
  return (
    <div class="fields">
      {field('count', 'Earlier calls', '1')}
      {field('withinMinutes', 'Within minutes', '15')}
      {field('minGapSeconds', 'At least seconds ago', '0')}
    </div>
  );
}

export const CONDITIONS: { [Key in keyof Values]: Condition<Values[Key]> } = {
  numbers: { title: 'Their number', blank: [], Fields: Numbers },
  groups: { title: 'Their group of contacts', blank: [], Fields: (props) => <GroupsField {...props} /> },
  contact: yesOrNo('Whether they are a contact', 'The caller is', 'A contact', 'Not a contact'),
  repeat: { title: 'Whether they call again', blank: {}, Fields: Repeat },
  callback: lately('Whether you have called them', '7'),
  passedScreening: lately('Whether they have passed screening', '30'),
  anonymous: yesOrNo('Whether their number is hidden', 'Their number is', 'Hidden', 'Shown'),
  prefixes: numberList('How their number starts', 'Starts with', 'One on each line, such as +1900.'),
  patterns: numberList(
    'A pattern in their number',
    'Patterns',
    'One on each line. ? is one digit and * is any digits, as in 202 555 01??.',
  ),
  names: { title: 'Their name', blank: [], Fields: Names },
  to: numberList('The number they dialled', 'Dialled numbers', 'One on each line.'),
  busy: yesOrNo('Whether you are on a call', 'Your line is', 'Busy', 'Free'),
  verification: { title: "The network's check of their number", blank: ['failed'], Fields: Verification },
};
