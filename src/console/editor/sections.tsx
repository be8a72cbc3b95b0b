// The questions that the editor asks about a rule: what, who, when, and in which place.

import type { VNode } from 'preact';
import { SWITCH_STRATEGIES } from '../../core/input/quiet-names.js';
import { SILENT_PRIORITY } from '../../core/rules/order.js';
import type { Owner } from '../api/owner.js';
import { type Draft, moved, type Placed, priorityAboveQuiet, ringsThroughQuiet } from '../model/order.js';
import { silences, usualPriority } from '../model/rules.js';
import type { Matcher, Rule, Window } from '../model/types.js';
import { Button } from '../ui/controls.js';
import { Checkbox, InstantField, NumberField, SelectField } from '../ui/fields.js';
import { mention } from '../words/rules.js';
import { STRATEGY_LABELS } from '../words/strategies.js';
import { ListEditor } from './list-editor.js';
import { MatcherFields } from './matcher-fields.js';
import { OptionFields } from './option-fields.js';
import { BLANK_WINDOW, WindowFields } from './window-fields.js';

export interface SectionProps {
  owner: Owner;
  rule: Rule;
  /** The rule is the quiet switch, which is for everyone and has no times. */
  isSwitch: boolean;
  /** All the rules from the top down, with this one among them. */
  all: Placed[];
  edit(fields: Partial<Rule>): void;
}

/** `first` is the rule as the editor opened with it. */
export function WhatSection({ owner, rule, isSwitch, all, edit, first }: SectionProps & { first: Rule }): VNode {
  const offered = isSwitch ? SWITCH_STRATEGIES : [...owner.strategies.map(({ name }) => name), first.strategy];
  const choices = [...new Set(offered)].map((name) => [name, STRATEGY_LABELS.get(name) ?? name] as const);
  const chosen = owner.strategies.find(({ name }) => name === rule.strategy);
  const description = chosen?.description ?? 'This is no longer installed, so calls skip the rule.';

  function choose(strategy: string): void {
    // A priority that the user has chosen stays. Going back to the first strategy brings back its options.
    const hasUsualPriority = rule.priority === usualPriority(rule, owner.strategies);
    const priority = hasUsualPriority ? usualPriority({ ...rule, strategy }, owner.strategies) : rule.priority;
    edit({ strategy, priority, options: strategy === first.strategy ? first.options : {} });
  }

  return (
    <fieldset>
      <legend>What happens</legend>
      <SelectField
        label="The phone should"
        hint={STRATEGY_LABELS.has(rule.strategy) ? undefined : description}
        choices={choices}
        value={rule.strategy}
        onChange={choose}
      />
      <OptionFields
        key={rule.strategy}
        rule={rule}
        schema={chosen?.options}
        onChange={(options) => edit({ options })}
      />
      {rule.strategy === 'ringtone' && (
        <Checkbox
          label="Ring even when the phone is quiet"
          value={ringsThroughQuiet(rule, all)}
          onChange={(isOn) =>
            edit({ priority: isOn ? priorityAboveQuiet(all) : usualPriority(rule, owner.strategies) })
          }
        />
      )}
    </fieldset>
  );
}

/** For the jobs that keep the phone quiet. Voicemail takes silence's place among the rules, so "always ring" still wins. */
export function MayRingAnyway({ rule, edit }: SectionProps): VNode | null {
  if (!silences(rule)) return null;
  const chooseVoicemail = (): void =>
    edit({ strategy: 'voicemail', priority: Math.max(rule.priority, SILENT_PRIORITY) });
  return (
    <p class="note">
      Many phones ring anyway when they are asked to be silent or to vibrate.{' '}
      <Button label="Send these calls to voicemail instead" look="link" onClick={chooseVoicemail} />
      <br />
      The quiet switch and “Let it ring” then do not affect this rule.
    </p>
  );
}

const BLANK_MATCHER: Matcher = { numbers: [] };

export function WhoSection({ owner, rule, isSwitch, edit }: SectionProps): VNode {
  const fields = (matcher: Matcher, onChange: (next: Matcher) => void): VNode => (
    <MatcherFields path={owner.path} value={matcher} onChange={onChange} />
  );
  return (
    <fieldset>
      <legend>For whom</legend>
      {!isSwitch && (
        <SelectField
          label="Callers"
          choices={[
            ['all', 'Everyone'],
            ['some', 'Only some callers'],
          ]}
          value={rule.when ? 'some' : 'all'}
          onChange={(who) => edit({ when: who === 'some' ? [BLANK_MATCHER] : undefined })}
        />
      )}
      {rule.when && (
        <ListEditor
          noun="Kind of caller"
          add="Add another kind of caller"
          keepsOne
          blank={BLANK_MATCHER}
          items={rule.when}
          onChange={(when) => edit({ when })}
        >
          {fields}
        </ListEditor>
      )}
      <ListEditor
        noun="Exception"
        add="Add an exception"
        blank={BLANK_MATCHER}
        items={rule.unless}
        onChange={(unless) => edit({ unless })}
      >
        {fields}
      </ListEditor>
    </fieldset>
  );
}

export function WhenSection({ owner, rule, edit }: SectionProps): VNode {
  const fields = (window: Window, onChange: (next: Window) => void): VNode => (
    <WindowFields owner={owner} value={window} onChange={onChange} />
  );
  const usually = rule.outside ? 'At any time but those below' : 'At any time';
  return (
    <fieldset>
      <legend>When</legend>
      <SelectField
        label="Times"
        choices={[
          ['any', usually],
          ['some', 'Only at some times'],
        ]}
        value={rule.during ? 'some' : 'any'}
        onChange={(when) => edit({ during: when === 'some' ? [BLANK_WINDOW] : undefined })}
      />
      {rule.during && (
        <ListEditor
          noun="Time"
          add="Add another time"
          keepsOne
          blank={BLANK_WINDOW}
          items={rule.during}
          onChange={(during) => edit({ during })}
        >
          {fields}
        </ListEditor>
      )}
      <ListEditor
        noun="Time off"
        add="Add a time when this rule is off"
        blank={BLANK_WINDOW}
        items={rule.outside}
        onChange={(outside) => edit({ outside })}
      >
        {fields}
      </ListEditor>
    </fieldset>
  );
}

export function PauseSection({ owner: { zone }, rule, isSwitch, edit }: SectionProps): VNode {
  return (
    <fieldset>
      <legend>Pause or end it</legend>
      <div class="fields wide">
        <InstantField
          label="Paused until"
          zone={zone}
          value={rule.snoozedUntil}
          onChange={(snoozedUntil) => edit({ snoozedUntil })}
        />
        <InstantField
          label={isSwitch ? 'Quiet ends' : 'Ends for good'}
          zone={zone}
          value={rule.until}
          onChange={(until) => edit({ until })}
        />
      </div>
      {!isSwitch && <Checkbox label="Switched on" value={rule.enabled} onChange={(enabled) => edit({ enabled })} />}
    </fieldset>
  );
}

interface OrderProps extends SectionProps {
  draft: Draft;
  /** The owner's other rules. */
  others: Rule[];
  onMove(draft: Draft): void;
}

export function OrderSection({ owner, rule, all, edit, draft, others, onMove }: OrderProps): VNode {
  const position = all.findIndex((each) => each.rule === rule);
  const nameOf = (placed: Placed): string => mention(placed.rule.name, placed.policy?.id);
  const [above, below] = [all[position - 1], all[position + 1]];
  const places = [above ? `below ${nameOf(above)}` : 'at the top', below && `above ${nameOf(below)}`];
  const move = (step: -1 | 1): void => onMove(moved(draft, step, others, owner.policies));
  return (
    <fieldset>
      <legend>Its place</legend>
      <p aria-live="polite">It is {places.filter(Boolean).join(', and ')}. Higher rules win.</p>
      <div class="fields">
        <Button label="Move up" onClick={() => move(-1)} />
        <Button label="Move down" onClick={() => move(1)} />
        <NumberField
          label="Priority"
          value={Number.isNaN(rule.priority) ? undefined : rule.priority}
          onChange={(priority = Number.NaN) => edit({ priority })}
        />
      </div>
    </fieldset>
  );
}
