import { parseArgs } from 'node:util';

export const HELP = `Usage: ringstack [options]

Decides how a phone announces an incoming call, and says why.

  --host H           address to listen on (default 127.0.0.1)
  --port N           port to listen on, or 0 for any free one (default 3000)
  --database WHERE   a SQLite file or a postgres:// URL (default ringstack.db)
  --strategies DIR   a folder of modules that each export a strategy
  --history-days N   how long calls are kept (default 30)
  --cache-mb N       memory for phones, which also serves an outage (default 192)
  --allow-origin O   web pages that may use the API, separated by commas
  --allow-feed-host H
                     hosts in your own network that calendars may be fetched from
  -h, --help         show this help
  -v, --version      show the version

Each option is also read from the environment, as in RINGSTACK_HISTORY_DAYS.
RINGSTACK_TOKEN is the admin token, of 24 characters or more. Without it the
service is open, and listens on loopback only.`;

const OPTIONS = {
  host: { type: 'string' },
  port: { type: 'string' },
  database: { type: 'string' },
  strategies: { type: 'string' },
  'history-days': { type: 'string' },
  'cache-mb': { type: 'string' },
  'allow-origin': { type: 'string', multiple: true },
  'allow-feed-host': { type: 'string', multiple: true },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export interface Command {
  help: boolean;
  version: boolean;
  host: string;
  port: number;
  database: string;
  strategies: string | undefined;
  historyDays: number | undefined;
  cacheMegabytes: number | undefined;
  allowOrigins: string[];
  allowFeedHosts: string[];
  token: string | undefined;
}

/** A flag wins over the environment. Throws a one-line explanation. */
export function readCommand(args: string[], env: NodeJS.ProcessEnv): Command {
  const values = parse(args);
  const text = (name: Exclude<keyof typeof OPTIONS, 'help' | 'version'>): string | undefined => {
    const value = values[name]?.toString();
    if (value === '') throw new Error(`--${name} needs a value.`);
    return value ?? (env[variableOf(name)] || undefined);
  };
  const whole = (name: 'port' | 'history-days' | 'cache-mb', min: number, max: number): number | undefined => {
    const value = text(name);
    if (value === undefined) return undefined;
    if (/^\d+$/.test(value) && Number(value) >= min && Number(value) <= max) return Number(value);
    throw new Error(
      `--${name} (or ${variableOf(name)}) must be a whole number from ${min} to ${max}, not ${JSON.stringify(value)}.`,
    );
  };
  const list = (name: 'allow-origin' | 'allow-feed-host'): string[] =>
    (text(name)?.split(',') ?? []).filter((each) => each.trim());
  return {
    help: values.help ?? false,
    version: values.version ?? false,
    host: text('host')?.replace(/^\[(.*)\]$/, '$1') ?? '127.0.0.1',
    port: whole('port', 0, 65_535) ?? 3000,
    database: text('database') ?? 'ringstack.db',
    strategies: text('strategies'),
    historyDays: whole('history-days', 1, 36_500),
    cacheMegabytes: whole('cache-mb', 1, 1_000_000),
    allowOrigins: list('allow-origin'),
    allowFeedHosts: list('allow-feed-host'),
    // An empty token is kept, to be refused: it is more likely a missing secret than a wish to be open.
    token: env.RINGSTACK_TOKEN,
  };
}

const variableOf = (name: string): string => `RINGSTACK_${name.toUpperCase().replaceAll('-', '_')}`;

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'] {
  try {
    return parseArgs({ args, options: OPTIONS }).values;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    // A stray argument is not echoed: it may be a database URL with its password.
    const cause =
      code === 'ERR_PARSE_ARGS_UNEXPECTED_POSITIONAL'
        ? 'Every argument needs an option before it'
        : message.split(/\.\s|\.$/)[0];
    throw new Error(`${cause}. See ringstack --help.`);
  }
}
