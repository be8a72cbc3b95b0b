// The settings of a connection, as psql finds them: in the URL, or else in the environment.
import pg from 'pg';

const CONNECT_SECONDS = 20;

const VARIABLES = {
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  channel_binding: 'PGCHANNELBINDING',
  connect_timeout: 'PGCONNECT_TIMEOUT',
};

/** Safeguards that the driver lacks. Each has its variable, and the values that ask for nothing beyond what we do. */
const UNSUPPORTED: Record<string, { variable: string; harmless?: string[] }> = {
  sslcrl: { variable: 'PGSSLCRL' },
  sslcrldir: { variable: 'PGSSLCRLDIR' },
  require_auth: { variable: 'PGREQUIREAUTH' },
  requirepeer: { variable: 'PGREQUIREPEER' },
  requiressl: { variable: 'PGREQUIRESSL', harmless: ['0'] },
  gssencmode: { variable: 'PGGSSENCMODE', harmless: ['disable', 'prefer'] },
  ssl_min_protocol_version: { variable: 'PGSSLMINPROTOCOLVERSION', harmless: ['TLSv1', 'TLSv1.1', 'TLSv1.2'] },
};

const CERTIFICATE_FILES = ['sslrootcert', 'sslcert', 'sslkey'] as const;
const TLS_PARAMETERS = ['ssl', 'sslmode', 'sslnegotiation', 'uselibpqcompat', ...CERTIFICATE_FILES];

export interface ConnectionSettings {
  isSocket: boolean;
  /** Undefined if it is not given. */
  sslmode: string | undefined;
  /** The URL asks for TLS in a way of the driver's own, such as ssl=true, or has uselibpqcompat. */
  hasDriverTls: boolean;
  needsChannelBinding: boolean;
  timeoutMilliseconds: number;
  /** The URL for a connection without TLS. */
  plainUrl: string;
  /** The URL for a connection with TLS, with these parameters changed. */
  tlsUrl(changes?: Record<string, string>): string;
}

export function readSettings(url: string): ConnectionSettings {
  const [address = '', query = ''] = url.split(/\?(.*)/s);
  const given = Object.fromEntries(new URLSearchParams(query));
  const setting = (name: keyof typeof VARIABLES): string | undefined =>
    given[name] || process.env[VARIABLES[name]] || undefined;
  refuseUnsupported(given);

  const files: Record<string, string> = {};
  for (const name of CERTIFICATE_FILES) {
    const file = setting(name);
    if (file) files[name] = file;
  }
  let sslmode = given.ssl === undefined ? setting('sslmode') : given.sslmode;
  // "system" is no file. It stands for the usual public authorities, which Node trusts anyway.
  if (files.sslrootcert === 'system') {
    delete files.sslrootcert;
    if (sslmode !== 'disable') sslmode = 'verify-full';
  }

  const others = Object.fromEntries(Object.entries(given).filter(([name]) => !TLS_PARAMETERS.includes(name)));
  const { ssl, sslnegotiation, uselibpqcompat } = given;
  const tls = { ssl, sslnegotiation, uselibpqcompat, sslmode, ...files };
  const plainUrl = withParameters(address, { ...others, sslmode: 'disable' });
  return {
    isSocket: new pg.Client(plainUrl).host.startsWith('/'),
    sslmode,
    hasDriverTls: uselibpqcompat !== undefined || (!sslmode && TLS_PARAMETERS.some((name) => name in given)),
    needsChannelBinding: readChannelBinding(setting('channel_binding')),
    timeoutMilliseconds: (Number(setting('connect_timeout')) || CONNECT_SECONDS) * 1_000,
    plainUrl,
    tlsUrl: (changes) => withParameters(address, { ...others, ...tls, ...changes }),
  };
}

function withParameters(address: string, parameters: Record<string, string | undefined>): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) if (value !== undefined) query.set(name, value);
  // The driver would encode a URL with a space or a stray % all over again, and so garble its parameters.
  const safeAddress = address.replaceAll(' ', '%20').replace(/%(?![\da-f]{2})/gi, '%25');
  return `${safeAddress}?${query}`;
}

function readChannelBinding(value = 'prefer'): boolean {
  if (['disable', 'prefer', 'require'].includes(value)) return value === 'require';
  throw new Error('channel_binding must be disable, prefer or require.');
}

function refuseUnsupported(given: Record<string, string>): void {
  for (const [name, { variable, harmless = [] }] of Object.entries(UNSUPPORTED)) {
    const value = given[name] || process.env[variable];
    if (!value || harmless.includes(value)) continue;
    const source = given[name] ? name : variable;
    throw new Error(`Ringstack cannot honour ${source}, and will not connect without it. Remove it to go on.`);
  }
}
