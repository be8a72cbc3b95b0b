import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { reword, send } from '../api/client.js';
import { type Kind, type OwnerAddress, pathOf } from '../api/owner.js';
import { idFrom, isId } from '../model/ids.js';
import { browserRegion } from '../model/regions.js';
import { browserZone } from '../model/time.js';
import { Card, Form } from '../ui/controls.js';
import { TextField } from '../ui/fields.js';
import { PlaceFields } from '../ui/place-fields.js';
import { quoted } from '../words/lists.js';

const INTRODUCTIONS: Record<Kind, string> = {
  phone:
    "A phone holds the rules for one person's calls. Once you have one, you can make it quiet at night, let family ring through, and see why each call went as it did.",
  policy: 'A policy holds rules that several phones share, such as office hours or a list of nuisance callers.',
};

interface Props {
  kind: Kind;
  onCreated(address: OwnerAddress): void;
  onCancel: (() => void) | undefined;
}

export function Create({ kind, onCreated, onCancel }: Props): VNode {
  const [typed, setTyped] = useState('');
  const name = typed.trim();
  const id = isId(name) ? name : idFrom(name);
  const [number, setNumber] = useState('');
  const [chosen, setChosen] = useState<{ region?: string; timeZone?: string }>({});
  const [suggestedRegion] = useState(browserRegion);
  // A number with its country code knows better than the suggestion.
  const region = chosen.region ?? (number.trim().startsWith('+') ? '' : suggestedRegion);
  const timeZone = chosen.timeZone ?? browserZone();

  async function create(): Promise<void> {
    if (id === '')
      throw new Error('Put a Latin letter or a digit in the short name. Under Settings, it can then get any name.');
    const address = { kind, id };
    const body = {
      name: name === id ? undefined : name,
      number: number.trim() || undefined,
      region: region || undefined,
      timeZone: timeZone || undefined,
    };
    const taken = `There is a ${kind} ${quoted(address.id)} already. Pick it above, or choose another short name.`;
    await send({ method: 'PUT', path: pathOf(address), body, onlyNew: true }).catch(reword(412, taken));
    onCreated(address);
  }

  return (
    <div class="narrow">
      <Card title={`Create a ${kind}`}>
        <p>{INTRODUCTIONS[kind]}</p>
        <Form name={`The new ${kind}`} submit="Create" onSubmit={create} onCancel={onCancel}>
          <div class="fields top">
            <TextField
              label="Short name"
              hint={
                id ? `Its id, by which a phone system knows it, will be ${id}.` : 'Such as its extension, or a name.'
              }
              placeholder={kind === 'phone' ? 'alice' : 'office'}
              required
              value={typed}
              onChange={setTyped}
            />
            {kind === 'phone' && (
              <TextField
                label="Its number (optional)"
                type="tel"
                placeholder="+1 202 555 0100"
                value={number}
                onChange={setNumber}
              />
            )}
          </div>
          <PlaceFields value={{ region, timeZone }} onChange={(fields) => setChosen({ ...chosen, ...fields })} />
        </Form>
      </Card>
    </div>
  );
}
