import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { getList } from '../api/client.js';
import { labelOf } from '../api/contacts.js';
import type { Contact } from '../model/types.js';
import { Button, ErrorLine } from '../ui/controls.js';
import { TextField } from '../ui/fields.js';
import { useLoad } from '../ui/hooks.js';

const SHOWN = 4;

/** Fills in a contact's numbers, so that nobody has to look them up. Shows nothing while there are no contacts. */
export function ContactPicker({ path, onPick }: { path: string; onPick(numbers: string[]): void }): VNode | null {
  const [search, setSearch] = useState<string>();
  const found = useLoad(
    () => getList<Contact>(`${path}/contacts`, SHOWN, { named: 'true', q: search?.trim() ?? '' }),
    [search],
    search ? 200 : 0,
  );
  const contacts = found.value?.items ?? [];
  if (search === undefined && contacts.length === 0) return null;
  return (
    <>
      {(search !== undefined || found.value?.hasMore) && (
        <TextField label="Find a contact" type="search" value={search ?? ''} onChange={setSearch} />
      )}
      <div class="row chips">
        {contacts.map((contact) => (
          // A contact's range, such as +33162*, is not a whole number. The service says so if one is picked.
          <Button key={contact.id} label={`Add ${labelOf(contact)}`} onClick={() => onPick(contact.numbers)} />
        ))}
      </div>
      <ErrorLine error={found.error} />
    </>
  );
}
