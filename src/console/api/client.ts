// Sends requests to the service, with the token of this tab.

interface Problem {
  detail?: string;
  errors?: { pointer: string; detail: string }[];
  phone?: string;
}

export class ApiError extends Error {
  readonly status: number;
  /** The phone that a refused phone key does reach. */
  readonly phone: string | undefined;

  constructor(status: number, { detail, errors, phone }: Problem) {
    super(errors?.map(withField).join('\n') ?? detail ?? `The service replied with status ${status}.`);
    this.status = status;
    this.phone = phone;
  }
}

/** A detail such as "Must be at most 120." does not say by itself which field it is about. */
function withField({ pointer, detail }: { pointer: string; detail: string }): string {
  const field = pointer.split('/').findLast((part) => /\D/.test(part));
  return field && detail.startsWith('Must') ? `${field}: ${detail}` : detail;
}

export const hasStatus = (error: unknown, ...statuses: number[]): error is ApiError =>
  error instanceof ApiError && statuses.includes(error.status);

/** For `catch`: puts the page's own words in the place of the API's, for one status. */
export function reword(status: number, words: string): (error: unknown) => never {
  return (error) => {
    throw hasStatus(error, status) ? new Error(words) : error;
  };
}

const TOKEN = 'ringstack-token';

export const hasToken = (): boolean => sessionStorage.getItem(TOKEN) !== null;

export const credentials = (): Record<string, string> =>
  hasToken() ? { authorization: `Bearer ${sessionStorage.getItem(TOKEN)}` } : {};

export function setToken(token: string | null): void {
  if (token === null) sessionStorage.removeItem(TOKEN);
  else if (/^[!-~]+$/.test(token)) sessionStorage.setItem(TOKEN, token);
  else throw new Error('A token has no spaces or accents. Copy it again.');
}

export interface Request {
  method: 'GET' | 'PUT' | 'PATCH' | 'POST' | 'DELETE';
  path: string;
  /** A file is sent as it is, and anything else as JSON. */
  body?: object;
  ifMatch?: string;
  /** Refuses to replace what exists. */
  onlyNew?: boolean;
  onProgress?: (fraction: number) => void;
}

export interface Reply<Body> {
  body: Body;
  etag: string;
}

/** A feed may take a minute to fetch and read. */
const PATIENCE_MILLISECONDS = 70_000;

/** Uses XMLHttpRequest, because fetch cannot report the progress of an upload. */
export function send<Body>({ method, path, body, ifMatch, onlyNew, onProgress }: Request): Promise<Reply<Body>> {
  const request = new XMLHttpRequest();
  // The address is relative, so that the page works under any path of a proxy.
  request.open(method, `.${path}`);
  request.responseType = 'json';
  const isFile = body instanceof Blob;
  for (const header of Object.entries(credentials())) request.setRequestHeader(...header);
  if (onlyNew) request.setRequestHeader('if-none-match', '*');
  if (ifMatch) request.setRequestHeader('if-match', ifMatch);
  if (body) request.setRequestHeader('content-type', isFile ? 'application/octet-stream' : 'application/json');
  if (!isFile) request.timeout = PATIENCE_MILLISECONDS;
  request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
  return new Promise((resolve, reject) => {
    request.onerror = () => reject(new Error('The service cannot be reached. Check that it is running.'));
    request.ontimeout = () => reject(new Error('The service has not answered. Reload the page to see what is stored.'));
    request.onload = () => {
      if (request.status >= 300) reject(new ApiError(request.status, request.response ?? {}));
      else resolve({ body: request.response, etag: request.getResponseHeader('etag') ?? '' });
    };
    request.send(isFile ? body : JSON.stringify(body));
  });
}

export async function get<Body>(path: string): Promise<Body> {
  return (await send<Body>({ method: 'GET', path })).body;
}

export interface List<Item> {
  items: Item[];
  hasMore: boolean;
}

const LARGEST_PAGE = 1_000;

/** Reads the first `count` items of a list, page by page. A reply holds them under the last word of the path. */
export async function getList<Item>(
  path: string,
  count: number,
  filter: Record<string, string | string[]> = {},
): Promise<List<Item>> {
  const key = path.slice(path.lastIndexOf('/') + 1);
  const items: Item[] = [];
  let cursor: string | null = '';
  while (cursor !== null && items.length < count) {
    const limit = String(Math.min(count - items.length, LARGEST_PAGE));
    const fields: typeof filter = { ...filter, limit, cursor };
    const pairs = Object.entries(fields).flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
    const page: Record<string, unknown> = await get(`${path}?${new URLSearchParams(pairs)}`);
    items.push(...(page[key] as Item[]));
    cursor = page.next as string | null;
  }
  return { items, hasMore: cursor !== null };
}
