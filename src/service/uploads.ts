import { Refusal } from './errors.js';

const MAX_BYTES = 256 * 2 ** 20;
// One phone's uploads must not keep out everyone else's.
const MAX_BYTES_PER_PHONE = MAX_BYTES / 2;

/** Is told the size of each chunk of a file as it arrives, and may give a reason to refuse it. */
export type Admit = (bytes: number) => Error | undefined;

/** Reads a file from the client. */
export type ReadUpload<File = Buffer> = (admit: Admit) => Promise<File>;

/** Bounds the memory of the files that have arrived and are not dealt with yet. */
export class Uploads {
  readonly #bytesByPhone = new Map<string, number>();
  #totalBytes = 0;

  /** Receives a file, and counts its bytes until `work` has finished with it. */
  async use<File, T>(storedId: string, receive: ReadUpload<File>, work: (file: File) => Promise<T>): Promise<T> {
    let arrived = 0;
    const admit: Admit = (bytes) => {
      arrived += bytes;
      this.#count(storedId, bytes);
      const isFull = this.#totalBytes > MAX_BYTES || (this.#bytesByPhone.get(storedId) ?? 0) > MAX_BYTES_PER_PHONE;
      return isFull ? new Refusal('busy', 'Other files are being read. Try again shortly.') : undefined;
    };
    try {
      return await work(await receive(admit));
    } finally {
      this.#count(storedId, -arrived);
    }
  }

  #count(storedId: string, bytes: number): void {
    this.#totalBytes += bytes;
    const held = (this.#bytesByPhone.get(storedId) ?? 0) + bytes;
    if (held === 0) this.#bytesByPhone.delete(storedId);
    else this.#bytesByPhone.set(storedId, held);
  }
}
