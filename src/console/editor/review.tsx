// What a rule will do, shown before it is saved: as a sentence, with its warnings, and against the recent calls.
import type { VNode } from 'preact';
import { dryRun } from '../api/changes.js';
import type { Owner } from '../api/owner.js';
import { requestFor } from '../api/rule-requests.js';
import { inOrder, ringsThroughQuiet } from '../model/order.js';
import { isSwitchedOn, isUnconditional, sendsAway } from '../model/rules.js';
import { showTime } from '../model/time.js';
import type { DryRun, Impact, Rule } from '../model/types.js';
import { ApiDetails } from '../ui/controls.js';
import { useLoad } from '../ui/hooks.js';
import { Warnings } from '../ui/warnings.js';
import { describeCaller, describePastOutcome } from '../words/calls.js';
import { counted } from '../words/lists.js';
import { describeRule } from '../words/rules.js';

const TYPING_PAUSE_MILLISECONDS = 300;

interface Props {
  owner: Owner;
  rule: Rule;
  /** The owner's rules as they would be saved, with this one among them. */
  rules: Rule[];
  /** Why the rule cannot be saved yet. */
  obstacle: string | undefined;
}

export function Review({ owner, rule, rules, obstacle }: Props): VNode {
  const request = requestFor(owner.path, owner.view.strategies, rules);
  const trial = useLoad(
    async () => (obstacle ? undefined : dryRun(request)),
    [JSON.stringify(request), obstacle, owner.warnings],
    TYPING_PAUSE_MILLISECONDS,
  );
  // The result for an earlier draft must not pass for this one's.
  const result = trial.isLoading ? undefined : trial.value;

  // The service's copy of the rule shows how it has read the numbers.
  const shown = result?.strategies.find(({ name }) => name === rule.name) ?? rule;
  const all = inOrder(result?.strategies ?? rules, owner.policies);
  const isDrastic = sendsAway(rule) || ringsThroughQuiet(shown, all);
  const needsCare = isDrastic && isUnconditional(rule) && isSwitchedOn(rule);
  const problem = obstacle ?? trial.error;

  return (
    <div class="review">
      <h4>Before you save</h4>
      <div aria-live="polite">
        <p class="sentence">{describeRule({ rule: shown }, all, owner.zone)}</p>
        {needsCare && (
          <p class="warning">
            <strong>Take care:</strong> this is for every caller, day and night.
          </p>
        )}
        {problem && <p class="warning">{problem}</p>}
        {result && <Findings owner={owner} name={rule.name} result={result} />}
      </div>
      {!problem && !result && <p class="note">Checking…</p>}
      <ApiDetails value={shown} />
    </div>
  );
}

function Findings({ owner, name, result }: { owner: Owner; name: string; result: DryRun }): VNode {
  // A warning about another rule belongs here only if this change causes it.
  const warnings = result.warnings.filter(
    ({ rule, kind }) => rule === name || !owner.warnings.some((old) => old.rule === rule && old.kind === kind),
  );
  return (
    <>
      <Warnings warnings={warnings} />
      {result.impact && <ChangedCalls impact={result.impact} zone={owner.zone} />}
    </>
  );
}

const CALLS_SHOWN = 5;

function ChangedCalls({ impact: { calls, changed, changes }, zone }: { impact: Impact; zone: string }): VNode {
  if (calls === 0) return <p class="note">There are no recent calls to try it on.</p>;
  if (changed === 0) return <p class="note">No recent call would have gone differently.</p>;
  const items = changes.map(({ id, at, caller, before, after }) => (
    <li key={id}>
      <bdi>{describeCaller(caller)}</bdi>, {showTime(at, zone)}: {describePastOutcome(before)} →{' '}
      <strong>{describePastOutcome(after)}</strong>
    </li>
  ));
  return (
    <div class="impact">
      <p>
        {changed} of {counted(calls, 'recent call')} would have gone differently:
      </p>
      <ul>{items.slice(0, CALLS_SHOWN)}</ul>
      {items.length > CALLS_SHOWN && (
        <details>
          <summary>Show {items.length - CALLS_SHOWN} more</summary>
          <ul>{items.slice(CALLS_SHOWN)}</ul>
        </details>
      )}
    </div>
  );
}
