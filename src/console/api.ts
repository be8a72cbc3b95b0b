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
    super(errors?.map((error) => error.detail).join('\n') ?? detail ?? `The service replied with status ${status}.`);
    this.status = status;
    this.phone = phone;
  }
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

export const phonePath = (id: string, tail = ''): string => `/v1/phones/${encodeURIComponent(id)}${tail}`;

interface Extras {
  ifMatch?: number;
  /** Refuses to replace what exists. */
  onlyNew?: boolean;
  onProgress?: (fraction: number) => void;
}

/** Sends a file as it is, and anything else as JSON. XMLHttpRequest, because fetch cannot report an upload's progress. */
export function api<T>(
  method: string,
  path: string,
  body?: object,
  { ifMatch, onlyNew, onProgress }: Extras = {},
): Promise<T> {
  const request = new XMLHttpRequest();
  // Relative, so that the page works under any path of a proxy.
  request.open(method, `.${path}`);
  request.responseType = 'json';
  for (const header of Object.entries(credentials())) request.setRequestHeader(...header);
  if (onlyNew) request.setRequestHeader('if-none-match', '*');
  if (ifMatch) request.setRequestHeader('if-match', `"${ifMatch}"`);
  if (body)
    request.setRequestHeader('content-type', body instanceof Blob ? 'application/octet-stream' : 'application/json');
  request.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / total);
  return new Promise((resolve, reject) => {
    request.onerror = () => reject(new Error('The service cannot be reached. Check that it is running.'));
    request.onload = () =>
      request.status < 300 ? resolve(request.response) : reject(new ApiError(request.status, request.response ?? {}));
    request.send(body instanceof Blob ? body : JSON.stringify(body));
  });
}
