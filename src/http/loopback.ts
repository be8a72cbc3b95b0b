import type { FastifyRequest } from 'fastify';
import { HttpError } from './problems.js';

export const isLoopback = (host: string): boolean =>
  /^(localhost|(::ffff:)?127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

/** With no token, any web page could reach the service through its user's browser, or through a DNS name that it controls. */
export async function refuseStrangers({ headers, ip }: FastifyRequest, origins: string[]): Promise<void> {
  const { host = 'localhost', origin } = headers;
  const advice = 'Set RINGSTACK_TOKEN to serve others.';
  if (!isLoopback(host.replace(/(?<!:):\d+$/, '')) || (ip && !isLoopback(ip))) {
    throw new HttpError(403, `Without a token, Ringstack answers only on localhost and 127.0.0.1. ${advice}`);
  }
  if (Object.keys(headers).some((name) => /^(forwarded$|x-forwarded-|x-real-ip$)/.test(name))) {
    throw new HttpError(
      403,
      `Without a token, Ringstack refuses what a proxy has forwarded, since anyone could have sent it. ${advice}`,
    );
  }
  if (origin !== undefined && origin !== `http://${host}` && !origins.includes(origin)) {
    throw new HttpError(403, 'Ringstack refuses requests from other web pages. Name this one in --allow-origin.');
  }
}
