import Type from 'typebox';
import { Closed, Nullable } from '../../core/input/schemas.js';
import type { Service } from '../../service/service.js';
import { toSip } from '../../sip/instructions.js';
import { asShown } from '../../sip/shown-caller.js';
import { FORM } from '../body.js';
import { SipInstructions } from '../replies.js';
import { callFields, EXAMPLE_CALLER, PHONE, PhonePath, withExample } from '../requests.js';
import type { Api } from '../types.js';

const Verstat = Type.String({ description: 'A verstat value as it came. One that is not known counts as none.' });
const RequestUri = Type.String({
  description: 'With it, a number in `contact` is a whole URI, routed as the call was.',
});
const ShownNumber = Type.String({
  description: 'The number that the phone will show. Unless it is the one in `from`, it wins over the headers.',
});
const ShownName = Type.String({ description: 'The same for the name. If it is empty, the phone shows none.' });
const SipCall = Closed(
  {
    ...callFields,
    verification: Type.Optional(Nullable(Verstat)),
    requestUri: Type.Optional(Nullable(RequestUri)),
    shownNumber: Type.Optional(Nullable(ShownNumber)),
    shownName: Type.Optional(Nullable(ShownName)),
  },
  { title: 'SipCall' },
);

export function sipRoutes(api: Api, { calls }: Service): void {
  api.post(`${PHONE}/sip`, {
    config: { access: ['phone', 'switch', 'pbx'], isCall: true },
    preValidation({ params }, _reply, done) {
      // Carriers put parameters in the user part, as in +12025550100;npdi.
      params.id = params.id.split(';')[0] ?? '';
      done();
    },
    schema: {
      operationId: 'sip',
      tags: ['Calls'],
      summary: 'Decide a call for a SIP proxy',
      description: 'Decides and records a call as `advertise` does, and gives the result as a SIP status and headers.',
      consumes: ['application/json', FORM],
      params: PhonePath,
      body: withExample(SipCall, {
        from: `"Bob" <sip:${EXAMPLE_CALLER};verstat=TN-Validation-Passed@carrier.example>;tag=1`,
      }),
      response: { 200: SipInstructions },
    },
    async handler(request) {
      const { decision, ...facts } = await calls.advertise(request.params.id, asShown(request.body));
      return toSip(decision, { ...facts, requestUri: request.body.requestUri });
    },
  });
}
