// What people want of a quiet night, asked outright: its hours, and who may still ring.
import type { VNode } from 'preact';
import { isSame } from '../../core/input/json.js';
import { readGroupsAndLists } from '../api/block-lists.js';
import { isNumberList } from '../model/blocking.js';
import type { Matcher, Window } from '../model/types.js';
import { Checkbox, TextField } from '../ui/fields.js';
import { useLoad } from '../ui/hooks.js';
import { inWords, quoted } from '../words/lists.js';
import { STRATEGY_LABELS } from '../words/strategies.js';
import { ContactPicker } from './contact-picker.js';
import type { SectionProps } from './sections.js';

const MOST_GROUPS_OFFERED = 4;

const CALLERS: [label: string, matcher: Matcher][] = [
  ['All my contacts', { contact: true }],
  ['Someone who calls twice within 15 minutes', { repeat: {} }],
  ['Someone whom I called in the last 7 days', { callback: {} }],
];

const isFamily = (group: string): boolean => /^famil/i.test(group);

export function NightSection({ owner, rule, edit }: SectionProps): VNode {
  const { during = [], unless = [] } = rule;
  const [hours] = during;
  const setHours = (fields: Window): void => edit({ during: during.with(0, { ...hours, ...fields }) });

  const stored = useLoad(() => readGroupsAndLists(owner), [owner.path]).value?.groups ?? [];
  const groups = stored.map(({ name }) => name).sort((a, b) => Number(isFamily(b)) - Number(isFamily(a)));
  const choices = groups
    .slice(0, MOST_GROUPS_OFFERED)
    .map((name): [string, Matcher] => [`The group ${quoted(name)}`, { groups: [name] }]);
  const chosen = unless.find(isNumberList);

  function swap(old: Matcher | undefined, next: Matcher | undefined): void {
    const left = [...unless.filter((matcher) => !isSame(matcher, old)), ...(next ? [next] : [])];
    edit({ unless: left.length > 0 ? left : undefined });
  }

  const tick = (label: string, matcher: Matcher): VNode => (
    <Checkbox
      key={label}
      label={label}
      value={unless.some((each) => isSame(each, matcher))}
      onChange={(isOn) => swap(matcher, isOn ? matcher : undefined)}
    />
  );

  const quiet = 'quiet' in owner.view ? owner.view.quiet : undefined;
  const isStoppedBySwitch = quiet && unless.some((matcher) => !quiet.unless.some((each) => isSame(each, matcher)));
  return (
    <>
      {hours?.from !== undefined && (
        <div class="fields">
          <TextField label="Quiet from" type="time" value={hours.from} onChange={(from) => setHours({ from })} />
          <TextField label="Until" type="time" value={hours.to ?? ''} onChange={(to) => setHours({ to })} />
        </div>
      )}
      <fieldset class="ticks">
        <legend>Who may still ring?</legend>
        {[...choices, ...CALLERS].map(([label, matcher]) => tick(label, matcher))}
        {chosen && tick(owner.local(inWords(chosen.numbers ?? [], 'and')), chosen)}
        <ContactPicker
          path={owner.path}
          onPick={(numbers) => swap(chosen, { numbers: [...new Set([...(chosen?.numbers ?? []), ...numbers])] })}
        />
        {!groups.some(isFamily) && (
          <p class="note">To tick your family as one, give them the group “Family” under People.</p>
        )}
        {isStoppedBySwitch && (
          <p class="note">
            If you also turn on the quiet switch, these callers get what it is set to:{' '}
            {quoted(STRATEGY_LABELS.get(quiet.strategy) ?? '')}. To let them ring then too, add the rule “Always ring
            for someone”.
          </p>
        )}
      </fieldset>
    </>
  );
}
