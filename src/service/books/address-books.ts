import { hash } from 'node:crypto';
import { isInGroup, listGroups, withoutGroup } from '../../contacts/groups.js';
import { searchFor } from '../../contacts/search.js';
import { type Contact, fold, numberListOf, readContact } from '../../core/callers/contact.js';
import type { ContactBook } from '../../core/callers/contact-book.js';
import { InputError } from '../../core/input/errors.js';
import { isSame } from '../../core/input/json.js';
import { LIMITS } from '../../core/input/limits.js';
import type { ContactInput } from '../../core/input/schemas.js';
import { inTurns } from '../../runtime/turns.js';
import { type BookChange, changeBook, listContacts, toContact } from '../../store/contacts.js';
import { lockPhone } from '../../store/phones.js';
import type { Cache } from '../cache/cache.js';
import type { Snapshot } from '../cache/snapshot.js';
import { readNumbers } from '../changes/input.js';
import type { Context } from '../context.js';
import { noSuch, noSuchContact, noSuchGroup } from '../errors.js';
import { DEFAULT_PAGE_SIZE, type Page, type PageRequest, readPage } from '../page.js';
import { checkPreconditions, type Preconditions } from '../preconditions.js';

/** Works out a change from the book as it stands. It must not change the book, and may run twice. */
type Plan<Change> = (contacts: ContactBook) => Change | Promise<Change>;

/** A contact's ETag. It is made from the content, so every replica agrees on it, and an import changes it too. */
export const tagOf = ({ name, numbers, groups }: Contact): string =>
  hash('sha256', JSON.stringify([name, numbers, groups])).slice(0, 24);

/** The books of phones and policies, by their stored ids. */
export class AddressBooks {
  readonly #context: Context;
  readonly #cache: Cache;

  constructor(context: Context, cache: Cache) {
    this.#context = context;
    this.#cache = cache;
  }

  async list(
    storedId: string,
    { q = '', group, named, ...request }: PageRequest & { q?: string; group?: string; named?: boolean },
  ): Promise<Page> {
    const { uid, ruleset } = await this.#cache.get(storedId);
    const isWanted = searchFor(q, ruleset.info);
    return readPage(storedId, request, {
      chunksAfter: (id) => listContacts(this.#context.store, uid, id),
      positionOf: ({ id }) => id,
      show(row) {
        const contact = toContact(row);
        if (named !== undefined && named !== (contact.name !== null)) return undefined;
        return isWanted(contact) && (group === undefined || isInGroup(contact, group)) ? contact : undefined;
      },
    });
  }

  async get(storedId: string, contactId: string): Promise<Contact> {
    const { book } = await this.#cache.getWithBooks(storedId);
    return book.contacts.get(contactId) ?? noSuchContact(contactId);
  }

  async put(
    storedId: string,
    contactId: string,
    input: ContactInput,
    expected: Preconditions = {},
  ): Promise<{ contact: Contact; created: boolean }> {
    const snapshot = await this.#cache.getWithBooks(storedId);
    const contact = readContact(
      contactId,
      input,
      await readNumbers(storedId, [numberListOf(input)], snapshot.ruleset.info),
    );
    const { created } = await this.change(snapshot, (contacts) => {
      checkContact(contacts.get(contactId), expected);
      checkRoom(contacts, [contact]);
      return { put: [contact], created: !contacts.get(contactId) };
    });
    return { contact, created };
  }

  async delete(storedId: string, contactId: string, expected: Preconditions = {}): Promise<void> {
    await this.change(await this.#cache.getWithBooks(storedId), (contacts) => {
      checkContact(contacts.get(contactId) ?? noSuchContact(contactId), expected);
      return { remove: [contactId] };
    });
  }

  /** By name. */
  async listGroups(storedId: string, request: PageRequest): Promise<Page> {
    const { book } = await this.#cache.getWithBooks(storedId);
    // One more than a page holds shows whether another page follows.
    const count = (request.limit ?? DEFAULT_PAGE_SIZE) + 1;
    // A name may hold any character, and a position only those of an id.
    return readPage(storedId, request, {
      async *chunksAfter(position = '') {
        yield await listGroups(
          storedId,
          book.contacts.all(),
          Buffer.from(position, 'base64url').toString('utf16le'),
          count,
        );
      },
      positionOf: ({ name }) => Buffer.from(fold(name), 'utf16le').toString('base64url'),
      show: (group) => group,
    });
  }

  async deleteGroup(storedId: string, group: string): Promise<void> {
    await this.change(await this.#cache.getWithBooks(storedId), async (contacts) => {
      if (!contacts.hasGroup(fold(group))) noSuchGroup(group);
      return changeTo(storedId, contacts, await withoutGroup(storedId, contacts.all(), group));
    });
  }

  /** Plans a change, locks the phone, and saves. The plan comes before the lock, because an import's takes seconds. */
  async change<Change extends BookChange>({ storedId, uid, book }: Snapshot, plan: Plan<Change>): Promise<Change> {
    const plannedOn = book.stamp;
    const firstPlan = await plan(book.contacts);

    const saved = await this.#context.store.transaction(async (tx) => {
      const row = await lockPhone(tx, storedId);
      if (row?.uid !== uid) noSuch(storedId);
      let change = firstPlan;
      if (row.bookStamp !== plannedOn) {
        // Another change came first. Now that we hold the lock, no further one can.
        book.reloadIfOutdated(row);
        await book.whenLoaded();
        change = await plan(book.contacts);
      }
      // An import that adds nothing must not make every replica load the book.
      if (change.remove?.length || change.put?.length) await changeBook(tx, row, change);
      return change;
    });

    // Loading the book now spares the next call the wait. The change stands even if this fails.
    await this.#cache.getWithBooks(storedId).catch(() => {});
    return saved;
  }
}

/** The least change that leaves a book with just these entries. */
export async function changeTo(
  lane: string,
  book: ContactBook,
  wanted: ReadonlyMap<string, Contact>,
): Promise<{ put: Contact[]; remove: string[] }> {
  const [put, remove]: [Contact[], string[]] = [[], []];
  await inTurns(lane, book.all(), ({ id }) => wanted.has(id) || remove.push(id));
  await inTurns(lane, wanted.values(), (contact) => isSame(contact, book.get(contact.id)) || put.push(contact));
  return { put, remove };
}

/** Called from a plan, which runs again under the lock if the book has changed meanwhile. */
function checkContact(stored: Contact | undefined, expected: Preconditions): void {
  checkPreconditions('contact', stored && tagOf(stored), expected);
}

export function checkRoom(book: ContactBook, put: Contact[], remove: string[] = []): void {
  let { size, numberCount } = book;
  for (const id of remove) {
    size--;
    numberCount -= book.get(id)?.numbers.length ?? 0;
  }
  for (const contact of put) {
    const old = book.get(contact.id);
    size += old ? 0 : 1;
    numberCount += contact.numbers.length - (old?.numbers.length ?? 0);
  }
  if (size <= LIMITS.contacts && numberCount <= LIMITS.bookNumbers) return;
  throw new InputError(
    `That makes ${size} contacts with ${numberCount} numbers. A book holds at most ${LIMITS.contacts} contacts with ${LIMITS.bookNumbers} numbers in all.`,
  );
}
