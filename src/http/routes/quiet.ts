import { QuietChange } from '../../core/input/schemas.js';
import type { Service } from '../../service/service.js';
import { FORM } from '../body.js';
import { changeQuietMode, tagged } from '../changing.js';
import { QUIET_CHANGES } from '../examples.js';
import { Quiet } from '../replies.js';
import { PHONE, PhonePath } from '../requests.js';
import type { Api } from '../types.js';

export function quietRoutes(api: Api, { phones, changes }: Service): void {
  const shared = { tags: ['Quiet mode'], params: PhonePath, response: { 200: Quiet } };

  api.post(`${PHONE}/quiet/toggle`, {
    config: {
      access: ['phone'],
      isChange: true,
      advice: 'To say more, PUT …/quiet with {"enabled":true,"minutes":60}.',
    },
    schema: {
      ...shared,
      operationId: 'toggleQuiet',
      summary: 'Toggle quiet mode',
      description:
        'Quiet mode vibrates, unless it has been set to `silent`, `voicemail` or `reject`. A second toggle within a minute puts back what the first ended.',
    },
    handler: (_request, reply) => changeQuietMode(changes, reply, { edit: (phone) => phone.toggleQuiet() }),
  });

  api.put(`${PHONE}/quiet`, {
    config: { access: ['phone'], isChange: true, picker: QUIET_CHANGES },
    schema: {
      ...shared,
      operationId: 'putQuiet',
      summary: 'Turn quiet mode on or off',
      description:
        "Off ends the phone's own quiet rules, and a schedule comes back the next time. Off with `minutes` rings for that long.",
      consumes: ['application/json', FORM],
      body: QuietChange,
    },
    handler: ({ body }, reply) =>
      changeQuietMode(changes, reply, { input: { quiet: body }, edit: (phone) => phone.setQuiet(body) }),
  });

  api.get(`${PHONE}/quiet`, {
    config: { access: ['phone'] },
    schema: { ...shared, operationId: 'getQuiet', summary: 'Read quiet mode' },
    handler: async (request, reply) => tagged(reply, await phones.get(request.params.id)).quiet,
  });
}
