import type { FastifyReply, FastifyRequest } from 'fastify';
import { isSame } from '../../core/input/json.js';
import { QuietChange } from '../../core/input/schemas.js';
import type { Phone } from '../../core/phone.js';
import { settingsOfSwitch } from '../../core/quiet.js';
import type { Service } from '../../service/service.js';
import { FORM } from '../body.js';
import { changeQuietMode, tagged } from '../changing.js';
import { QUIET_CHANGES } from '../examples.js';
import { HttpError } from '../problems.js';
import { Quiet } from '../replies.js';
import { PHONE, PhonePath } from '../requests.js';
import type { Api } from '../types.js';

/** Home Assistant's switch sends ON and OFF, and Node-RED's sends true and false. */
const words = new Map<string, QuietChange>([
  ['on', { enabled: true }],
  ['true', { enabled: true }],
  ['off', { enabled: false }],
  ['false', { enabled: false }],
]);

export function quietRoutes(api: Api, { phones, changes }: Service): void {
  const shared = { tags: ['Quiet mode'], params: PhonePath, response: { 200: Quiet } };
  const consumes = ['application/json', FORM];

  api.post(`${PHONE}/quiet/toggle`, {
    config: {
      access: ['phone', 'pbx'],
      isChange: true,
      advice: 'To say more, PUT …/quiet with {"enabled":true,"minutes":60}.',
    },
    schema: {
      ...shared,
      operationId: 'toggleQuiet',
      summary: 'Toggle quiet mode',
      description:
        'Turns quiet mode on if it is off, and off if it is on. A quiet phone vibrates, unless the switch has been set to `silent`, `voicemail` or `reject`. A second toggle within a minute puts back what the first ended.',
    },
    handler: (_request, reply) =>
      changeQuietMode(changes, reply, { input: { quiet: {} }, edit: (phone) => phone.toggleQuiet() }),
  });

  function setQuiet(request: FastifyRequest & { body: QuietChange }, reply: FastifyReply): Promise<object> {
    const { body, accessKey } = request;
    const edit = (phone: Phone): unknown =>
      accessKey?.role === 'pbx' ? onlySwitch(phone, body) : phone.setQuiet(body);
    return changeQuietMode(changes, reply, { input: { quiet: body }, edit });
  }

  api.put(`${PHONE}/quiet`, {
    config: { access: ['phone', 'pbx'], isChange: true, picker: QUIET_CHANGES, words },
    schema: {
      ...shared,
      operationId: 'putQuiet',
      summary: 'Turn quiet mode on or off',
      description:
        'Send `enabled`, with `minutes` for how long, or just the word `on` or `off`. Off also ends a quiet rule that is running. One with a schedule comes back the next time, and any other is disabled and named in `notes`.',
      consumes,
      body: QuietChange,
    },
    handler: setQuiet,
  });

  api.get(`${PHONE}/quiet`, {
    config: { access: ['phone', 'pbx'] },
    schema: { ...shared, operationId: 'getQuiet', summary: 'See whether the phone is quiet' },
    handler: async (request, reply) => tagged(reply, await phones.get(request.params.id)).quiet,
  });

  api.post(`${PHONE}/quiet`, {
    config: { access: ['phone', 'pbx'], isChange: true, words },
    schema: {
      ...shared,
      operationId: 'postQuiet',
      summary: 'Turn quiet mode on or off, for a client that cannot PUT',
      consumes,
      body: QuietChange,
    },
    handler: setQuiet,
  });
}

/** A PBX turns quiet mode on and off. What quiet mode does with a call, and to whom, is for the phone's owner to say. */
function onlySwitch(phone: Phone, change: QuietChange): void {
  const before = settingsOfSwitch(phone.strategies);
  phone.setQuiet(change);
  if (isSame(before, settingsOfSwitch(phone.strategies))) return;
  throw new HttpError(403, 'A pbx key may not change "strategy" or "unless". Leave them out, or use another key.');
}
