// The address book in two cards: people, and apart from them the block lists.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { readGroupsAndLists } from '../api/block-lists.js';
import type { Owner } from '../api/owner.js';
import { Button, Card, ErrorLine } from '../ui/controls.js';
import { Checkbox } from '../ui/fields.js';
import { useLoad } from '../ui/hooks.js';
import { BlockListsCard } from './block-lists-card.js';
import { ContactForm } from './contact-form.js';
import { ContactList } from './contact-list.js';
import { GroupsList } from './groups-list.js';
import { ImportForm } from './import-form.js';

export function PeopleCards({ owner }: { owner: Owner }): VNode {
  const [isAdding, setAdding] = useState(false);
  const [showsNameless, setShowsNameless] = useState(false);
  const { value, error } = useLoad(() => readGroupsAndLists(owner), [owner.view]);
  const { groups = [], lists = [] } = value ?? {};

  return (
    <>
      <Card title="Contacts">
        <ContactList owner={owner} label="Search by name or number" filter={{ named: `${!showsNameless}` }} />
        <Checkbox label="Show numbers with no name instead" value={showsNameless} onChange={setShowsNameless} />
        {isAdding && (
          <ContactForm
            title="A new contact"
            owner={owner}
            start={{ name: null, numbers: [], groups: [] }}
            onClose={() => setAdding(false)}
          />
        )}
        <div class="row">
          <Button label="Add a contact" onClick={() => setAdding(true)} />
        </div>
        <ErrorLine error={error} />
        {groups.length > 0 && (
          <details>
            <summary>Groups</summary>
            <GroupsList owner={owner} groups={groups} />
          </details>
        )}
        <details>
          <summary>Import contacts</summary>
          <ImportForm owner={owner} groups={groups.map(({ name }) => name)} />
        </details>
      </Card>
      <BlockListsCard owner={owner} lists={lists} />
    </>
  );
}
