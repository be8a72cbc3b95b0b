import { refuseBrokenFile } from '../../contacts/broken.js';
import type { Skipped } from '../../contacts/collector.js';
import { readInThread } from '../../contacts/read-in-thread.js';
import { checkGroupName, type Entry, uniqueGroups } from '../../core/callers/contact.js';
import { field, InputError } from '../../core/input/errors.js';
import { AtMost } from '../../runtime/at-most.js';
import { inTurns } from '../../runtime/turns.js';
import type { Cache } from '../cache/cache.js';
import { noSuch } from '../errors.js';
import type { ReadUpload, Uploads } from '../uploads.js';
import type { AddressBooks } from './address-books.js';
import { type ImportMode, planImport } from './import-plan.js';

interface ImportOptions extends ImportMode {
  encoding?: string;
  nameless?: boolean;
  /** Stops the import if the client leaves before the file has been read. */
  signal?: AbortSignal;
}

export interface ImportReport {
  imported: number;
  removed: number;
  withoutNumber: number;
  skipped: Skipped[];
  notes?: string[];
}

const SOUNDS_LIKE_A_BLOCK_LIST = /spam|scam|block|black|junk|robo/i;
const NAMED_SPAM =
  'Entries with a name count as contacts, and get their exceptions. Import a block list with nameless=true.';
const OWN_GROUPS =
  'The file also puts numbers with no name in groups of its own, and they stay in those when they leave the list. If that is not meant, take out its column of groups.';

/** Reads contact files into address books. */
export class Imports {
  readonly #cache: Cache;
  readonly #books: AddressBooks;
  readonly #uploads: Uploads;
  // Two at a time bound the memory that imports take, and one phone's long import holds up no other's.
  readonly #running = new AtMost(2);

  constructor(cache: Cache, books: AddressBooks, uploads: Uploads) {
    this.#cache = cache;
    this.#books = books;
    this.#uploads = uploads;
  }

  async run(storedId: string, receive: ReadUpload, options: ImportOptions): Promise<ImportReport> {
    if (options.mode === 'replace-group' && !options.group?.trim())
      throw new InputError('Say which group to replace, as in mode=replace-group&group=spam.', '/group');
    field('group', () => checkGroupName(options.group ?? ''));
    const { uid } = await this.#cache.get(storedId);
    return this.#uploads.use(storedId, receive, (file) =>
      this.#running.run({ lane: storedId, signal: options.signal }, () => this.#import(storedId, uid, file, options)),
    );
  }

  async #import(storedId: string, uid: number, file: Buffer, options: ImportOptions): Promise<ImportReport> {
    const { mode, group, signal, ...readOptions } = options;
    const { ruleset } = await this.#cache.get(storedId);
    const contents = await readInThread(file, { home: ruleset.info, ...readOptions }, { lane: storedId, signal });
    const { entries, withoutNumber, skipped, notes } = contents;
    if (mode === 'replace' || mode === 'replace-group') refuseBrokenFile(contents, mode);
    else if (contents.broken) notes.push(`The file may be cut off. ${contents.broken}`);
    if (group) {
      if (SOUNDS_LIKE_A_BLOCK_LIST.test(group) && entries.some(({ name }) => name)) notes.push(NAMED_SPAM);
      const hasOwnGroups = ({ name, groups }: Entry): boolean => name === null && groups.length > 0;
      if (entries.some(hasOwnGroups)) notes.push(OWN_GROUPS);
      await inTurns(storedId, entries, (entry) => {
        entry.groups = uniqueGroups([...entry.groups, group]);
      });
    }

    const snapshot = await this.#cache.getWithBooks(storedId);
    // An upload can take minutes, in which the phone may be deleted and its id given to another.
    if (snapshot.uid !== uid) noSuch(storedId);
    const { removed } = await this.#books.change(snapshot, (book) => planImport(storedId, book, entries, options));
    return { imported: entries.length, removed, withoutNumber, skipped, ...(notes.length > 0 && { notes }) };
  }
}
