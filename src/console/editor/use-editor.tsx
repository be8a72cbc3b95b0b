import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { isSame } from '../../core/input/json.js';
import type { Owner } from '../api/owner.js';
import type { Job } from '../model/jobs.js';
import type { Rule } from '../model/types.js';
import { mention } from '../words/rules.js';
import { type Editing, RuleEditor } from './rule-editor.js';

export interface Editor {
  /** Opens the editor on a stored rule, or on a new one if none has its name. */
  open(rule: Rule, job?: Job): void;
  /** The name under which the open rule is stored. Undefined for a new rule. */
  storedName: string | undefined;
  form: VNode | undefined;
}

/** A page has one editor. Its draft is kept here, so that it outlives any change of the list around it. */
export function useEditor(owner: Owner): Editor {
  const [editing, setEditing] = useState<Editing>();
  const [timesOpened, setTimesOpened] = useState(0);

  function open(rule: Rule, job?: Job): void {
    if (editing && !isSame(editing.draft, editing.first))
      throw new Error('Save or cancel the rule that you are editing first.');
    const rules = owner.view.strategies;
    const index = rules.findIndex(({ name }) => name === rule.name);
    const draft = { rule, index: index < 0 ? rules.length : index };
    const title = job?.title ?? `Edit ${mention(rule.name)}`;
    setEditing({ title, asks: job?.asks, stored: rules[index], first: draft, draft });
    setTimesOpened(timesOpened + 1);
  }

  const form = editing && (
    <RuleEditor
      key={timesOpened}
      owner={owner}
      editing={editing}
      onChange={setEditing}
      onClose={() => setEditing(undefined)}
    />
  );
  return { open, storedName: editing?.stored?.name, form };
}
