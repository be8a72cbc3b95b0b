import cors from '@fastify/cors';
import type { FastifyInstance } from 'fastify';
import { quote } from '../core/input/errors.js';
import { METHODS } from './guesses.js';

/** An origin as browsers send it. Throws on anything that none would send, since it could never match. */
export function readOrigin(text: string): string {
  const origin = text.trim().replace(/\/$/, '');
  if (/^[a-z][\w+.-]*:\/\/[^/?#@*\s]+$/i.test(origin) && URL.canParse(origin))
    return /^https?:/i.test(origin) ? new URL(origin).origin : origin;
  throw new Error(
    `Cannot allow the origin ${quote(text)}. Name each in full, with no path or *, such as https://app.example.`,
  );
}

/** Must come before access control: a preflight has no token, and a page must be able to read a refusal. */
export async function shareWith(app: FastifyInstance, origins: string[]): Promise<void> {
  if (origins.length === 0) return;
  await app.register(cors, {
    origin: (origin, done) => done(null, origins.includes(origin ?? '')),
    methods: METHODS,
    exposedHeaders: ['ETag', 'Retry-After', 'Allow'],
    strictPreflight: false,
    maxAge: 600,
  });
}
