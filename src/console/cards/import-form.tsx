import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Owner } from '../api/owner.js';
import { Confirm, ErrorLine, Form } from '../ui/controls.js';
import { Checkbox, FileField, TextField } from '../ui/fields.js';
import { useAction } from '../ui/hooks.js';
import { quoted } from '../words/lists.js';
import { useImport } from './use-import.js';

const BLANK = { file: undefined as File | undefined, group: '', encoding: '', replaces: false };

export function ImportForm({ owner, groups }: { owner: Owner; groups: string[] }): VNode {
  const { run, error } = useAction();
  const { upload, status } = useImport(owner);
  const [choices, setChoices] = useState(BLANK);
  const [isAsking, setAsking] = useState(false);
  const [imports, setImports] = useState(0);
  const { file, group, encoding, replaces } = choices;

  function choose(fields: Partial<typeof BLANK>): void {
    setChoices({ ...choices, ...fields });
    setAsking(false);
  }

  async function askOrImport(): Promise<void> {
    if (group.includes(',') && !groups.includes(group.trim()))
      throw new Error('An import adds one group. Give one, with no comma.');
    if (replaces) setAsking(true);
    else await run(importFile);
  }

  async function importFile(): Promise<void> {
    const query = { mode: replaces ? 'replace' : 'merge', group: group.trim(), encoding: encoding.trim() };
    setAsking(false);
    await upload(file as File, Object.fromEntries(Object.entries(query).filter(([, value]) => value)));
    // The next file must not be imported with this one's choices.
    setChoices(BLANK);
    setImports(imports + 1);
  }

  return (
    <>
      <Form name="Import" submit="Import" onSubmit={askOrImport}>
        <FileField
          key={imports}
          label="File"
          hint="A vCard file or a CSV file."
          onChange={(chosen) => choose({ file: chosen })}
        />
        <Checkbox
          label="Replace the whole address book"
          value={replaces}
          onChange={(isOn) => choose({ replaces: isOn })}
        />
        <div class="fields">
          <TextField
            label="Add all to group"
            placeholder="None"
            suggestions={groups}
            value={group}
            onChange={(text) => choose({ group: text })}
          />
          <TextField
            label="Encoding"
            placeholder="Detect it"
            value={encoding}
            onChange={(text) => choose({ encoding: text })}
          />
        </div>
      </Form>
      {isAsking && (
        <Confirm
          question={`Delete every contact and block list here, and keep only what is in ${quoted(file?.name ?? '')}? This cannot be undone.`}
          yes="Replace them all"
          onYes={() => void run(importFile)}
          onNo={() => setAsking(false)}
        />
      )}
      <ErrorLine error={error} />
      {status}
    </>
  );
}
