// A URL that works in psql works here. The driver by itself reads every sslmode as verify-full.
import pg from 'pg';
import { messageOf } from '../../core/input/errors.js';

const CONNECT_SECONDS = 20;
const UNVERIFIED = /certificate|altnames/i;

interface Connected {
  client: pg.Client;
  config: pg.ClientConfig;
  caveat?: string;
}

/** Tries the safest reading of the URL first, and settles for less only where psql would, and with a warning. */
export async function connect(url: string): Promise<Connected> {
  const [address, query = ''] = url.split(/\?(.*)/s);
  const given = new URLSearchParams(query);
  const mode = given.get('sslmode') ?? (given.has('ssl') ? undefined : process.env.PGSSLMODE);
  const attempt = async (changes: Record<string, string>, caveat?: string): Promise<Connected> => {
    const parameters = new URLSearchParams({ ...Object.fromEntries(given), ...changes });
    const config = {
      connectionString: Object.keys(changes).length > 0 ? `${address}?${parameters}` : url,
      connectionTimeoutMillis: (Number(given.get('connect_timeout')) || CONNECT_SECONDS) * 1_000,
    };
    const client = new pg.Client(config).on('error', () => {});
    await client.connect();
    return { client, config, caveat };
  };
  const isLenient = ['allow', 'prefer', 'require', 'verify-ca'].includes(mode ?? '') && !given.has('uselibpqcompat');
  const unverified = (error: unknown): Promise<Connected> =>
    attempt(
      { uselibpqcompat: 'true', sslmode: mode === 'verify-ca' ? mode : 'require' },
      `The database connection is encrypted, but the server is not fully verified (${messageOf(error)}). To insist, use sslmode=verify-full with sslrootcert. To accept this, add uselibpqcompat=true&sslmode=require.`,
    );

  try {
    return await attempt(isLenient ? { sslmode: 'verify-full' } : {});
  } catch (error) {
    const message = messageOf(error);
    if (isLenient && UNVERIFIED.test(message)) return unverified(error);
    if (isLenient && (mode === 'allow' || mode === 'prefer') && /does not support SSL/.test(message))
      return attempt(
        { sslmode: 'disable' },
        'The database connection is not encrypted: the server does not support TLS.',
      );
    // With no sslmode, psql also uses TLS for a server that insists on it.
    if (mode === undefined && /no encryption|SSL off/.test(message)) return unverified(error);
    throw error;
  }
}
