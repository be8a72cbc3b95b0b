// A wrong guess at a route is told the right request.
import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods, RouteOptions } from 'fastify';
import { exampleOf } from '../core/input/explain.js';
import { Closed } from '../core/input/schemas.js';
import { HttpError } from './problems.js';

export const METHODS: HTTPMethods[] = ['GET', 'HEAD', 'PUT', 'PATCH', 'POST', 'DELETE'];

export function answerGuesses(app: FastifyInstance): void {
  const routes: RouteOptions[] = [];
  app.addHook('onRoute', (route) => {
    const { url, method, schema, config } = route;
    if (!schema || !url.startsWith('/v1')) return;
    const advice = schema.body ? `Send the fields in the body, such as ${exampleOf(schema.body)}` : config?.advice;
    schema.querystring ??= Closed({}, { 'x-advice': advice });
    if (method !== 'HEAD') routes.push({ ...route });
  });

  app.setNotFoundHandler((request: FastifyRequest, reply: FastifyReply) => {
    const path = request.url.replace(/\/?(\?.*)?$/s, '').split('/');
    const allowed = METHODS.filter((method) => app.findRoute({ method, url: request.url }));
    if (allowed.length === 0)
      throw new HttpError(404, `There is no such route.${nearby(routes, path)} All are listed at /docs.`);

    const here = routes.filter((route) => startsWith(route, path) && depth(route) === path.length);
    // Things are created by PUT under their own id, which is what a POST to their list was after.
    const below = routes.filter(
      (route) =>
        request.method === 'POST' && startsWith(route, path) && depth(route) === path.length + 1 && isCreation(route),
    );
    const uses = [...below, ...here].map(describe).join(' ') || `Use ${allowed.join(', ')}.`;
    reply.header('allow', allowed.join(', '));
    throw new HttpError(405, `This route does not take ${request.method}. ${uses}`);
  });
}

const depth = ({ url }: RouteOptions): number => url.split('/').length;
const spelt = ({ url }: RouteOptions): string => url.replace(/:(\w+)/g, '{$1}');
const isCreation = ({ method, url }: RouteOptions): boolean => method === (/:\w+$/.test(url) ? 'PUT' : 'POST');

function startsWith({ url }: RouteOptions, path: string[]): boolean {
  const parts = url.split('/');
  return path.every((part, index) => parts[index] === part || parts[index]?.startsWith(':'));
}

function describe(route: RouteOptions): string {
  const { summary, body } = route.schema ?? {};
  return `${summary}: ${route.method} ${spelt(route)}${body ? ` with a body such as ${exampleOf(body)}` : ''}.`;
}

/** The routes one step on from the longest part of the path that leads anywhere. */
function nearby(routes: RouteOptions[], path: string[]): string {
  const known = path[1] === 'v1' ? path.slice(0, -1) : ['', 'v1'];
  const next = routes.filter((route) => startsWith(route, known) && depth(route) === known.length + 1);
  if (next.length > 0) return ` Try ${[...new Set(next.map(spelt))].join(', ')}.`;
  return known.length > 2 ? nearby(routes, known) : '';
}
