import type { Skipped } from '../../contacts/collector.js';
import { merge } from '../../contacts/merge.js';
import { readInThread } from '../../contacts/read-in-thread.js';
import { uniqueGroups } from '../../core/callers/contact.js';
import { ContactBook } from '../../core/callers/contact-book.js';
import { AtMost } from '../../runtime/at-most.js';
import { inTurns } from '../../runtime/turns.js';
import type { Cache } from '../cache/cache.js';
import { noSuch } from '../errors.js';
import type { ReadUpload, Uploads } from '../uploads.js';
import { type AddressBooks, checkRoom } from './address-books.js';

interface ImportOptions {
  mode?: 'merge' | 'replace';
  group?: string;
  encoding?: string;
  nameless?: boolean;
}

export interface ImportReport {
  imported: number;
  withoutNumber: number;
  skipped: Skipped[];
  notes?: string[];
}

const SOUNDS_LIKE_A_BLOCK_LIST = /spam|scam|block|black|junk|robo/i;
const NAMED_SPAM =
  'Entries with a name count as contacts, and get their exceptions. Import a block list with nameless=true.';

/** Reads contact files into address books. */
export class Imports {
  readonly #cache: Cache;
  readonly #books: AddressBooks;
  readonly #uploads: Uploads;
  // Imports run one after another, which bounds the memory that they take.
  readonly #running = new AtMost(1);

  constructor(cache: Cache, books: AddressBooks, uploads: Uploads) {
    this.#cache = cache;
    this.#books = books;
    this.#uploads = uploads;
  }

  async run(storedId: string, receive: ReadUpload, options: ImportOptions): Promise<ImportReport> {
    const { uid } = await this.#cache.get(storedId);
    return this.#uploads.use(storedId, receive, (file) =>
      this.#running.run(() => this.#import(storedId, uid, file, options)),
    );
  }

  async #import(storedId: string, uid: number, file: Buffer, options: ImportOptions): Promise<ImportReport> {
    const { mode, group, ...readOptions } = options;
    const { ruleset } = await this.#cache.get(storedId);
    const contents = await readInThread(storedId, file, { home: ruleset.info, ...readOptions });
    const { entries, withoutNumber, skipped, notes } = contents;
    if (group) {
      if (SOUNDS_LIKE_A_BLOCK_LIST.test(group) && entries.some(({ name }) => name)) notes.push(NAMED_SPAM);
      await inTurns(storedId, entries, (entry) => {
        entry.groups = uniqueGroups([...entry.groups, group]);
      });
    }

    const snapshot = await this.#cache.getWithBooks(storedId);
    // An upload can take minutes, in which the phone may be deleted and its id given to another.
    if (snapshot.uid !== uid) noSuch(storedId);
    const clear = mode === 'replace';
    await this.#books.change(snapshot, async (contacts) => {
      const kept = clear ? new ContactBook() : contacts;
      const put = await merge(storedId, kept, entries);
      checkRoom(kept, put);
      return { clear, put };
    });
    return { imported: entries.length, withoutNumber, skipped, ...(notes.length > 0 && { notes }) };
  }
}
