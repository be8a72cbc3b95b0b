import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Owner } from '../api/owner.js';
import type { Editor } from '../editor/use-editor.js';
import { JOBS, type Job } from '../model/jobs.js';
import { inOrder, type Placed } from '../model/order.js';
import { freeName, newRule, usualPriority } from '../model/rules.js';
import type { Decision, TraceStep } from '../model/types.js';
import { Button, Card, ErrorLine } from '../ui/controls.js';
import { useAction } from '../ui/hooks.js';
import { RuleRow } from './rule-row.js';
import { TryForm } from './try-form.js';

export function RulesCard({ owner, editor }: { owner: Owner; editor: Editor }): VNode {
  const { run, error } = useAction();
  const [opened, setOpened] = useState<'jobs' | 'trial'>();
  const buttons = useRef<HTMLDivElement>(null);
  const [trial, setTrial] = useState<Decision>();
  // A tried call is shown only while the rules that decided it still stand.
  const tried = opened === 'trial' && trial?.revision === owner.view.revision ? trial : undefined;
  const policyRevisions = owner.policies.map(({ revision }) => revision).join();
  useLayoutEffect(() => setTrial(undefined), [policyRevisions]);

  useLayoutEffect(() => {
    if (opened) buttons.current?.scrollIntoView();
  }, [opened]);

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
    // The editor hands the focus back to where it was, and the job's own button is about to go.
    buttons.current?.querySelector('button')?.focus();
    setOpened(undefined);
  }

  const opener = (label: string, part: typeof opened): VNode => (
    <Button label={label} isExpanded={opened === part} onClick={() => setOpened(opened === part ? undefined : part)} />
  );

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
      <div ref={buttons} class="row">
        {opener('Add a rule', 'jobs')}
        {owner.kind === 'phone' && opener('Try a call', 'trial')}
      </div>
      {opened === 'jobs' && (
        <div class="jobs">
          {JOBS.map((job) => (
            <button key={job.title} type="button" onClick={() => run(() => begin(job))}>
              <strong>{job.title}</strong> <span class="note">{job.hint}</span>
            </button>
          ))}
        </div>
      )}
      {opened === 'trial' && <TryForm owner={owner} tried={tried} onTried={setTrial} />}
      <ErrorLine error={error} />
      {!all.some(isBeingEdited) && editor.form}
    </Card>
  );
}
