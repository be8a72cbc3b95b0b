import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import {
  blockGroup,
  groupFor,
  keepBlocked,
  mayHoldNames,
  readAddedByHand,
  removeList,
  rulesOfList,
} from '../api/block-lists.js';
import { type Group, labelOf } from '../api/contacts.js';
import type { Owner } from '../api/owner.js';
import { isPaused, isSwitchedOn } from '../model/rules.js';
import type { Contact } from '../model/types.js';
import { Button, Card, Confirm, ErrorLine, Form } from '../ui/controls.js';
import { Checkbox, FileField } from '../ui/fields.js';
import { useAction } from '../ui/hooks.js';
import { counted, inWords, quoted } from '../words/lists.js';
import { ContactList } from './contact-list.js';
import { type Importer, useImport } from './use-import.js';

const NAMED_LOSE_GROUP = 'Contacts with a name stay, but lose this group.';

export function BlockListsCard({ owner, lists }: { owner: Owner; lists: Group[] }): VNode {
  const { upload, status } = useImport(owner);
  const [isAdding, setAdding] = useState(false);
  const shared = { owner, lists, upload };
  return (
    <Card title="Block lists" note="To block one caller, use Calls or Rules">
      <ul id="block-lists">
        {lists.map((list) => (
          <BlockList key={list.name} list={list} {...shared} />
        ))}
      </ul>
      {isAdding && <ListForm {...shared} onClose={() => setAdding(false)} />}
      {status}
      <div class="row">
        <Button label="Add a block list" onClick={() => setAdding(true)} />
      </div>
    </Card>
  );
}

interface Shared {
  owner: Owner;
  lists: Group[];
  upload: Importer['upload'];
}

function BlockList({ list: { name, entries }, ...shared }: Shared & { list: Group }): VNode {
  const { owner } = shared;
  const [opened, setOpened] = useState<string>();
  const close = (): void => setOpened(undefined);
  const isInForce = rulesOfList(owner, name).some((rule) => isSwitchedOn(rule) && !isPaused(rule));
  return (
    <li class="item">
      <div class="row spread">
        <span>
          <bdi class="name">{name}</bdi> <span class="note">{counted(entries, 'number')}</span>
        </span>
        <span class="row actions">
          {['Search', 'Replace', 'Remove'].map((label) => (
            <Button
              key={label}
              label={label}
              of={`the list ${name}`}
              look="link"
              isExpanded={opened === label}
              onClick={() => setOpened(opened === label ? undefined : label)}
            />
          ))}
        </span>
      </div>
      {!isInForce && <p class="warning">No rule blocks this list now. Switch its rule on, or add one, under Rules.</p>}
      {opened === 'Search' && <ContactList owner={owner} label={`Search in ${name}`} filter={{ group: name }} />}
      {opened === 'Replace' && <ListForm {...shared} renewed={name} onClose={close} />}
      {opened === 'Remove' && (
        <Confirm
          question={`Remove the list ${quoted(name)}? It then blocks nobody. ${NAMED_LOSE_GROUP} This cannot be undone.`}
          yes="Remove it"
          onYes={() => removeList(owner, name)}
          onNo={close}
        />
      )}
    </li>
  );
}

/** More entries than this are rather a list that was imported with its names. */
const MOST_LIKELY_BY_HAND = 100;

/** An import that waits for the user's answer. */
interface Plan {
  file: File;
  group: string;
  exists: boolean;
  question: string;
  byHand: Contact[];
  keepsThem: boolean;
}

/** Takes the file for a new list, or for the one that is `renewed`. */
function ListForm({ owner, lists, upload, renewed, onClose }: Shared & { renewed?: string; onClose(): void }): VNode {
  const { run, error } = useAction();
  const [file, setFile] = useState<File>();
  const [plan, setPlan] = useState<Plan>();

  async function askOrImport(chosen: File): Promise<void> {
    const group = renewed ?? groupFor(chosen);
    const exists = lists.some(({ name }) => name.toLowerCase() === group.toLowerCase());
    const byHand = exists ? await readAddedByHand(owner, group) : [];
    const doubts = [
      (await mayHoldNames(chosen)) &&
        `${quoted(chosen.name)} has names or other words in it, as an address book does. Block everyone in it?`,
      exists && `Replace the list ${quoted(group)}? It then no longer blocks the numbers that the new file lacks.`,
      byHand.some(({ name }) => name !== null) && NAMED_LOSE_GROUP,
      exists && 'This cannot be undone.',
    ];
    const question = doubts.filter(Boolean).join(' ');
    const next = { file: chosen, group, exists, question, byHand, keepsThem: byHand.length <= MOST_LIKELY_BY_HAND };
    if (question) setPlan(next);
    else await run(() => importList(next));
  }

  async function importList({ file: chosen, group, byHand, keepsThem }: Plan): Promise<void> {
    setPlan(undefined);
    await upload(chosen, { mode: 'replace-group', group, nameless: 'true' });
    if (keepsThem && byHand.length > 0) await keepBlocked(owner, group, byHand);
    await blockGroup(owner, group);
    onClose();
  }

  function choose(chosen: File | undefined): void {
    setFile(chosen);
    setPlan(undefined);
  }

  return (
    <>
      <Form
        name={renewed ? `Replace ${renewed}` : 'A new block list'}
        submit="Import the list"
        onSubmit={() => askOrImport(file as File)}
        onCancel={onClose}
      >
        <FileField
          label={renewed ? 'The newer file' : 'List file'}
          hint="A number on each line, or a CSV file."
          onChange={choose}
        />
      </Form>
      {plan && plan.byHand.length > 0 && (
        <Checkbox
          label={`Keep blocking ${owner.local(inWords(plan.byHand.map(labelOf), 'and'))}, who may have been added by hand`}
          value={plan.keepsThem}
          onChange={(keepsThem) => setPlan({ ...plan, keepsThem })}
        />
      )}
      {plan && (
        <Confirm
          question={plan.question}
          yes={plan.exists ? 'Replace it' : 'Block them all'}
          onYes={() => void run(() => importList(plan))}
          onNo={() => setPlan(undefined)}
        />
      )}
      <ErrorLine error={error} />
    </>
  );
}
