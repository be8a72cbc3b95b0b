import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { getList, type Reply } from '../api/client.js';
import { deleteContact, labelOf, readContact } from '../api/contacts.js';
import type { Owner } from '../api/owner.js';
import type { Contact } from '../model/types.js';
import { Button, ErrorLine } from '../ui/controls.js';
import { TextField } from '../ui/fields.js';
import { useAction, useLoad } from '../ui/hooks.js';
import { inWords } from '../words/lists.js';
import { ContactForm } from './contact-form.js';

const FIRST_SHOWN = 8;
const MORE_SHOWN = 50;
const TYPING_PAUSE_MILLISECONDS = 200;

interface Props {
  owner: Owner;
  /** Names the search field. */
  label: string;
  /** Chooses the part of the address book, in the API's words. */
  filter: Record<string, string>;
}

export function ContactList({ owner, label, filter }: Props): VNode {
  const { run, error } = useAction();
  const [search, setSearch] = useState('');
  const [count, setCount] = useState(FIRST_SHOWN);
  // The form is outside the list, so that it stays open if its contact leaves the list.
  const [edited, setEdited] = useState<Reply<Contact>>();
  const list = useLoad(
    () => getList<Contact>(`${owner.path}/contacts`, count, { ...filter, q: search.trim() }),
    [owner.view, search, count, JSON.stringify(filter)],
    search ? TYPING_PAUSE_MILLISECONDS : 0,
  );
  const edit = async ({ id }: Contact): Promise<void> => setEdited(await readContact(owner, id));

  return (
    <>
      <TextField label={label} type="search" value={search} onChange={setSearch} />
      <ul class="contacts">
        {list.value?.items.map((contact) => (
          <li key={contact.id} class="item">
            <div class="row spread">
              <span>
                <bdi class="name">{owner.local(labelOf(contact))}</bdi>
                {contact.groups
                  .filter((group) => group !== filter.group)
                  .map((group) => (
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
            {(contact.name !== null || contact.numbers.length > 1) && (
              <p class="note">{owner.local(inWords(contact.numbers, 'and'))}</p>
            )}
          </li>
        ))}
      </ul>
      {list.value?.items.length === 0 && <p class="note">{search ? 'Nothing matches.' : 'There are none yet.'}</p>}
      {list.value?.hasMore && <Button label="Show more" look="link" onClick={() => setCount(count + MORE_SHOWN)} />}
      <ErrorLine error={error ?? list.error} />
      {edited && (
        <ContactForm
          title="Contact"
          key={`${edited.body.id} ${edited.etag}`}
          owner={owner}
          stored={edited}
          start={edited.body}
          onClose={() => setEdited(undefined)}
        />
      )}
    </>
  );
}
