// Chooses the phone or policy that the page shows.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Entry } from '../api/directory.js';
import { isId } from '../model/ids.js';
import { Form } from '../ui/controls.js';
import { SelectField, TextField } from '../ui/fields.js';
import { inWords, nameWithId, quoted } from '../words/lists.js';
import { hashOf } from './address.js';

/** With more than these, typing is quicker than the list. */
const FEW = 15;
const MORE = 'more';

const labelOf = (entry: Entry): string => `${entry.kind === 'policy' ? 'Policy: ' : ''}${nameWithId(entry)}`;

interface Props {
  entries: Entry[];
  shown: Entry | undefined;
  /** Lists more of them. Undefined if all are listed. */
  onMore: (() => void) | undefined;
}

export function Picker({ entries, shown, onMore }: Props): VNode {
  const [typed, setTyped] = useState('');
  const choices = entries.map((entry) => [hashOf(entry), labelOf(entry)] as const);
  if (!shown) choices.unshift(['', 'Choose one…']);
  if (onMore) choices.push([MORE, 'More…']);

  function pick(choice: string): void {
    if (choice === MORE) onMore?.();
    else location.hash = choice;
  }

  function find(): void {
    const text = typed.trim();
    const wanted = text.toLowerCase();
    const near = entries.filter((entry) => labelOf(entry).toLowerCase().includes(wanted));
    const exact = near.filter((entry) =>
      [entry.id, entry.name, labelOf(entry)].some((each) => each?.toLowerCase() === wanted),
    );
    const found = exact.length > 0 ? exact : near;
    if (found.length > 1) throw new Error(`That could be ${inWords(found.map(labelOf))}.`);
    const unlisted = onMore && isId(text) ? { kind: 'phone' as const, id: text } : undefined;
    const address = found[0] ?? unlisted;
    if (!address) throw new Error(`No phone or policy is called ${quoted(text)}.`);
    setTyped('');
    pick(hashOf(address));
  }

  return (
    <>
      <SelectField label="Showing" choices={choices} value={shown ? hashOf(shown) : ''} onChange={pick} />
      {entries.length > FEW && (
        <Form name="Find a phone" submit="Open" isInline onSubmit={find}>
          <TextField
            label="Find"
            type="search"
            required
            suggestions={entries.map(labelOf)}
            value={typed}
            onChange={setTyped}
          />
        </Form>
      )}
    </>
  );
}
