// Blocks a caller, unblocks them, or lets them past screening. Where no button can, it says which rule to change.
import type { VNode } from 'preact';
import { QUIET } from '../../core/input/quiet-names.js';
import { type Aim, checkAim } from '../api/callers.js';
import { changeRules } from '../api/changes.js';
import type { Owner } from '../api/owner.js';
import { blocksCallers, isBlocked, mayFit, withBlocked, withException, withUnblocked } from '../model/blocking.js';
import { inOrder, type Placed } from '../model/order.js';
import { isSwitchedOn, screens } from '../model/rules.js';
import type { Decision, Rule, TraceStep } from '../model/types.js';
import { Button, ErrorLine } from '../ui/controls.js';
import { useAction } from '../ui/hooks.js';
import { mentionAll } from '../words/rules.js';

interface Props {
  owner: Owner;
  call: Decision;
  /** What the same call would get now. */
  now: Decision;
  number: string | null;
}

// A rule that is not reached would act as soon as the one above it no longer did, so it counts too.
const rejects = ({ outcome }: TraceStep, rule: Rule): boolean =>
  rule.strategy === 'reject' && (outcome === 'answered' || (outcome === 'not-reached' && blocksCallers(rule)));
const mayScreen = (step: TraceStep, rule: Rule): boolean =>
  screens(step) || (rule.strategy === 'screening' && step.outcome === 'not-reached');

export function CallerButtons({ owner, call, now, number }: Props): VNode {
  const { run, error } = useAction();
  const rules = owner.view.strategies;
  const all = inOrder(rules, owner.policies);

  /** The rules that do something to this caller now, and those that did and are only outside their hours. */
  function rulesThat(does: (step: TraceStep, rule: Rule) => boolean): Placed[] {
    return all.filter(({ rule, policy }) => {
      const isStepOfRule = (step: TraceStep): boolean =>
        step.name === rule.name && step.policy === (policy?.id ?? null);
      const [then, today] = [call.trace.find(isStepOfRule), now.trace.find(isStepOfRule)];
      // An exception to the quiet switch would let the caller ring through every later quiet too.
      if (rule.name === QUIET || !today) return false;
      const isOnlyResting = today.reason === 'off-schedule' || today.reason === 'snoozed';
      return (
        does(today, rule) || (isOnlyResting && then && does(then, rule) && isSwitchedOn(rule) && mayFit(rule, number))
      );
    });
  }

  function button(label: string, from: string, aim: Aim, next: readonly Rule[]): VNode {
    const check = (): Promise<string> =>
      checkAim(owner, from, aim).catch(() => 'Saved. Try a call to see what it gets');
    const press = (): Promise<void> => run(() => changeRules(owner, check, next));
    return <Button label={label} of={owner.local(from)} look="link" onClick={press} />;
  }

  function whereTo(act: string, obstacles: Placed[]): VNode {
    const who = obstacles.some(({ policy }) => policy) ? 'an admin has to change' : 'edit';
    return <span class="note">{`To ${act}, ${who} ${mentionAll(obstacles)}.`}</span>;
  }

  function blocking(): VNode | null {
    const blockers = rulesThat(rejects);
    const own = blockers.filter(({ policy }) => !policy).map(({ rule }) => rule);
    if (number && (isBlocked(rules, number) || own.length > 0)) {
      const aim: Aim = { done: `Unblocked ${number}`, isMet: ({ action }) => action !== 'reject' };
      return button('Unblock', number, aim, withUnblocked(rules, number, own));
    }
    if (blockers.length > 0) return whereTo('unblock', blockers);
    if (!number) return null;
    const aim: Aim = { done: `Blocked ${number}`, isMet: ({ action }) => action === 'reject' };
    return button('Block', number, aim, withBlocked(rules, [number]));
  }

  function screening(): VNode | null {
    const obstacles = rulesThat(mayScreen);
    if (!call.screening || !number || obstacles.length === 0 || isBlocked(rules, number)) return null;
    const own = obstacles.filter(({ policy }) => !policy).map(({ rule }) => rule);
    if (own.length === 0) return whereTo('let them through', obstacles);
    const isMet: Aim['isMet'] = ({ announcement }) => !announcement.includes('with screening');
    return button(
      'Let through',
      number,
      { done: `${number} is no longer screened. Your other rules, such as a quiet night, still apply`, isMet },
      withException(rules, own, number),
    );
  }

  return (
    <>
      {blocking()}
      {screening()}
      <ErrorLine error={error} />
    </>
  );
}
