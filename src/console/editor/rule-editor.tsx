// Edits one rule. The draft is the rule itself, and every field of it is on the form, so nothing is hidden and kept.

import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { isSame } from '../../core/input/json.js';
import { QUIET } from '../../core/input/quiet-names.js';
import { changeRules } from '../api/changes.js';
import type { Owner } from '../api/owner.js';
import { QUESTIONS, type Question } from '../model/jobs.js';
import { type Draft, inOrder, withDraft } from '../model/order.js';
import { sendsAway, withoutRule } from '../model/rules.js';
import type { CalendarView, Rule, Window } from '../model/types.js';
import { Form } from '../ui/controls.js';
import { TextField } from '../ui/fields.js';
import { useEscape } from '../ui/hooks.js';
import { findGap } from '../words/gaps.js';
import { mention } from '../words/rules.js';
import { CalendarForm, type Purpose } from './calendar-form.js';
import { NightSection } from './night-section.js';
import { Review } from './review.js';
import { MayRingAnyway, OrderSection, PauseSection, WhatSection, WhenSection, WhoSection } from './sections.js';

export interface Editing {
  title: string;
  /** The questions that a job opens with. Undefined shows them all. */
  asks?: Question[];
  /** The rule as it was stored when the editor opened. Undefined for a new one. */
  stored?: Rule;
  /** The draft as the editor opened with it. */
  first: Draft;
  draft: Draft;
}

interface Props {
  owner: Owner;
  editing: Editing;
  onChange(editing: Editing): void;
  onClose(): void;
}

export function RuleEditor({ owner: latest, editing, onChange, onClose }: Props): VNode {
  // Our own save comes back as an event before the editor closes, and must not look like someone else's change.
  const [savingTo, setSavingTo] = useState<Owner>();
  const owner = savingTo ?? latest;
  const { title, asks, stored, first, draft } = editing;
  const { rule } = draft;
  const current = owner.view.strategies;
  const others = withoutRule(current, stored?.name);
  // Other rules may come and go while the editor is open. A rule that was not moved stays where it now is.
  const placeNow = stored ? current.findIndex(({ name }) => name === stored.name) : others.length;
  const placed = draft.index === first.index && placeNow >= 0 ? { rule, index: placeNow } : draft;
  const rules = withDraft(others, placed);
  const isSwitch = first.rule.name === QUIET;
  const obstacle = findObstacle(owner, editing, others);

  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    box.current?.scrollIntoView();
  }, []);

  useEscape(box, onClose);

  const setDraft = (next: Draft): void => onChange({ ...editing, draft: next });
  const edit = (fields: Partial<Rule>): void => setDraft({ ...draft, rule: { ...rule, ...fields } });
  const section = { owner, rule, isSwitch, edit, all: inOrder(rules, owner.policies) };

  async function save(): Promise<void> {
    if (obstacle) throw new Error(obstacle);
    setSavingTo(owner);
    await changeRules(owner, `Saved ${mention(rule.name)}`, rules).finally(() => setSavingTo(undefined));
    onClose();
  }

  function follow({ name }: CalendarView): void {
    const filled = (windows?: Window[]): Window[] | undefined =>
      windows?.map((each) => (needsCalendar(each) ? { calendar: name } : each));
    edit({ during: filled(rule.during), outside: filled(rule.outside) });
  }

  const questions: Record<Question, VNode | false> = {
    what: <WhatSection key="what" {...section} first={first.rule} />,
    who: <WhoSection key="who" {...section} />,
    when: !isSwitch && <WhenSection key="when" {...section} />,
    night: <NightSection key="night" {...section} />,
  };
  const otherFields = (
    <>
      {!isSwitch && <TextField label="Name" value={rule.name} onChange={(name) => edit({ name })} />}
      {QUESTIONS.filter((question) => !asks?.includes(question)).map((question) => questions[question])}
      <PauseSection {...section} />
      <OrderSection {...section} draft={placed} others={others} onMove={setDraft} />
    </>
  );

  return (
    <div ref={box} class="editor">
      <h3>{title}</h3>
      {windowsOf(rule).some(needsCalendar) && (
        <div class="opened">
          <h4>First, add your calendar</h4>
          <CalendarForm title="A calendar for this rule" owner={owner} purpose={purposeOf(rule)} onAdded={follow} />
        </div>
      )}
      <Form name="Rule" submit="Save" onSubmit={save} onCancel={onClose}>
        {asks ? (
          <>
            {asks.map((question) => questions[question])}
            <MayRingAnyway {...section} />
            <details class="more">
              <summary>More settings</summary>
              {otherFields}
            </details>
          </>
        ) : (
          otherFields
        )}
        <Review owner={owner} rule={rule} rules={rules} obstacle={obstacle} />
      </Form>
    </div>
  );
}

const windowsOf = ({ during = [], outside = [] }: Rule): Window[] => [...during, ...outside];
const needsCalendar = ({ calendar }: Window): boolean => calendar === '';

function purposeOf(rule: Rule): Purpose {
  if (rule.strategy === 'ringtone') return 'rota';
  return sendsAway(rule) ? 'holidays' : 'meetings';
}

function findObstacle(
  { view, strategies }: Owner,
  { stored, first, draft: { rule } }: Editing,
  others: Rule[],
): string | undefined {
  // The switch has no rule until it is first used, which may happen while its editor is open.
  const name = first.rule.name === QUIET ? QUIET : stored?.name;
  const storedNow = view.strategies.find((each) => each.name === name);
  if (!isSame(storedNow, stored))
    return 'This rule has been changed or removed meanwhile. Cancel, and look at it again.';
  if (rule.name === QUIET && first.rule.name !== QUIET)
    return 'The name “quiet” belongs to the quiet switch. Choose another.';
  if (windowsOf(rule).length > 0 && !view.timeZone) return 'Times need a time zone. Choose one under Settings first.';
  return findGap(
    rule,
    others,
    strategies.find((each) => each.name === rule.strategy),
  );
}
