// A wrong guess at a route is told the right request.
import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods, RouteOptions } from 'fastify';
import { exampleOf } from '../core/input/explain.js';
import { Closed } from '../core/input/schemas.js';
import { HttpError } from './problems.js';
import { adviceOnWish, MORE_ADVICE } from './wishes.js';

export const METHODS: HTTPMethods[] = ['GET', 'HEAD', 'PUT', 'PATCH', 'POST', 'DELETE'];

/** Words that people try in a path, and ours for them. */
const OUR_WORDS = new Map(
  Object.entries({
    strategies: ['rules', 'rule', 'strategy'],
    calls: ['history', 'call', 'log'],
    quiet: ['dnd', 'do-not-disturb', 'mute', 'quiet-mode'],
    calendars: ['calendar', 'ical', 'ics'],
    contacts: ['contact', 'phonebook', 'addressbook', 'address-book'],
    healthz: ['health', 'healthcheck', 'ping'],
    readyz: ['ready', 'readiness'],
  }).flatMap(([ours, others]) => others.map((other) => [other, ours])),
);

export function answerGuesses(app: FastifyInstance): void {
  const routes: RouteOptions[] = [];
  app.addHook('onRoute', (route) => {
    const { url, method, schema, config } = route;
    if (schema?.operationId && method !== 'HEAD') routes.push({ ...route });
    if (!schema || !url.startsWith('/v1')) return;
    const advice = schema.body ? `Send the fields in the body, such as ${exampleOf(schema.body)}` : config?.advice;
    schema.querystring ??= Closed({}, { 'x-advice': advice });
  });

  app.setNotFoundHandler((request: FastifyRequest, reply: FastifyReply) => {
    const path = request.url
      .replace(/\/?(\?.*)?$/s, '')
      .split('/')
      .map(inOurWords);
    const allowed = METHODS.filter((method) => app.findRoute({ method, url: request.url }));
    const meant = meantBy(request.method, path, routes);
    const theOne = meant ? describeFully(meant) : adviceOnWish(request.method, path.join('/'));
    if (allowed.length === 0)
      throw new HttpError(
        404,
        `There is no such route.${theOne ? ` ${theOne}` : nearby(routes, path)} All are listed at /docs.`,
      );

    const here = routes.filter((route) => isAt(route, path));
    const uses = theOne ?? (here.map(describe).join(' ') || `Use ${allowed.join(', ')}.`);
    reply.header('allow', allowed.join(', '));
    throw new HttpError(405, `This route does not take ${request.method}. ${uses}`);
  });
}

const inOurWords = (word: string): string => OUR_WORDS.get(word.toLowerCase()) ?? word;
const depth = ({ url }: RouteOptions): number => url.split('/').length;
const spelt = ({ url }: RouteOptions): string => url.replace(/:(\w+)/g, '{$1}');

const isAt = (route: RouteOptions, path: string[]): boolean => startsWith(route, path) && depth(route) === path.length;

/** The one request that a guess was after, if that is clear. */
function meantBy(method: string, path: string[], routes: RouteOptions[]): RouteOptions | undefined {
  const named = (id: string): RouteOptions | undefined => routes.find(({ schema }) => schema?.operationId === id);
  if (/^\/(api|v1|api\/v1)$/.test(path.join('/'))) return named(method === 'GET' ? 'listPhones' : 'putPhone');

  const here = routes.filter((route) => isAt(route, path));
  if (method === 'POST' && here.some((route) => route === named('listCalls'))) return named('advertise');
  // Things are created by PUT under their own id, which is what a POST or a PUT to their list was after.
  const isCreation = (route: RouteOptions): boolean =>
    route.method === 'PUT' && /:\w+$/.test(route.url) && depth(route) === path.length + 1 && startsWith(route, path);
  const creation = here.length > 0 && ['POST', 'PUT', 'PATCH'].includes(method) ? routes.find(isCreation) : undefined;
  const withMethod = (wanted: string): RouteOptions | undefined => here.find((route) => route.method === wanted);
  return creation ?? withMethod(method) ?? (['POST', 'PATCH'].includes(method) ? withMethod('PUT') : undefined);
}

function startsWith({ url }: RouteOptions, path: string[]): boolean {
  const parts = url.split('/');
  return path.every((part, index) => parts[index] === part || parts[index]?.startsWith(':'));
}

function describe(route: RouteOptions): string {
  const { summary, body } = route.schema ?? {};
  return `${summary}: ${route.method} ${spelt(route)}${body ? ` with a body such as ${exampleOf(body)}` : ''}.`;
}

const describeFully = (route: RouteOptions): string =>
  [describe(route), MORE_ADVICE[route.schema?.operationId ?? '']].filter(Boolean).join(' ');

/** The routes one step on from the longest part of the path that leads anywhere. */
function nearby(routes: RouteOptions[], path: string[]): string {
  const known = path[1] === 'v1' ? path.slice(0, -1) : ['', 'v1'];
  const next = routes.filter((route) => startsWith(route, known) && depth(route) === known.length + 1);
  if (next.length > 0) return ` Try ${[...new Set(next.map(spelt))].join(', ')}.`;
  return known.length > 2 ? nearby(routes, known) : '';
}
