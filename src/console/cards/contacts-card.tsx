import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { getList, type Reply } from '../api/client.js';
import { deleteContact, labelOf, readContact, readGroups } from '../api/contacts.js';
import type { Owner } from '../api/owner.js';
import type { Contact } from '../model/types.js';
import { Button, Card, ErrorLine } from '../ui/controls.js';
import { TextField } from '../ui/fields.js';
import { useAction, useLoad } from '../ui/hooks.js';
import { inWords } from '../words/lists.js';
import { ContactForm } from './contact-form.js';
import { GroupsList } from './groups-list.js';
import { ImportForm } from './import-form.js';

const FIRST_SHOWN = 5;
const MORE_SHOWN = 50;
const TYPING_PAUSE_MILLISECONDS = 200;

export function ContactsCard({ owner }: { owner: Owner }): VNode {
  const { run, error } = useAction();
  const [search, setSearch] = useState('');
  const [count, setCount] = useState(FIRST_SHOWN);
  // The form is outside the list, so that it stays open if its contact leaves the list.
  const [form, setForm] = useState<{ stored?: Reply<Contact> }>();
  const list = useLoad(
    () => getList<Contact>(`${owner.path}/contacts`, count, { q: search.trim() }),
    [owner.view, search, count],
    search ? TYPING_PAUSE_MILLISECONDS : 0,
  );
  const groups = useLoad(() => readGroups(owner.path), [owner.view]).value?.items ?? [];
  const edit = async ({ id }: Contact): Promise<void> => setForm({ stored: await readContact(owner, id) });

  return (
    <Card title="Contacts">
      <TextField label="Search by name or number" type="search" value={search} onChange={setSearch} />
      <ul id="contacts">
        {list.value?.items.map((contact) => (
          <li key={contact.id} class="item">
            <div class="row spread">
              <span>
                <bdi class="name">{contact.name ?? 'No name'}</bdi>
                {contact.groups.map((group) => (
                  <span key={group} class="badge">
                    {group}
                  </span>
                ))}
              </span>
              <span class="row actions">
                <Button label="Edit" of={labelOf(contact)} look="link" onClick={() => run(() => edit(contact))} />
                <Button
                  label="Delete"
                  of={labelOf(contact)}
                  look="link"
                  onClick={() => run(() => deleteContact(owner, contact))}
                />
              </span>
            </div>
            <p class="note">{owner.local(inWords(contact.numbers, 'and'))}</p>
          </li>
        ))}
      </ul>
      {list.value?.items.length === 0 && <p class="note">{search ? 'No contact matches.' : 'No contacts yet.'}</p>}
      {list.value?.hasMore && (
        <Button label="Show more contacts" look="link" onClick={() => setCount(count + MORE_SHOWN)} />
      )}
      <ErrorLine error={error ?? list.error} />
      {form && (
        <ContactForm
          title="Contact"
          key={`${form.stored?.body.id} ${form.stored?.etag}`}
          owner={owner}
          stored={form.stored}
          start={form.stored?.body ?? { name: null, numbers: [], groups: [] }}
          onClose={() => setForm(undefined)}
        />
      )}
      <div class="row">
        <Button label="Add a contact" onClick={() => setForm({})} />
      </div>
      {groups.length > 0 && (
        <details>
          <summary>Groups and block lists</summary>
          <GroupsList owner={owner} groups={groups} />
        </details>
      )}
      <details>
        <summary>Import contacts or a block list</summary>
        <ImportForm owner={owner} groups={groups.map(({ name }) => name)} />
      </details>
    </Card>
  );
}
