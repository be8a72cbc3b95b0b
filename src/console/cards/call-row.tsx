import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Owner } from '../api/owner.js';
import { showTime } from '../model/time.js';
import type { Decision } from '../model/types.js';
import { ApiDetails, Button } from '../ui/controls.js';
import { useLoad } from '../ui/hooks.js';
import { describeCaller, describePastOutcome, describeReason, describeWhy, ENDINGS } from '../words/calls.js';
import { CallerButtons } from './caller-buttons.js';
import { ContactForm } from './contact-form.js';

interface Props {
  owner: Owner;
  call: Decision;
  /** Gives what the call would get now. */
  tryAgain(call: Decision): Promise<Decision>;
}

export function CallRow({ owner, call, tryAgain }: Props): VNode {
  const [isAdding, setAdding] = useState(false);
  // What can be done about a caller depends on today's rules and contacts, and not on those that the call met.
  const now = useLoad(() => tryAgain(call), [tryAgain]).value;
  const caller = now?.caller.contact ? now.caller : call.caller;
  // A label such as WIRELESS CALLER is nobody's number.
  const number = /[\d@]/.test(call.caller.number ?? '') ? call.caller.number : null;

  return (
    <li class="item">
      <div class="row spread">
        <bdi class="name">{owner.local(describeCaller(caller))}</bdi>
        <time class="note" dateTime={call.at}>
          {showTime(call.at, owner.zone)}
        </time>
      </div>
      <p>
        {call.disposition === 'failed-screening' ? (
          <strong class="outcome">Did not ring</strong>
        ) : (
          <strong class={`outcome ${call.alert ?? call.action}`}>
            {owner.local(describePastOutcome(call.announcement))}
          </strong>
        )}{' '}
        <span class="note">{describeReason(call)}</span>{' '}
        {call.disposition && <strong class={`ending ${call.disposition}`}>{ENDINGS[call.disposition]}.</strong>}
      </p>
      <div class="row actions">
        {now && <CallerButtons owner={owner} call={call} now={now} number={number} />}
        {now && number && !now.caller.contact && (
          <Button label="Add to contacts" of={owner.local(number)} look="link" onClick={() => setAdding(true)} />
        )}
        <ApiDetails value={call} words={describeWhy(call)} />
      </div>
      {number && isAdding && (
        <ContactForm
          title={`Contact for ${owner.local(number)}`}
          owner={owner}
          start={{ name: caller.name, numbers: [number], groups: [] }}
          onClose={() => setAdding(false)}
        />
      )}
    </li>
  );
}
