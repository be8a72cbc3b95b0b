import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { changeSettings } from '../api/changes.js';
import { getList } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import type { PhoneView, PolicyView } from '../model/types.js';
import { Card, ErrorLine, Form } from '../ui/controls.js';
import { Checkbox } from '../ui/fields.js';
import { useLoad } from '../ui/hooks.js';
import { nameWithId } from '../words/lists.js';

/** Where an admin chooses the policies that a phone follows. */
export function PoliciesCard({ owner }: { owner: Owner<PhoneView> }): VNode {
  const list = useLoad(() => getList<PolicyView>('/v1/policies', Infinity), [owner.view]);
  // Only the boxes that were clicked are kept, so that saving does not undo a change made elsewhere.
  const [clicked, setClicked] = useState(new Map<string, boolean>());
  const stored = owner.view.policies;
  // The order of policies matters, so those that stay keep it.
  const chosen = [...new Set([...stored, ...clicked.keys()])].filter((id) => clicked.get(id) ?? true);

  async function save(): Promise<void> {
    await changeSettings(owner, 'Saved the choice of policies', { policies: chosen });
    setClicked(new Map());
  }

  const policies = list.value?.items ?? [];
  return (
    <Card title="Policies" note="Rules that several phones share">
      {list.value && policies.length === 0 && (
        <p class="note">There are none yet. Make one with “New policy” at the top.</p>
      )}
      {policies.length > 0 && (
        <Form name="Choose policies" submit="Save" onSubmit={save}>
          {policies.map((policy) => (
            <Checkbox
              key={policy.id}
              label={nameWithId(policy)}
              value={chosen.includes(policy.id)}
              onChange={(isOn) => setClicked(new Map(clicked).set(policy.id, isOn))}
            />
          ))}
        </Form>
      )}
      <ErrorLine error={list.error} />
    </Card>
  );
}
