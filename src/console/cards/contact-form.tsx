import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Reply } from '../api/client.js';
import { saveContact } from '../api/contacts.js';
import type { Owner } from '../api/owner.js';
import type { Contact } from '../model/types.js';
import { Form } from '../ui/controls.js';
import { LinesField, splitNumbers, TextField } from '../ui/fields.js';
import { GroupsField } from '../ui/groups-field.js';

interface Props {
  /** Names the form for screen readers. Two of these forms can be open at once. */
  title: string;
  owner: Owner;
  start: Omit<Contact, 'id'>;
  /** The contact that is edited, with its ETag. Undefined for a new one. */
  stored?: Reply<Contact>;
  onClose(): void;
}

export function ContactForm({ title, owner, start, stored, onClose }: Props): VNode {
  const [entry, setEntry] = useState(start);

  async function save(): Promise<void> {
    if (entry.numbers.length === 0) throw new Error('Give the contact a number.');
    await saveContact(owner, entry, stored);
    onClose();
  }

  return (
    <Form name={title} submit="Save" onSubmit={save} onCancel={onClose}>
      <TextField
        label="Name"
        value={entry.name ?? ''}
        onChange={(name) => setEntry({ ...entry, name: name || null })}
      />
      <div class="fields top">
        <LinesField
          label="Numbers"
          hint="One on each line. End one in * for all that start so."
          split={splitNumbers}
          value={entry.numbers}
          onChange={(numbers) => setEntry({ ...entry, numbers })}
        />
        <GroupsField path={owner.path} value={entry.groups} onChange={(groups) => setEntry({ ...entry, groups })} />
      </div>
    </Form>
  );
}
