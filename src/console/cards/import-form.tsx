import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { changeRules } from '../api/changes.js';
import { get, send } from '../api/client.js';
import type { Owner } from '../api/owner.js';
import { BLOCKED_GROUP, findGroupBlock, withBlockedGroup } from '../model/blocking.js';
import { inOrder, rulesAbove } from '../model/order.js';
import { isSwitchedOn } from '../model/rules.js';
import type { ImportReport, View } from '../model/types.js';
import { Confirm, ErrorLine, Form } from '../ui/controls.js';
import { Checkbox, FileField, TextField } from '../ui/fields.js';
import { useAction } from '../ui/hooks.js';
import { quoted } from '../words/lists.js';
import { mentionAll } from '../words/rules.js';

const BLANK = { group: '', encoding: '', isBlockList: false, replaces: false };
const MOST_SKIPPED_SHOWN = 500;
const BYTES_LOOKED_AT = 65_536;

export function ImportForm({ owner, groups }: { owner: Owner; groups: string[] }): VNode {
  const { run, error } = useAction();
  const [file, setFile] = useState<File>();
  const [choices, setChoices] = useState(BLANK);
  const [question, setQuestion] = useState<{ text: string; yes: string }>();
  const [imports, setImports] = useState(0);
  const [progress, setProgress] = useState<number>();
  const [report, setReport] = useState<ImportReport>();
  const { group, encoding, isBlockList, replaces } = choices;

  function choose(fields: Partial<typeof BLANK>): void {
    setChoices({ ...choices, ...fields });
    setQuestion(undefined);
  }

  function chooseFile(chosen: File | undefined): void {
    setFile(chosen);
    setQuestion(undefined);
  }

  async function askOrUpload(): Promise<void> {
    const name = quoted(file?.name ?? '');
    if (!isBlockList && group.includes(',') && !groups.includes(group.trim()))
      throw new Error('An import adds one group. Give one, with no comma.');
    const mayHoldNames = /\p{L}/u.test((await file?.slice(0, BYTES_LOOKED_AT).text()) ?? '');
    const doubts = [
      replaces &&
        `Delete every contact and imported block list here, and keep only what is in ${name}? This cannot be undone.`,
      isBlockList &&
        mayHoldNames &&
        `${name} has names or other words in it, as an address book does. Block everyone in it?`,
    ].filter(Boolean);
    if (doubts.length > 0)
      setQuestion({ text: doubts.join(' '), yes: replaces ? 'Replace them all' : 'Block them all' });
    else await run(upload);
  }

  async function upload(): Promise<void> {
    const query = new URLSearchParams({ mode: replaces ? 'replace' : 'merge' });
    if (isBlockList) query.set('nameless', 'true');
    if (isBlockList || group.trim()) query.set('group', isBlockList ? BLOCKED_GROUP : group.trim());
    if (encoding.trim()) query.set('encoding', encoding.trim());
    setQuestion(undefined);
    setReport(undefined);
    setProgress(0);
    const path = `${owner.path}/contacts/import?${query}`;
    const { body } = await send<ImportReport>({ method: 'POST', path, body: file, onProgress: setProgress }).finally(
      () => setProgress(undefined),
    );
    setReport(body);
    // The next file must not be imported with this one's choices.
    setChoices(BLANK);
    setFile(undefined);
    setImports(imports + 1);
    await owner.reload();
    if (isBlockList && body.imported > 0) await blockTheGroup(owner);
  }

  return (
    <>
      <Form name="Import" submit="Import" onSubmit={askOrUpload}>
        <FileField
          key={imports}
          label="File"
          hint="A vCard file, a CSV file or a list of numbers."
          onChange={chooseFile}
        />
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
              suggestions={groups}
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
      {question && (
        <Confirm
          question={question.text}
          yes={question.yes}
          onYes={() => void run(upload)}
          onNo={() => setQuestion(undefined)}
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
  const above = rulesAbove(findGroupBlock(rules), inOrder(rules, owner.policies));
  const rivals = above.filter(({ rule }) => isSwitchedOn(rule) && rule.strategy !== 'reject');
  const caveat = rivals.length > 0 ? `, but it gives way to ${mentionAll(rivals)}` : '';
  const group = quoted(BLOCKED_GROUP);
  if (rules === view.strategies) owner.report(`The list is blocked, as part of the group ${group}${caveat}`);
  else await changeRules({ ...owner, view }, `Added a rule that blocks the group ${group}${caveat}`, rules);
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
