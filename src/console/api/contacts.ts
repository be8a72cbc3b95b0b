// Changes contacts. Each request names the version that it expects, so that two tabs cannot overwrite each other.
import { isSame } from '../../core/input/json.js';
import { idFrom } from '../model/ids.js';
import type { Contact } from '../model/types.js';
import { quoted } from '../words/lists.js';
import { getList, type List, type Reply, reword, send } from './client.js';
import type { Owner } from './owner.js';
import { caveatIfBlocked } from './preview.js';

const CHANGED_MEANWHILE = 'This contact was changed elsewhere meanwhile. Look at it again before you change it.';

export const labelOf = ({ name, numbers }: Contact): string => name ?? numbers[0] ?? '';

const contactPath = (owner: Owner, id: string): string => `${owner.path}/contacts/${encodeURIComponent(id)}`;

export function readContact(owner: Owner, id: string): Promise<Reply<Contact>> {
  return send<Contact>({ method: 'GET', path: contactPath(owner, id) }).catch(
    reword(404, 'This contact has been deleted.'),
  );
}

const MOST_GROUPS = 200;

export interface Group {
  name: string;
  entries: number;
}

export const readGroups = (ownerPath: string): Promise<List<Group>> => getList(`${ownerPath}/groups`, MOST_GROUPS);

export async function removeGroup(owner: Owner, name: string): Promise<void> {
  await send({ method: 'DELETE', path: `${owner.path}/groups/${encodeURIComponent(name)}` }).finally(owner.reload);
  owner.report(`Removed ${quoted(name)}`);
}

/** Without an `etag`, the contact must be new. */
function put(owner: Owner, contact: Contact, etag?: string): Promise<Reply<Contact>> {
  const path = contactPath(owner, contact.id);
  return send<Contact>({ method: 'PUT', path, body: contact, ifMatch: etag, onlyNew: !etag }).catch(
    reword(412, CHANGED_MEANWHILE),
  );
}

async function remove(owner: Owner, id: string, etag: string): Promise<void> {
  await send({ method: 'DELETE', path: contactPath(owner, id), ifMatch: etag }).catch(reword(412, CHANGED_MEANWHILE));
}

/** `stored` is the contact as it was when the form opened, or undefined for a new one. */
export async function saveContact(owner: Owner, entry: Omit<Contact, 'id'>, stored?: Reply<Contact>): Promise<void> {
  const id = stored?.body.id ?? newId(entry.name ?? '');
  const saved = await put(owner, { ...entry, id }, stored?.etag).finally(owner.reload);
  const caveat = stored ? '' : await caveatIfBlocked(owner, saved.body.numbers);
  owner.report(`Saved ${labelOf(saved.body)}${caveat}`, () =>
    stored ? put(owner, stored.body, saved.etag) : remove(owner, id, saved.etag),
  );
}

export async function deleteContact(owner: Owner, shown: Contact): Promise<void> {
  try {
    // A list has no ETags, so the contact is read again and compared with what the list showed.
    const { body, etag } = await readContact(owner, shown.id);
    if (!isSame(body, shown)) throw new Error(CHANGED_MEANWHILE);
    await remove(owner, shown.id, etag);
  } finally {
    await owner.reload();
  }
  owner.report(`Deleted ${labelOf(shown)}`, () => put(owner, shown));
}

/** Contacts are listed by id, so an id starts with the name. */
function newId(name: string): string {
  const [random = 0] = crypto.getRandomValues(new Uint32Array(1));
  return `${idFrom(name) || 'contact'}-${random.toString(16)}`;
}
