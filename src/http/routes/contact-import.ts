import { Readable } from 'node:stream';
import Type from 'typebox';
import { Closed, Group } from '../../core/input/schemas.js';
import { turn } from '../../runtime/turns.js';
import type { ImportReport as Report } from '../../service/books/imports.js';
import type { Service } from '../../service/service.js';
import { type BodyLimits, readBody, takeBodiesAsFiles } from '../body.js';
import { whenClientLeaves } from '../leaving.js';
import type { OwnerKind } from '../owners.js';
import { ImportReport } from '../replies.js';
import type { Api } from '../types.js';

const FILE_LIMITS: BodyLimits = { megabytes: 64, seconds: 120 };

const ImportQuery = Closed({
  mode: Type.Optional(
    Type.Enum(['merge', 'replace', 'replace-group'], {
      default: 'merge',
      description: '`replace` empties the whole book first, and `replace-group` only `group`.',
    }),
  ),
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
export function importRoute(
  api: Api,
  { url: base, id, rulesets, write, names }: OwnerKind,
  { imports }: Service,
): void {
  takeBodiesAsFiles(api);

  api.post(`${base}/contacts/import`, {
    config: { ...write, requestBody },
    schema: {
      ...names({ phone: 'importContacts', policy: 'importContactsInPolicy' }, 'Contacts'),
      summary: 'Import a vCard file, a CSV file or a list of numbers',
      description:
        'Adds the contacts in a file of up to 64 MB, all or none. `group` is added to every entry. **To pick a file, set the request body to `application/octet-stream`.**',
      params: Closed(id),
      querystring: ImportQuery,
      response: { 200: ImportReport },
    },
    async handler({ raw, params: { id }, query }, reply) {
      const storedId = rulesets.storedIdOf(id);
      const options = { ...query, signal: whenClientLeaves(reply) };
      const report = await imports.run(storedId, (admit) => readBody(raw, FILE_LIMITS, admit), options);
      return reply.type('application/json; charset=utf-8').send(Readable.from(inPieces(storedId, report)));
    },
  });
}

/** 50,000 skipped values make 30 MB, which would hold up calls if it were written at once. */
async function* inPieces(lane: string, { skipped, ...rest }: Report): AsyncGenerator<string> {
  yield `${JSON.stringify(rest).slice(0, -1)},"skipped":[`;
  for (let start = 0; start < skipped.length; start += 500) {
    await turn(lane);
    yield (start > 0 ? ',' : '') + JSON.stringify(skipped.slice(start, start + 500)).slice(1, -1);
  }
  yield ']}';
}
