import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { QUIET } from '../../core/input/quiet-names.js';
import { checkBlock } from '../api/callers.js';
import { changeRules } from '../api/changes.js';
import type { Owner } from '../api/owner.js';
import { isBlocked, mayFit, withBlocked, withException, withUnblocked } from '../model/blocking.js';
import { isSwitchedOn } from '../model/rules.js';
import { showTime } from '../model/time.js';
import type { Decision, Rule } from '../model/types.js';
import { ApiDetails, Button, ErrorLine } from '../ui/controls.js';
import { useAction } from '../ui/hooks.js';
import { describeCaller, describePastOutcome, describeWhy, ENDINGS } from '../words/calls.js';
import { mention } from '../words/rules.js';
import { ContactForm } from './contact-form.js';

interface Props {
  owner: Owner;
  call: Decision;
}

export function CallRow({ owner, call }: Props): VNode {
  const [isAdding, setAdding] = useState(false);
  const { name, contact } = call.caller;
  // A label such as WIRELESS CALLER is nobody's number.
  const number = /[\d@]/.test(call.caller.number ?? '') ? call.caller.number : null;

  return (
    <li class="item">
      <div class="row spread">
        <bdi class="name">{owner.local(describeCaller(call.caller))}</bdi>
        <time class="note" dateTime={call.at}>
          {showTime(call.at, owner.zone)}
        </time>
      </div>
      <p>
        <strong class={`outcome ${call.alert ?? call.action}`}>
          {owner.local(describePastOutcome(call.announcement))}
        </strong>{' '}
        {call.disposition && <strong class={`ending ${call.disposition}`}>{ENDINGS[call.disposition]}. </strong>}
        <span class="note">{describeWhy(call)}</span>
      </p>
      <div class="row actions">
        <BlockButton owner={owner} call={call} number={number} />
        {number && !contact && (
          <Button label="Add to contacts" of={number} look="link" onClick={() => setAdding(true)} />
        )}
        <ApiDetails value={call} />
      </div>
      {number && isAdding && (
        <ContactForm
          title={`Contact for ${number}`}
          owner={owner}
          start={{ name, numbers: [number], groups: [] }}
          onClose={() => setAdding(false)}
        />
      )}
    </li>
  );
}

/** Blocks or unblocks the caller, or says where they can be unblocked. */
function BlockButton({ owner, call, number }: Props & { number: string | null }): VNode | null {
  const { run, error } = useAction();
  const rules = owner.view.strategies;
  const blocker = call.action === 'reject' ? call.trace.find(({ outcome }) => outcome === 'answered') : undefined;
  const rulesOfBlocker = blocker?.policy ? owner.policies.find(({ id }) => id === blocker.policy)?.strategies : rules;
  const rule = rulesOfBlocker?.find(({ name }) => name === blocker?.name);
  // An exception to the quiet switch would let the caller ring through every later quiet too.
  const stillBlocks = rule && rule.name !== QUIET && isSwitchedOn(rule) && mayFit(rule, number) ? rule : undefined;

  function button(of: string, wantsBlock: boolean, next: readonly Rule[]): VNode {
    const check = (): Promise<string> =>
      checkBlock(owner, of, wantsBlock).catch(() => 'Saved. Try a call to see what it gets');
    const press = (): Promise<void> => run(() => changeRules(owner, check, next));
    return (
      <>
        <Button label={wantsBlock ? 'Block' : 'Unblock'} of={of} look="link" onClick={press} />
        <ErrorLine error={error} />
      </>
    );
  }

  if (number && isBlocked(rules, number)) return button(number, false, withUnblocked(rules, number));
  if (!stillBlocks) return number ? button(number, true, withBlocked(rules, number)) : null;
  if (number && !blocker?.policy) return button(number, false, withException(rules, stillBlocks, number));
  const who = blocker?.policy ? 'an admin has to change' : 'edit';
  return <span class="note">{`To unblock, ${who} ${mention(stillBlocks.name, blocker?.policy)}.`}</span>;
}
