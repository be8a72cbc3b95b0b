// What a rule will do, shown before it is saved: its words, its warnings, and its effect on future and past calls.
import type { VNode } from 'preact';
import { dryRun } from '../api/changes.js';
import type { Owner } from '../api/owner.js';
import { requestFor } from '../api/rule-requests.js';
import { inOrder, ringsThroughQuiet } from '../model/order.js';
import { isAboutRule, isNotedAsQuiet, isSwitchedOn, isUnconditional, sendsAway } from '../model/rules.js';
import { showTime } from '../model/time.js';
import type { DryRun, Impact, Rule } from '../model/types.js';
import { ApiDetails } from '../ui/controls.js';
import { useLoad } from '../ui/hooks.js';
import { RuleText } from '../ui/rule-text.js';
import { Warnings } from '../ui/warnings.js';
import { describeCaller, describeOutcome, describePastOutcome } from '../words/calls.js';
import { counted } from '../words/lists.js';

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
        <RuleText placed={{ rule: shown }} all={all} owner={owner} />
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
  const otherNotes = result.notes?.filter((note) => isAboutRule(name, note) && !isNotedAsQuiet(name, [note])) ?? [];
  return (
    <>
      <Warnings warnings={warnings} />
      {isNotedAsQuiet(name, result.notes) && (
        <p class="warning">
          This rule counts as quiet mode, so turning quiet off switches it off for good. To keep it apart, give it
          times, or choose “Only some callers”.
        </p>
      )}
      {otherNotes.map((note) => (
        <p class="warning" key={note}>
          {note}
        </p>
      ))}
      {result.impact && <ChangedWeek impact={result.impact} owner={owner} />}
      {result.impact && <ChangedCalls impact={result.impact} owner={owner} />}
    </>
  );
}

interface ImpactProps {
  impact: Impact;
  owner: Owner;
}

function ChangedWeek({ impact: { ahead }, owner: { zone, local } }: ImpactProps): VNode {
  if (ahead.length === 0) return <p class="note">The week ahead stays the same for a caller whom no rule picks out.</p>;
  const items = ahead.map(({ start, end, before, after }) => (
    <li key={start}>
      {showTime(start, zone)} to {showTime(end, zone)}: {local(describeOutcome(before))} →{' '}
      <strong>{local(describeOutcome(after))}</strong>
      {before === after && ', in another way'}
    </li>
  ));
  return <Changes title="For a stranger, the week ahead changes:" items={items} shown={2} />;
}

function ChangedCalls({ impact: { calls, changed, changes }, owner: { zone, local } }: ImpactProps): VNode {
  if (calls === 0) return <p class="note">There are no recent calls to try it on.</p>;
  if (changed === 0) return <p class="note">No recent call would have gone differently.</p>;
  const items = changes.map(({ id, at, caller, before, after }) => (
    <li key={id}>
      <bdi>{local(describeCaller(caller))}</bdi>, {showTime(at, zone)}: {local(describePastOutcome(before))} →{' '}
      <strong>{local(describePastOutcome(after))}</strong>
      {before === after && ', in another way'}
    </li>
  ));
  return (
    <Changes
      title={`${changed} of ${counted(calls, 'recent call')} would have gone differently:`}
      items={items}
      shown={5}
    />
  );
}

function Changes({ title, items, shown }: { title: string; items: VNode[]; shown: number }): VNode {
  return (
    <div class="impact">
      <p>{title}</p>
      <ul>{items.slice(0, shown)}</ul>
      {items.length > shown && (
        <details>
          <summary>Show {items.length - shown} more</summary>
          <ul>{items.slice(shown)}</ul>
        </details>
      )}
    </div>
  );
}
