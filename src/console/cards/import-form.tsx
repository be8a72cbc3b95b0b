import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { changeRules } from '../api/changes.js';
import { get, send } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import { BLOCKED_GROUP, withBlockedGroup } from '../model/blocking.js';
import type { ImportReport, View } from '../model/types.js';
import { Confirm, ErrorLine, Form } from '../ui/controls.js';
import { Checkbox, FileField, TextField } from '../ui/fields.js';
import { useAction } from '../ui/hooks.js';
import { quoted } from '../words/lists.js';

const BLANK = { group: '', encoding: '', isBlockList: false, replaces: false };
const MOST_SKIPPED_SHOWN = 500;

export function ImportForm({ owner }: { owner: Owner }): VNode {
  const { run, error } = useAction();
  const [file, setFile] = useState<File>();
  const [choices, setChoices] = useState(BLANK);
  const [isAsking, setAsking] = useState(false);
  const [progress, setProgress] = useState<number>();
  const [report, setReport] = useState<ImportReport>();
  const { group, encoding, isBlockList, replaces } = choices;
  const choose = (fields: Partial<typeof BLANK>): void => setChoices({ ...choices, ...fields });

  async function upload(): Promise<void> {
    const query = new URLSearchParams({ mode: replaces ? 'replace' : 'merge' });
    if (isBlockList) query.set('nameless', 'true');
    if (isBlockList || group.trim()) query.set('group', isBlockList ? BLOCKED_GROUP : group.trim());
    if (encoding.trim()) query.set('encoding', encoding.trim());
    setAsking(false);
    setReport(undefined);
    setProgress(0);
    const path = `${owner.path}/contacts/import?${query}`;
    const { body } = await send<ImportReport>({ method: 'POST', path, body: file, onProgress: setProgress }).finally(
      () => setProgress(undefined),
    );
    setReport(body);
    await owner.reload();
    if (isBlockList && body.imported > 0) await blockTheGroup(owner);
    // "Block list" stays ticked beside its file, so that a second press does not import the list as contacts.
    choose({ replaces: false });
  }

  return (
    <>
      <Form name="Import" submit="Import" onSubmit={() => (replaces ? setAsking(true) : run(upload))}>
        <FileField label="File" hint="A vCard file, a CSV file or a list of numbers." onChange={setFile} />
        <Checkbox
          label="A block list: block every number in it"
          value={isBlockList}
          onChange={(isOn) => choose({ isBlockList: isOn })}
        />
        <Checkbox
          label="Replace the whole address book"
          value={replaces}
          onChange={(isOn) => choose({ replaces: isOn })}
        />
        <div class="fields">
          {!isBlockList && (
            <TextField
              label="Add all to group"
              placeholder="None"
              value={group}
              onChange={(text) => choose({ group: text })}
            />
          )}
          <TextField
            label="Encoding"
            placeholder="Detect it"
            value={encoding}
            onChange={(text) => choose({ encoding: text })}
          />
        </div>
      </Form>
      {isAsking && replaces && (
        <Confirm
          question={`Delete every contact and imported block list here, and keep only what is in ${quoted(file?.name ?? '')}? This cannot be undone.`}
          yes="Replace them all"
          onYes={() => void run(upload)}
          onNo={() => setAsking(false)}
        />
      )}
      {/* Once the file is sent, there is no telling how far the service has got. */}
      {progress !== undefined && (
        <progress key={progress < 1} aria-label="Import progress" value={progress < 1 ? progress : undefined} />
      )}
      <ErrorLine error={error} />
      <div id="report" role="status">
        {report && <Report {...report} />}
      </div>
    </>
  );
}

/** Importing only fills the group. It takes a rule to block it. */
async function blockTheGroup(owner: Owner): Promise<void> {
  // A large import takes a while, in which the rules may have changed.
  const view = await get<View>(owner.path);
  const rules = withBlockedGroup(view.strategies);
  if (rules === view.strategies) owner.report(`The list is blocked, as part of the group ${quoted(BLOCKED_GROUP)}`);
  else await changeRules({ ...owner, view }, `Added a rule that blocks the group ${quoted(BLOCKED_GROUP)}`, rules);
}

function Report({ imported, withoutNumber, skipped, notes = [] }: ImportReport): VNode {
  const lines = skipped
    .slice(0, MOST_SKIPPED_SHOWN)
    .map(({ line, value, reason }) => `Line ${line}: ${reason.includes(value) ? '' : `${value}: `}${reason}`);
  if (skipped.length > lines.length) lines.push(`${skipped.length - lines.length} more were skipped.`);
  return (
    <>
      <p>
        <strong>{imported} imported</strong>, {withoutNumber} without a number, {skipped.length} skipped.
      </p>
      <ul class="note">
        {[...notes, ...lines].map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </ul>
    </>
  );
}
