import Type from 'typebox';
import { Closed, Group } from '../../core/input/schemas.js';
import type { Service } from '../../service/service.js';
import { type BodyLimits, expectedBytes, MEGABYTE, readBody } from '../body.js';
import { HttpError } from '../problems.js';
import { ImportReport } from '../replies.js';
import { PHONE, PhonePath } from '../requests.js';
import type { Api } from '../types.js';

const FILE_LIMITS: BodyLimits = { megabytes: 64, seconds: 120 };
const MAX_WAITING_BYTES = 256 * MEGABYTE;

const ImportQuery = Closed({
  mode: Type.Optional(Type.Enum(['merge', 'replace'], { default: 'merge' })),
  group: Type.Optional(Group),
  nameless: Type.Optional(
    Type.Boolean({ description: 'For a block list: leaves out names, so that no entry is a `contact`.' }),
  ),
  encoding: Type.Optional(Type.String({ maxLength: 40, description: 'Overrides the guess, such as windows-1251.' })),
});

// Documented here rather than in `body`, which would be validated as JSON.
const requestBody = {
  required: true,
  content: {
    'text/csv': { schema: { type: 'string' }, example: 'Name,Phone,Group\nDad,(202) 555-0178,Family\n' },
    'application/octet-stream': { schema: { type: 'string', format: 'binary' } },
  },
};

/** Needs a scope of its own: its body is a file, whatever the content type says. */
export function importRoute(api: Api, { books }: Service): void {
  const waiting = new Set<{ id: string; bytes: number }>();
  const total = (id?: string): number =>
    [...waiting].reduce((sum, file) => sum + ((id ?? file.id) === file.id ? file.bytes : 0), 0);
  api.removeAllContentTypeParsers();
  api.addContentTypeParser('*', (_request, _stream, done) => done(null));

  api.post(`${PHONE}/contacts/import`, {
    config: { access: ['phone'], requestBody },
    schema: {
      operationId: 'importContacts',
      tags: ['Contacts'],
      summary: 'Import a vCard file, a CSV file or a list of numbers',
      description:
        '**To pick a file, set the request body to `application/octet-stream`.** The format is read from the bytes. `group` is added to every entry. All or nothing, up to 64 MB.',
      params: PhonePath,
      querystring: ImportQuery,
      response: { 200: ImportReport },
    },
    async handler({ raw, params, query }) {
      const file = { id: params.id, bytes: expectedBytes(raw, FILE_LIMITS) };
      // One phone's uploads must not keep out everyone else's.
      if (total() + file.bytes > MAX_WAITING_BYTES || total(file.id) + file.bytes > MAX_WAITING_BYTES / 2) {
        throw new HttpError(503, 'Other imports are running. Try again shortly.');
      }
      waiting.add(file);
      try {
        return await books.import(params.id, await readBody(raw, FILE_LIMITS), query);
      } finally {
        waiting.delete(file);
      }
    },
  });
}
