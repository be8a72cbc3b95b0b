export interface FieldError {
  /** A JSON Pointer into the input that was refused. */
  pointer: string;
  detail: string;
}

/** Input that is well formed but wrong. Whatever threw it has changed nothing. */
export class InputError extends Error {
  override name = 'InputError';
  readonly errors: FieldError[];

  constructor(problem: string | FieldError[], pointer = '') {
    const errors = typeof problem === 'string' ? [{ pointer, detail: problem }] : problem;
    super(errors.map((error) => (error.pointer ? `${error.pointer}: ${error.detail}` : error.detail)).join(' '));
    this.errors = errors;
  }
}

/** Reads one field, so that a reader need not know where its value came from. */
export function field<T>(key: string | number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.errors.map(({ pointer, detail }) => ({ pointer: `/${key}${pointer}`, detail })));
  }
}

/** Reads each item of a list that may be absent. */
export function items<In, Out>(
  key: string,
  list: In[] | undefined,
  read: (item: In, index: number) => Out,
): Out[] | undefined {
  return list?.map((item, index) => field(`${key}/${index}`, () => read(item, index)));
}

/** Shows a user's text inside a message: escaped, and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

export function messageOf(error: unknown): string {
  if (error instanceof Error) return error.message || error.name;
  return typeof error === 'string' ? error : 'unknown error';
}

/** The code that Node and the SQLite driver put on their errors, or nothing. */
export function codeOf(error: unknown): string {
  return (error as { code?: string }).code ?? '';
}
