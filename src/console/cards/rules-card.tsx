import type { VNode } from 'preact';
import type { Owner } from '../api/owner.js';
import type { Editor } from '../editor/use-editor.js';
import { JOBS, type Job } from '../model/jobs.js';
import { inOrder, type Placed } from '../model/order.js';
import { freeName, newRule, usualPriority } from '../model/rules.js';
import type { Decision, TraceStep } from '../model/types.js';
import { Card, ErrorLine } from '../ui/controls.js';
import { useAction } from '../ui/hooks.js';
import { RuleRow } from './rule-row.js';

interface Props {
  owner: Owner;
  editor: Editor;
  /** A call that was tried. Each rule says what it did with it. */
  tried?: Decision;
}

export function RulesCard({ owner, editor, tried }: Props): VNode {
  const { run, error } = useAction();
  const rules = owner.view.strategies;
  const all = inOrder(rules, owner.policies);
  const isBeingEdited = ({ rule, policy }: Placed): boolean => !policy && rule.name === editor.storedName;
  const stepOf = ({ rule, policy }: Placed): TraceStep | undefined =>
    tried?.trace.find((step) => step.name === rule.name && step.policy === (policy?.id ?? null));

  function begin(job: Job): void {
    const start = job.start(
      all,
      owner.calendars.map(({ name }) => name),
    );
    const rule = newRule({ priority: 0, ...start, name: freeName(start.name, rules) });
    editor.open({ ...rule, priority: start.priority ?? usualPriority(rule, owner.strategies) }, job);
  }

  return (
    <Card title="Rules" note={all.length > 1 ? 'Higher rules win' : undefined}>
      <ol id="rules">
        {all.map((placed) => (
          <RuleRow
            key={`${placed.policy?.id ?? ''}/${placed.rule.name}`}
            owner={owner}
            placed={placed}
            all={all}
            step={stepOf(placed)}
            onEdit={() => editor.open(placed.rule)}
          >
            {isBeingEdited(placed) && editor.form}
          </RuleRow>
        ))}
      </ol>
      <p class="note">{all.length > 0 ? 'When no rule applies, the phone rings.' : 'There are no rules yet.'}</p>
      <h3>Add a rule</h3>
      <div class="jobs">
        {JOBS.map((job) => (
          <button key={job.title} type="button" onClick={() => run(() => begin(job))}>
            <strong>{job.title}</strong> <span class="note">{job.hint}</span>
          </button>
        ))}
      </div>
      <ErrorLine error={error} />
      {!all.some(isBeingEdited) && editor.form}
    </Card>
  );
}
