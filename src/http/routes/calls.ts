import Type from 'typebox';
import { MAX_DAYS } from '../../core/forecast.js';
import { DISPOSITIONS } from '../../core/input/disposition.js';
import { Closed, DispositionReport, EXAMPLE_CALL_ID, Instant, OutgoingCall } from '../../core/input/schemas.js';
import { ACTIONS } from '../../core/strategy.js';
import type { Service } from '../../service/service.js';
import { FORM } from '../body.js';
import { sendPage } from '../paging.js';
import { CallPage, Decision, Forecast, NoContent } from '../replies.js';
import { callFields, EXAMPLE_CALLER, PageQuery, PHONE, PhonePath, withExample } from '../requests.js';
import type { Api } from '../types.js';

const Call = Closed(callFields, { title: 'Call' });
const PreviewCall = Closed({ ...callFields, at: Type.Optional(Instant('Now if absent.')) }, { title: 'PreviewCall' });
const ForecastQuery = Closed({
  from: Type.Optional(Type.String({ description: 'The caller. A stranger if absent, and anonymous if empty.' })),
  to: Type.Optional(Type.String({ description: "The number that is dialled. The phone's own if absent." })),
  busy: Type.Optional(Type.Boolean({ description: 'The phone is on another call.' })),
  start: Type.Optional(Instant('Now if absent.')),
  days: Type.Optional(Type.Integer({ minimum: 1, maximum: MAX_DAYS, default: 7, description: 'Of 24 hours each.' })),
});

const Ending = Type.Enum([...DISPOSITIONS]);
const CallsQuery = Closed({
  from: Type.Optional(Type.String({ description: 'Only calls from this number, in any spelling, or `anonymous`.' })),
  action: Type.Optional(Type.Enum([...ACTIONS], { description: 'Only calls that were decided so.' })),
  disposition: Type.Optional(
    Type.Union([Ending, Type.Array(Ending)], {
      description: 'Only calls that were reported to end so. Repeat it to give several.',
    }),
  ),
  start: Type.Optional(Instant('Only calls from then on.')),
  end: Type.Optional(Instant('Only calls before then.')),
  ...PageQuery.properties,
});

export function callRoutes(api: Api, { calls, dispositions, outgoing, history }: Service): void {
  const shared = { tags: ['Calls'], params: PhonePath };

  api.post(`${PHONE}/advertise`, {
    config: { access: ['phone', 'switch', 'pbx'], isCall: true },
    schema: {
      ...shared,
      operationId: 'advertise',
      summary: 'Decide how a call is announced',
      description:
        'Send this when a call comes in. The reply says what to do with it and why, and is 200 also for a call to reject. The call goes into history. No body is an anonymous call.',
      consumes: ['application/json', FORM],
      body: withExample(Call, { from: EXAMPLE_CALLER, callId: EXAMPLE_CALL_ID }),
      response: { 200: Decision },
    },
    handler: async (request) => (await calls.advertise(request.params.id, request.body)).decision,
  });

  api.post(`${PHONE}/disposition`, {
    config: { access: ['phone', 'switch', 'pbx'], isCall: true },
    schema: {
      ...shared,
      operationId: 'reportDisposition',
      summary: 'Say how a call ended',
      description:
        'Send this when a call is over, so that history shows who was missed. A later report replaces an earlier one. A call with `failed-screening` makes no later one a repeat.',
      consumes: ['application/json', FORM],
      body: DispositionReport,
      response: { 204: NoContent },
    },
    async handler(request, reply) {
      await dispositions.report(request.params.id, request.body);
      return reply.code(204).send();
    },
  });

  api.post(`${PHONE}/outgoing`, {
    config: { access: ['phone', 'switch', 'pbx'], isCall: true },
    schema: {
      ...shared,
      operationId: 'reportOutgoing',
      summary: 'Say whom the phone has called',
      description:
        'Send this for calls that leave through a trunk or a gateway, so that the matcher `callback` knows who may call back. After a call to the emergency services, every call rings aloud for two hours.',
      consumes: ['application/json', FORM],
      body: OutgoingCall,
      response: { 204: NoContent },
    },
    async handler(request, reply) {
      await outgoing.report(request.params.id, request.body);
      return reply.code(204).send();
    },
  });

  api.post(`${PHONE}/preview`, {
    config: { access: ['phone'], isCall: true },
    schema: {
      ...shared,
      operationId: 'preview',
      summary: 'Try a call at any instant',
      description: "Shows what a call would get at the time `at`, under today's rules. Nothing is recorded.",
      consumes: ['application/json', FORM],
      body: withExample(PreviewCall, { from: EXAMPLE_CALLER, at: '2030-01-15T03:00:00-05:00' }),
      response: { 200: Decision },
    },
    handler: (request) => calls.preview(request.params.id, request.body),
  });

  api.get(`${PHONE}/forecast`, {
    config: { access: ['phone'] },
    schema: {
      ...shared,
      operationId: 'forecast',
      summary: 'See what a caller would get in the days ahead',
      querystring: ForecastQuery,
      response: { 200: Forecast },
    },
    handler: async (request) => ({ spans: await calls.forecast(request.params.id, request.query) }),
  });

  api.get(`${PHONE}/calls`, {
    config: { access: ['phone'] },
    schema: {
      ...shared,
      operationId: 'listCalls',
      summary: 'List past calls with their reasons, newest first',
      querystring: CallsQuery,
      response: { 200: CallPage },
    },
    handler: ({ params, query }, reply) =>
      sendPage(reply, 'calls', (signal) => history.list(params.id, { ...query, signal })),
  });

  api.delete(`${PHONE}/calls`, {
    config: { access: ['phone'] },
    schema: {
      ...shared,
      operationId: 'clearCalls',
      summary: 'Clear the history',
      description:
        'Deletes all past calls of the phone, outgoing ones too, so that no rule sees them any more. One that another replica has just decided may still be recorded.',
      response: { 204: NoContent },
    },
    async handler(request, reply) {
      await history.clear(request.params.id);
      return reply.code(204).send();
    },
  });
}
