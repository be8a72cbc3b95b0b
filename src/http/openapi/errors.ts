// The errors that each operation shows. Every example is made by the code that makes the real reply.
import type { FastifyContextConfig, FastifySchema } from 'fastify';
import { validate } from '../../core/input/validate.js';
import {
  calendarInUse,
  inUse,
  keyTaken,
  noSuch,
  noSuchCalendar,
  noSuchCall,
  noSuchContact,
  noSuchGroup,
  noSuchKey,
  noSuchRule,
  notAFeed,
  staleRevision,
} from '../../service/errors.js';
import { staleTag } from '../../service/preconditions.js';
import { storedIdOfPolicy } from '../../store/policies.js';
import { StoreUnavailable } from '../../store/store.js';
import { NO_TOKEN } from '../access.js';
import { HttpError, PROBLEM_TYPE, problem, toHttpError } from '../problems.js';
import { Problem } from '../replies.js';

const ANY_OTHER = `Any operation may also refuse a request that is malformed (400, 415), has no token (401), has the wrong key or
origin (403), is too slow or large (408, 413), has an unknown parameter (422) or is one too many (429). 503 means that the
database is down: see Retry-After.`;

type Refuse = () => unknown;
type Shown = [description: string, refuse: Refuse];

const PHONE: Shown = ['There is no such phone.', () => noSuch('bob')];
const POLICY: Shown = ['There is no such policy.', () => noSuch(storedIdOfPolicy('branch'))];
const RULE: Shown = ['There is no such rule.', () => noSuchRule('nite')];
const CONTACT: Shown = ['There is no such contact.', () => noSuchContact('mom')];
const CALENDAR: Shown = ['There is no such calendar.', () => noSuchCalendar('wrok')];
const fail =
  (error: Error): Refuse =>
  () => {
    throw error;
  };

/** Where an operation differs from what its path suggests. */
const OWN: Record<string, Shown[]> = {
  putPhone: [],
  putPolicy: [],
  deletePolicy: [POLICY, ['A phone includes it.', () => inUse(['alice'])]],
  getRule: [RULE],
  amendRule: [RULE],
  reportDisposition: [['There is no such call.', () => noSuchCall('call-2')]],
  getContact: [CONTACT],
  deleteContact: [CONTACT],
  deleteGroup: [['There is no such group.', () => noSuchGroup('spma')]],
  getCalendar: [CALENDAR],
  refreshCalendar: [CALENDAR, ['It is an uploaded file.', notAFeed]],
  deleteCalendar: [CALENDAR, ['A rule follows it.', () => calendarInUse('meetings')]],
  createKey: [PHONE, ['The id is taken.', () => keyTaken('example')]],
  revokeKey: [['There is no such key.', () => noSuchKey('lost')]],
  readiness: [['The database is not ready.', fail(new StoreUnavailable())]],
};

export function errorsOf(
  path: string,
  schema: FastifySchema,
  { isChange, changesTagged }: FastifyContextConfig,
): Record<string, object> {
  const shown = [
    ...(OWN[schema.operationId?.replace('InPolicy', '') ?? ''] ??
      (path.includes('{id}') ? [path.includes('policies') ? POLICY : PHONE] : [])),
  ];
  if (isChange) shown.push(['It has changed since the ETag in If-Match.', () => staleRevision(3)]);
  if (changesTagged)
    shown.push([`The ${changesTagged} has changed since the ETag in If-Match.`, () => staleTag(changesTagged)]);
  const input = (schema.body ?? schema.querystring ?? {}) as { properties?: object; examples?: object[] };
  if (Object.keys(input.properties ?? {}).length > 0) {
    const mistake = (): void => validate(input, { ...input.examples?.[0], colour: 'red' });
    shown.push(['A field is wrong or unknown. `errors` points at each.', mistake]);
  }
  return { ...Object.fromEntries(shown.map(toResponse)), default: { $ref: '#/components/responses/OtherError' } };
}

export const otherError = (): object =>
  toResponse([ANY_OTHER.replaceAll('\n', ' '), fail(new HttpError(401, NO_TOKEN))])[1];

function toResponse([description, refuse]: Shown): [status: number, response: object] {
  try {
    refuse();
  } catch (error) {
    const { statusCode, message, extra } = toHttpError(error as Error) as HttpError;
    const example = JSON.parse(problem(statusCode, message, extra));
    return [statusCode, { description, content: { [PROBLEM_TYPE]: { schema: Problem, example } } }];
  }
  throw new Error(`Nothing was refused for: ${description}`);
}
