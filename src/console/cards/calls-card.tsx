import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { changeRules } from '../api/changes.js';
import { getList } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import { isBlocked, withBlocked, withUnblocked } from '../model/blocking.js';
import { showTime } from '../model/time.js';
import type { Decision } from '../model/types.js';
import { ApiDetails, Button, Card, ErrorLine } from '../ui/controls.js';
import { useAction, useLoad } from '../ui/hooks.js';
import { describeCaller, describePastOutcome, describeWhy } from '../words/calls.js';
import { ContactForm } from './contact-form.js';

const FIRST_SHOWN = 5;
const MORE_SHOWN = 20;

/** `arrived` holds the calls that came as events, newest first. The history may not have them yet. */
export function CallsCard({ owner, arrived }: { owner: Owner; arrived: Decision[] }): VNode {
  const [count, setCount] = useState(FIRST_SHOWN);
  const history = useLoad(() => getList<Decision>(`${owner.path}/calls`, count), [owner.view, count]);
  const byId = new Map([...arrived, ...(history.value?.items ?? [])].map((call) => [call.id, call]));
  const calls = [...byId.values()].sort((a, b) => Date.parse(b.at) - Date.parse(a.at));
  const hasMore = history.value?.hasMore || calls.length > count;

  return (
    <Card title="Recent calls">
      <ol id="calls">
        {calls.slice(0, count).map((call) => (
          <Call key={call.id} owner={owner} call={call} />
        ))}
      </ol>
      {history.value && calls.length === 0 && (
        <p class="note">No calls yet. They show up here once your phone system is connected.</p>
      )}
      {hasMore && <Button label="Show earlier calls" look="link" onClick={() => setCount(count + MORE_SHOWN)} />}
      <ErrorLine error={history.error} />
    </Card>
  );
}

function Call({ owner, call }: { owner: Owner; call: Decision }): VNode {
  const { run, error } = useAction();
  const [isAdding, setAdding] = useState(false);
  const { name, contact } = call.caller;
  const rules = owner.view.strategies;
  // A label such as WIRELESS CALLER is nobody's number.
  const number = /[\d@]/.test(call.caller.number ?? '') ? call.caller.number : null;

  function blockButton(of: string): VNode {
    const block = (): Promise<void> => changeRules(owner, `Blocked ${of}`, withBlocked(rules, of));
    const unblock = (): Promise<void> => changeRules(owner, `Unblocked ${of}`, withUnblocked(rules, of));
    const isListed = isBlocked(rules, of);
    return (
      <Button
        label={isListed ? 'Unblock' : 'Block'}
        of={of}
        look="link"
        onClick={() => run(isListed ? unblock : block)}
      />
    );
  }

  return (
    <li class="item">
      <div class="row spread">
        <bdi class="name">{describeCaller(call.caller)}</bdi>
        <time class="note" dateTime={call.at}>
          {showTime(call.at, owner.zone)}
        </time>
      </div>
      <p>
        <strong class={`outcome ${call.alert ?? call.action}`}>{describePastOutcome(call.announcement)}</strong>{' '}
        <span class="note">{describeWhy(call)}</span>
      </p>
      <div class="row actions">
        {number && blockButton(number)}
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
      <ErrorLine error={error} />
    </li>
  );
}
