import type { ComponentChildren, VNode } from 'preact';
import { QUIET } from '../../core/input/quiet-names.js';
import { change, changeRules } from '../api/changes.js';
import type { Owner } from '../api/owner.js';
import { rulePath } from '../api/rule-requests.js';
import type { Placed } from '../model/order.js';
import { hasEnded, isPaused, isSwitchedOn, withoutRule } from '../model/rules.js';
import type { TraceStep } from '../model/types.js';
import { Button, ErrorLine, Switch } from '../ui/controls.js';
import { useAction } from '../ui/hooks.js';
import { RuleText } from '../ui/rule-text.js';
import { Warnings } from '../ui/warnings.js';
import { describeStep } from '../words/calls.js';
import { mention, titleOf } from '../words/rules.js';

interface Props {
  owner: Owner;
  placed: Placed;
  all: Placed[];
  /** What the rule did with the call that was tried. */
  step: TraceStep | undefined;
  onEdit(): void;
  /** The editor, if it is open on this rule. */
  children: ComponentChildren;
}

export function RuleRow({ owner, placed, all, step, onEdit, children }: Props): VNode {
  const { run, error } = useAction();
  const { rule, policy } = placed;
  const { name } = rule;
  const isInstalled = owner.strategies.some((each) => each.name === rule.strategy);
  const isOn = isSwitchedOn(rule);
  // The quiet switch is worked at the top of the page. A second switch here could disagree with that one.
  const hasSwitch = !policy && name !== QUIET;

  const patch = (done: string, body: object): Promise<void> =>
    change(owner, `${done} ${mention(name)}`, { method: 'PATCH', path: rulePath(owner.path, name), body });
  const toggle = (): Promise<void> =>
    patch(isOn ? 'Switched off' : 'Switched on', {
      enabled: !isOn,
      snoozedUntil: null,
      until: hasEnded(rule) ? null : undefined,
    });
  const pause = (): Promise<void> => patch('Paused', { enabled: false, minutes: 60 });
  const resume = (): Promise<void> => patch('Resumed', { snoozedUntil: null });
  const remove = (): Promise<void> =>
    changeRules(owner, `Removed ${mention(name)}`, withoutRule(owner.view.strategies, name));

  return (
    <li class={`rule ${step?.outcome ?? ''}`}>
      <div class="row spread">
        <bdi class="name">{titleOf(name)}</bdi>
        {hasSwitch && <Switch label={name} isOn={isOn} onClick={() => run(toggle)} />}
        {policy && <span class="badge">Policy: {policy.name ?? policy.id}</span>}
      </div>
      <RuleText placed={placed} all={all} owner={owner} />
      {!isInstalled && <p class="warning">Calls skip this rule, because what it uses is no longer installed.</p>}
      {step && <p class="step">For the call you tried, it {describeStep(step)}.</p>}
      {!policy && (
        <>
          <Warnings warnings={owner.warnings.filter((warning) => warning.rule === name)} />
          <div class="row actions">
            <Button label="Edit" of={name} look="link" onClick={() => run(onEdit)} />
            {hasSwitch && isOn && (
              <Button
                label={isPaused(rule) ? 'Resume' : 'Pause for an hour'}
                of={name}
                look="link"
                onClick={() => run(isPaused(rule) ? resume : pause)}
              />
            )}
            <Button label="Remove" of={name} look="link" onClick={() => run(remove)} />
          </div>
        </>
      )}
      <ErrorLine error={error} />
      {children}
    </li>
  );
}
