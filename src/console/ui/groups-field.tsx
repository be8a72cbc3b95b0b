import type { VNode } from 'preact';
import { readGroups } from '../api/contacts.js';
import { Button } from './controls.js';
import { LinesField } from './fields.js';
import { useLoad } from './hooks.js';

const MOST_OFFERED = 12;

interface Props {
  /** The path of the phone or policy. */
  path: string;
  value: string[];
  onChange(groups: string[]): void;
}

/** Groups are typed, or picked from those that exist. */
export function GroupsField({ path, value, onChange }: Props): VNode {
  const existing = useLoad(() => readGroups(path), [path]).value?.items.map(({ name }) => name) ?? [];
  const isAmong = (groups: string[], name: string): boolean =>
    groups.some((each) => each.toLowerCase() === name.trim().toLowerCase());
  // An imported group may have a comma in its name.
  const split = (line: string): string[] => (isAmong(existing, line) ? [line] : line.split(','));
  const offered = existing.filter((name) => !isAmong(value, name)).slice(0, MOST_OFFERED);
  return (
    <div class="field">
      <LinesField label="Groups" hint="Such as family, friends." split={split} value={value} onChange={onChange} />
      <div class="row chips">
        {offered.map((name) => (
          <Button key={name} label={`Add ${name}`} of="as a group" onClick={() => onChange([...value, name])} />
        ))}
      </div>
    </div>
  );
}
