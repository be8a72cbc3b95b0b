// A URL that works in psql works here. The driver by itself reads every sslmode as verify-full.
import pg from 'pg';
import { codeOf, messageOf } from '../../core/input/errors.js';
import { ChannelBoundClient } from './channel-binding.js';
import { type ConnectionSettings, readSettings } from './settings.js';

/** The modes in which psql does not check the server's name. */
const LENIENT_MODES = ['allow', 'prefer', 'require', 'verify-ca'];
/** SQLSTATE: pg_hba.conf does not let this kind of connection in. */
const NOT_AUTHORISED = '28000';

interface Connected {
  client: pg.Client;
  /** What worked, for the pools to use. */
  config: pg.PoolConfig;
  /** Says how the connection falls short of a verified one. */
  caveat?: string;
}

/**
 * Where the settings ask for TLS, this verifies the server if it can. It settles for less only where psql would, and
 * then with a warning. Where they say nothing, the connection is plain unless the server insists on TLS.
 */
export async function connect(url: string): Promise<Connected> {
  const settings = readSettings(url);
  const { isSocket, sslmode, hasDriverTls, needsChannelBinding } = settings;
  // PostgreSQL never uses TLS on a Unix socket, so psql passes over sslmode there.
  if (isSocket || sslmode === 'disable') return attempt(settings, settings.plainUrl);
  if (sslmode === 'prefer' || sslmode === 'allow') return preferTls(settings);
  if (sslmode !== undefined || hasDriverTls || needsChannelBinding) return requireTls(settings);
  return preferPlain(settings);
}

async function preferPlain(settings: ConnectionSettings): Promise<Connected> {
  try {
    return await attempt(settings, settings.plainUrl);
  } catch (error) {
    const serverWantsTls = /no encryption|SSL off/.test(messageOf(error));
    if (!serverWantsTls) throw error;
    return requireTls(settings);
  }
}

async function preferTls(settings: ConnectionSettings): Promise<Connected> {
  try {
    return await requireTls(settings);
  } catch (error) {
    const serverRefusesTls = codeOf(error) === NOT_AUTHORISED || /does not support SSL/.test(messageOf(error));
    if (!serverRefusesTls) throw error;
    const connected = await attempt(settings, settings.plainUrl);
    return { ...connected, caveat: 'The database connection is not encrypted: the server does not accept TLS.' };
  }
}

async function requireTls(settings: ConnectionSettings): Promise<Connected> {
  const { sslmode = 'require', hasDriverTls, tlsUrl } = settings;
  if (hasDriverTls || !LENIENT_MODES.includes(sslmode)) return attempt(settings, tlsUrl());
  try {
    return await attempt(settings, tlsUrl({ sslmode: 'verify-full' }));
  } catch (error) {
    const reason = messageOf(error);
    if (!/certificate|altnames/i.test(reason)) throw error;
    // As in psql, "require" still checks the certificate's authority if sslrootcert names one.
    const asPsql = { uselibpqcompat: 'true', sslmode: sslmode === 'verify-ca' ? sslmode : 'require' };
    const caveat = `The database connection is encrypted, but the server is not fully verified (${reason}). To insist, use sslmode=verify-full with sslrootcert. To accept this, add uselibpqcompat=true&sslmode=require.`;
    return { ...(await attempt(settings, tlsUrl(asPsql))), caveat };
  }
}

async function attempt(settings: ConnectionSettings, connectionString: string): Promise<Connected> {
  const Client = settings.needsChannelBinding ? ChannelBoundClient : pg.Client;
  const config = { Client, connectionString, connectionTimeoutMillis: settings.timeoutMilliseconds };
  const client = new Client(config);
  // A lost connection also fails its query. Without a listener, this event would end the process.
  client.on('error', () => {});
  await client.connect();
  return { client, config };
}
