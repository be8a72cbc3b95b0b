// Labelled fields. A field reports a value only when it is edited, so showing a value can never change it.
import type { ComponentChildren, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { isSame } from '../../core/input/json.js';
import { toInstant, toReading } from '../model/time.js';

export interface FieldProps<Value> {
  label: string;
  hint?: string;
  value: Value;
  onChange(value: Value): void;
}

interface FrameProps {
  label: string;
  hint?: string;
  children(attributes: { id: string; 'aria-describedby': string | undefined }): ComponentChildren;
}

function Frame({ label, hint, children }: FrameProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && (
        <p id={`${id}-hint`} class="note">
          {hint}
        </p>
      )}
    </div>
  );
}

interface TextProps extends FieldProps<string> {
  type?: 'text' | 'tel' | 'password' | 'search' | 'number' | 'time' | 'date' | 'datetime-local';
  placeholder?: string;
  required?: boolean;
  /** The browser offers those of these that fit what is typed. */
  suggestions?: string[];
}

export function TextField({ label, hint, onChange, type = 'text', suggestions, ...attributes }: TextProps): VNode {
  // Without a latest date, browsers take years of six digits.
  const max = { date: '9999-12-31', 'datetime-local': '9999-12-30T00:00' }[type as string];
  return (
    <Frame label={label} hint={hint}>
      {(frame) => (
        <>
          <input
            {...frame}
            {...attributes}
            list={suggestions && `${frame.id}-list`}
            type={type as 'text'}
            step="any"
            max={max}
            autocomplete="off"
            autocapitalize="none"
            onInput={(event) => onChange(event.currentTarget.value)}
          />
          {suggestions && (
            <datalist id={`${frame.id}-list`}>
              {suggestions.map((each) => (
                <option key={each} value={each} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Frame>
  );
}

/** Keeps text as it was typed, such as "1." or a blank line, for as long as it stands for the current value. */
function useTyping<Value>(value: Value, shown: string): [string, (text: string, value: Value) => void] {
  const [typed, setTyped] = useState<{ text: string; value: Value }>();
  return [typed && isSame(typed.value, value) ? typed.text : shown, (text, next) => setTyped({ text, value: next })];
}

export function NumberField({
  value,
  onChange,
  ...rest
}: FieldProps<number | undefined> & { placeholder?: string }): VNode {
  const [text, remember] = useTyping(value, `${value ?? ''}`);
  function edit(typed: string): void {
    const next = typed === '' ? undefined : Number(typed);
    remember(typed, next);
    onChange(next);
  }
  return <TextField {...rest} type="number" value={text} onChange={edit} />;
}

/** An instant, shown and typed on the clock of `zone`. Null while the field is empty. */
export function InstantField({ value, onChange, zone, ...rest }: FieldProps<string | null> & { zone: string }): VNode {
  const [text, remember] = useTyping(value, toReading(value ?? '', zone));
  function edit(typed: string): void {
    const next = typed === '' ? null : toInstant(typed, zone);
    remember(typed, next);
    onChange(next);
  }
  return <TextField {...rest} type="datetime-local" value={text} onChange={edit} />;
}

interface LinesProps extends FieldProps<string[]> {
  placeholder?: string;
  /** Parts a line that holds several items. */
  split?(line: string): string[];
}

/** A comma with no space after it may be a pause in a number. */
export const splitNumbers = (line: string): string[] => line.split(', ');

/** A caller's name may hold a line break, which must not make two items of it. */
const onOneLine = (item: string): string => item.replace(/[\r\n]/g, '↵');

/** A list with one item to a line. A line that is left alone gives back exactly the item that it showed. */
export function LinesField({ label, hint, value, onChange, placeholder, split }: LinesProps): VNode {
  const [text, remember] = useTyping(value, value.map(onOneLine).join('\n'));
  const [first] = useState(value);
  function edit(typed: string): void {
    const stored = new Map(first.map((item) => [onOneLine(item), item]));
    const read = (line: string): string[] => (split?.(line) ?? [line]).map((item) => item.trim()).filter(Boolean);
    const next = typed.split('\n').flatMap((line) => stored.get(line) ?? read(line));
    remember(typed, next);
    onChange(next);
  }
  const rows = Math.min(text.split('\n').length + 1, 8);
  return (
    <Frame label={label} hint={hint}>
      {(frame) => (
        <textarea
          {...frame}
          rows={rows}
          value={text}
          placeholder={placeholder}
          autocapitalize="none"
          onInput={(event) => edit(event.currentTarget.value)}
        />
      )}
    </Frame>
  );
}

type JsonObject = Record<string, unknown>;

function parseObject(text: string): JsonObject | undefined {
  try {
    const value = JSON.parse(text.trim() || '{}');
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** While its text is not a JSON object, the browser refuses to send the form. */
export function JsonField({ label, hint, value, onChange }: FieldProps<JsonObject>): VNode {
  const [text, remember] = useTyping(value, JSON.stringify(value, null, 2));
  const problem = parseObject(text) ? '' : 'This is not a JSON object yet, such as {"colour": "red"}.';
  function edit(typed: string): void {
    const next = parseObject(typed) ?? value;
    remember(typed, next);
    onChange(next);
  }
  return (
    <Frame label={label} hint={problem || hint}>
      {(frame) => (
        <textarea
          {...frame}
          ref={(area) => area?.setCustomValidity(problem)}
          class="code"
          rows={Math.min(text.split('\n').length + 1, 12)}
          value={text}
          onInput={(event) => edit(event.currentTarget.value)}
        />
      )}
    </Frame>
  );
}

interface SelectProps<Value extends string> extends FieldProps<Value> {
  choices: (readonly [value: Value, words: string])[];
}

export function SelectField<Value extends string>({
  label,
  hint,
  value,
  choices,
  onChange,
}: SelectProps<Value>): VNode {
  // A value that is not on offer is added, or the field would show another than the one that it holds.
  const all = choices.some(([each]) => each === value) ? choices : [[value, value] as const, ...choices];
  return (
    <Frame label={label} hint={hint}>
      {(frame) => (
        <select {...frame} value={value} onChange={(event) => onChange(event.currentTarget.value as Value)}>
          {all.map(([each, words]) => (
            <option key={each} value={each}>
              {words}
            </option>
          ))}
        </select>
      )}
    </Frame>
  );
}

export function Checkbox({ label, value, onChange }: Omit<FieldProps<boolean>, 'hint'>): VNode {
  return (
    <label class="check">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

export function FileField({ label, hint, onChange }: Omit<FieldProps<File | undefined>, 'value'>): VNode {
  return (
    <Frame label={label} hint={hint}>
      {(frame) => (
        <input {...frame} type="file" required onChange={(event) => onChange(event.currentTarget.files?.[0])} />
      )}
    </Frame>
  );
}
