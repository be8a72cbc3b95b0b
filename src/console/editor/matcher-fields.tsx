import type { VNode } from 'preact';
import type { Matcher } from '../model/types.js';
import { Button } from '../ui/controls.js';
import { SelectField } from '../ui/fields.js';
import { CONDITIONS, type ConditionProps, type Values } from './conditions.js';

type Key = keyof Values;

/** One kind of caller: all the conditions that a call has to meet together. */
export function MatcherFields({ value: matcher, onChange, path }: ConditionProps<Matcher>): VNode {
  const used = Object.keys(matcher) as Key[];
  const unused = (Object.keys(CONDITIONS) as Key[]).filter((key) => !used.includes(key));
  const [firstUnused] = unused;
  const keep = (keys: Key[]): void =>
    onChange(Object.fromEntries(keys.map((key) => [key, matcher[key] ?? CONDITIONS[key].blank])));
  const choicesFor = (own: Key): [Key, string][] =>
    (Object.keys(CONDITIONS) as Key[])
      .filter((key) => key === own || unused.includes(key))
      .map((key) => [key, CONDITIONS[key].title]);

  return (
    <>
      {used.map((key, index) => (
        // The index is the key, so that the list keeps the focus while another condition is chosen in it.
        <div key={index} class="condition">
          <div class="fields">
            <SelectField
              label={index === 0 ? 'Go by' : 'And also by'}
              choices={choicesFor(key)}
              value={key}
              onChange={(next) => keep(used.with(index, next))}
            />
            {used.length > 1 && (
              <Button
                label="Drop"
                of={CONDITIONS[key].title}
                look="link"
                onClick={() => keep(used.toSpliced(index, 1))}
              />
            )}
          </div>
          <Condition
            key={key}
            name={key}
            path={path}
            value={matcher[key] as Values[Key]}
            onChange={(next) => onChange({ ...matcher, [key]: next })}
          />
        </div>
      ))}
      {firstUnused && (
        <Button label="Narrow it down further" look="link add" onClick={() => keep([...used, firstUnused])} />
      )}
    </>
  );
}

function Condition<Name extends Key>({ name, ...props }: { name: Name } & ConditionProps<Values[Name]>): VNode {
  return CONDITIONS[name].Fields(props);
}
