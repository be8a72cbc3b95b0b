import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { changeSettings } from '../api/changes.js';
import { reword, send } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import type { PhoneView } from '../model/types.js';
import { Button, Card, Confirm, Form } from '../ui/controls.js';
import { SelectField, TextField } from '../ui/fields.js';
import { PlaceFields } from '../ui/place-fields.js';
import { nameWithId, quoted } from '../words/lists.js';

type Setting = 'name' | 'number' | 'region' | 'timeZone' | 'device';

const DEVICES: Record<PhoneView['device'], string> = {
  generic: 'Any other',
  yealink: 'Yealink',
  polycom: 'Polycom',
  snom: 'Snom',
  grandstream: 'Grandstream',
};

interface Props {
  owner: Owner;
  /** Undefined unless the user is an admin. */
  onDeleted: (() => void) | undefined;
}

export function SettingsCard({ owner, onDeleted }: Props): VNode {
  const { kind, path } = owner;
  const stored: Partial<Record<Setting, string | null>> = owner.view;
  // Only what was typed is kept and sent, so that saving does not undo a change made elsewhere.
  const [edits, setEdits] = useState<Partial<Record<Setting, string>>>({});
  const [isAsking, setAsking] = useState(false);
  const shown = (key: Setting): string => edits[key] ?? stored[key] ?? '';
  const edit = (fields: typeof edits): void => setEdits({ ...edits, ...fields });

  async function save(): Promise<void> {
    const settings = Object.entries(edits).map(([key, text]) => [key, text.trim() || null]);
    await changeSettings(owner, 'Saved the settings', Object.fromEntries(settings));
    setEdits({});
  }

  async function remove(): Promise<void> {
    await send({ method: 'DELETE', path }).catch(
      reword(409, 'Some phones still follow this policy. Untick it on each of them first.'),
    );
    onDeleted?.();
  }

  const belongings = kind === 'phone' ? 'rules, contacts, calendars, calls and keys' : 'rules, contacts and calendars';
  return (
    <Card title={`This ${kind}`}>
      <Form name="Change the settings" submit="Save" onSubmit={save}>
        <div class="fields">
          <TextField label="Name" value={shown('name')} onChange={(name) => edit({ name })} />
          {kind === 'phone' && (
            <TextField label="Number" type="tel" value={shown('number')} onChange={(number) => edit({ number })} />
          )}
        </div>
        <PlaceFields value={{ region: shown('region'), timeZone: shown('timeZone') }} onChange={edit} />
        {kind === 'phone' && (
          <SelectField
            label="Make of desk phone"
            choices={Object.entries(DEVICES)}
            value={shown('device')}
            onChange={(device) => edit({ device })}
          />
        )}
      </Form>
      {onDeleted && (
        <div class="row">
          <Button label={`Delete this ${kind}`} look="danger" onClick={() => setAsking(true)} />
        </div>
      )}
      {isAsking && (
        <Confirm
          question={`Delete ${quoted(nameWithId(owner.view))} with its ${belongings}? This cannot be undone.`}
          yes="Delete it"
          onYes={remove}
          onNo={() => setAsking(false)}
        />
      )}
    </Card>
  );
}
