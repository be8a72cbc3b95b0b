// How a text file says, or shows, which form of Unicode it is in.
import iconv from 'iconv-lite';

const BYTE_ORDER_MARKS: [mark: string, encoding: string][] = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

/** A file whose ASCII characters are single bytes, so that its structure can be read before its text is decoded. */
export interface Source {
  bytes: Buffer;
  /** The encoding of `bytes`, if it is known. */
  encoding: string | undefined;
}

/** Takes off a byte order mark and any padding, and turns UTF-16 and UTF-32 into UTF-8. A mark wins over `requested`. */
export function toSource(file: Buffer, requested?: string): Source {
  const start = file.toString('latin1', 0, 4);
  const [mark = '', marked] = BYTE_ORDER_MARKS.find(([each]) => start.startsWith(each)) ?? [];
  let bytes = file.subarray(mark.length);
  let encoding = marked ?? requested ?? guessUtf16(bytes);
  if (encoding && iconv.encode('a', encoding, { addBOM: false }).length > 1) {
    bytes = Buffer.from(iconv.decode(bytes, encoding));
    encoding = 'utf-8';
  }
  // Old programs end a file with Ctrl-Z or pad it with zeros.
  let end = bytes.length;
  while (bytes[end - 1] === 0 || bytes[end - 1] === 0x1a) end--;
  return { bytes: bytes.subarray(0, end), encoding };
}

/** Digits and separators put a zero in every other byte of UTF-16. */
function guessUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 4_096);
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) <= sample.length / 8) return undefined;
  if (odd > even * 4) return 'utf-16le';
  return even > odd * 4 ? 'utf-16be' : undefined;
}
