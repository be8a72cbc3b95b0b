import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Group, removeGroup } from '../api/contacts.js';
import type { Owner } from '../api/owner.js';
import { Button, Confirm } from '../ui/controls.js';
import { counted, quoted } from '../words/lists.js';

export function GroupsList({ owner, groups }: { owner: Owner; groups: Group[] }): VNode {
  const [asked, setAsked] = useState<Group>();

  async function remove({ name }: Group): Promise<void> {
    await removeGroup(owner, name);
    setAsked(undefined);
  }

  return (
    <>
      <ul id="groups">
        {groups.map((group) => (
          <li key={group.name} class="row spread">
            <span>
              <bdi>{group.name}</bdi> <span class="note">{counted(group.entries, 'member')}</span>
            </span>
            <Button label="Remove" of={`the group ${group.name}`} look="link" onClick={() => setAsked(group)} />
          </li>
        ))}
      </ul>
      {asked && (
        <Confirm
          key={asked.name}
          question={`Remove the group ${quoted(asked.name)}? Contacts stay, but numbers with no name and no other group are deleted. This cannot be undone.`}
          yes="Remove it"
          onYes={() => remove(asked)}
          onNo={() => setAsked(undefined)}
        />
      )}
    </>
  );
}
