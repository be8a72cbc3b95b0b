import type { LookupFunction } from 'node:net';
import Fastify, { type FastifyInstance } from 'fastify';
import { readFeedHost } from '../calendars/fetch.js';
import { validatorFor } from '../core/input/validate.js';
import { strategies as builtIn } from '../core/strategies/index.js';
import type { StrategyTable } from '../core/strategy.js';
import type { Clock } from '../core/time/time.js';
import { type Log, logToStderr } from '../service/log.js';
import { createService, type Service } from '../service/service.js';
import { openStore } from '../store/open.js';
import type { Store } from '../store/store.js';
import { checkToken, controlAccess } from './access.js';
import { parseBody } from './body.js';
import { offerDryRun } from './changing.js';
import { answerGuesses } from './guesses.js';
import { describeApi } from './openapi/document.js';
import { readOrigin, shareWith } from './origins.js';
import { phoneOwner, policyOwner } from './owners.js';
import { consolePage, docsPage } from './pages.js';
import { refuseOnSocket, sendProblem } from './problems.js';
import { calendarRoutes } from './routes/calendars.js';
import { callRoutes } from './routes/calls.js';
import { importRoute } from './routes/contact-import.js';
import { contactRoutes } from './routes/contacts.js';
import { eventRoutes } from './routes/events.js';
import { keyRoutes } from './routes/keys.js';
import { operationRoutes } from './routes/operations.js';
import { quietRoutes } from './routes/quiet.js';
import { copyRulesRoute, ruleRoutes } from './routes/rules.js';
import { settingsRoutes } from './routes/settings.js';
import { sipRoutes } from './routes/sip.js';
import { strategyTableRoutes } from './routes/strategy-table.js';
import type { Api } from './types.js';
import { compileValidator } from './validation.js';

const DEFAULT_HISTORY_DAYS = 30;
const DEFAULT_CACHE_MEGABYTES = 192;

// Container runtimes kill a process ten seconds after asking it to stop.
const DRAIN_SECONDS = 7;

export interface AppOptions {
  /** From `openStore`, and yours to close after the app. With none, the data lives in memory. */
  store?: Store;
  strategies?: StrategyTable;
  clock?: Clock;
  /** The admin token. With none, the app is open and answers on loopback only. */
  token?: string;
  /** How long calls are kept. 30 if absent. */
  historyDays?: number;
  /** The heap that cached phones and contacts may take. 192 if absent. */
  cacheMegabytes?: number;
  /** The origins of web pages that may use the API, such as https://app.example. */
  allowOrigins?: string[];
  /** The hosts in your own network that calendar feeds may be fetched from. */
  allowFeedHosts?: string[];
  /** @internal Stands in for DNS when feeds are fetched. */
  lookupFeedHost?: LookupFunction;
  /** Lines of JSON on standard error if absent. */
  log?: Log;
}

/** The whole service as a Fastify app, ready for `listen` or `inject`. */
export async function buildApp(options: AppOptions = {}): Promise<FastifyInstance> {
  const {
    strategies = builtIn,
    clock = Date.now,
    token,
    historyDays = DEFAULT_HISTORY_DAYS,
    cacheMegabytes = DEFAULT_CACHE_MEGABYTES,
    lookupFeedHost,
    log = logToStderr,
  } = options;
  if (token !== undefined) checkToken(token);
  if (!(historyDays >= 1 && historyDays <= 36_500)) throw new Error('History must be kept for 1 to 36500 days.');
  if (!(cacheMegabytes >= 1)) throw new Error('The cache needs at least 1 MB.');
  const origins = (options.allowOrigins ?? []).map(readOrigin);
  const feedHosts = (options.allowFeedHosts ?? []).map(readFeedHost);

  const app = createServer(log);
  const store = options.store ?? (await openStore());
  const service = createService({
    store,
    strategies,
    clock,
    historyDays,
    cacheMegabytes,
    feedHosts,
    lookupFeedHost,
    log,
  });
  app.addHook('onReady', service.warmUp);
  // Before the requests are waited for, since one of them may be waiting for a slow feed.
  app.addHook('preClose', () => service.calendarSources.close());
  app.addHook('onClose', async () => {
    await service.close();
    if (!options.store) await store.close();
  });

  await shareWith(app, origins);
  controlAccess(app, service, { token, origins, clock });
  answerGuesses(app);
  await describeApi(app, service.table);
  await app.register(async (api) => addRoutes(api, service));
  await app.register(consolePage);
  await app.register(docsPage);
  return app;
}

function createServer(log: Log): FastifyInstance {
  const onError = sendProblem.bind(null, log);
  // Fastify's own logger stays off: it would write URLs, which hold phone ids and callers' numbers.
  const app = Fastify({
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 16_384 },
    requestTimeout: 125_000,
    http: { headersTimeout: 10_000, connectionsCheckingInterval: 1_000 },
    return503OnClosing: false,
    frameworkErrors: onError,
    clientErrorHandler: refuseOnSocket,
  });
  app.setErrorHandler(onError);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', parseBody);

  // A kept-alive connection would otherwise hold the server open after its last reply.
  app.addHook('preClose', async () => {
    const sweep = setInterval(() => app.server.closeIdleConnections(), 50).unref();
    const deadline = setTimeout(() => app.server.closeAllConnections(), DRAIN_SECONDS * 1_000).unref();
    app.server.once('close', () => [sweep, deadline].map(clearTimeout));
  });
  return app;
}

function addRoutes(api: FastifyInstance, service: Service): void {
  api.setValidatorCompiler(compileValidator);
  // Reply schemas are documentation. Compiling them would hide a reply that departs from them.
  api.setSerializerCompiler(() => JSON.stringify);
  api.addHook('onRoute', offerDryRun);
  // Other routes compile their schemas on first use, to keep start-up short. A call must not wait for that.
  api.addHook('onRoute', ({ config, schema }) => {
    if (config?.isCall) for (const part of [schema?.params, schema?.body]) validatorFor(part as object);
  });
  // No body is the same as an empty object.
  api.addHook('preValidation', (request, _reply, done) => {
    if (request.body === undefined) request.body = {};
    done();
  });
  const add = (routes: (scope: Api) => void): unknown =>
    api.register(async (scope) => routes(scope.withTypeProvider()));
  // Within each of its sections, the Swagger page keeps this order.
  for (const owner of [phoneOwner(service), policyOwner(service)]) {
    for (const routes of [settingsRoutes, ruleRoutes, importRoute, contactRoutes, calendarRoutes])
      add((scope) => routes(scope, owner, service));
  }
  for (const routes of [
    quietRoutes,
    callRoutes,
    sipRoutes,
    eventRoutes,
    strategyTableRoutes,
    copyRulesRoute,
    keyRoutes,
    operationRoutes,
  ])
    add((scope) => routes(scope, service));
}
