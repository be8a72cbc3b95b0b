import type { FastifyReply } from 'fastify';
import Type from 'typebox';
import { readTerms } from '../../calendars/terms.js';
import { LIMITS } from '../../core/input/limits.js';
import { Closed, Id, Line } from '../../core/input/schemas.js';
import { validate } from '../../core/input/validate.js';
import type { CalendarView } from '../../service/calendars/calendars.js';
import type { Service } from '../../service/service.js';
import { type BodyLimits, readBody, takeBodiesAsFiles } from '../body.js';
import { preconditionsOf } from '../changing.js';
import { whenClientLeaves } from '../leaving.js';
import type { OwnerKind } from '../owners.js';
import { HttpError } from '../problems.js';
import { Calendar, CalendarList, NoContent } from '../replies.js';
import { withExample } from '../requests.js';
import type { Api } from '../types.js';

const FILE_LIMITS: BodyLimits = { megabytes: LIMITS.calendarMegabytes, seconds: 30 };

const MAX_TERMS = 50;

const Terms = (description: string): Type.TArray<Type.TString> =>
  Type.Array(Line(LIMITS.callerIdLength, 'A term.'), { maxItems: MAX_TERMS, description });

const FilterQuery = Closed({
  only: Type.Optional(
    Terms(
      "Only events that fit one of these: whole words of the title, a category, an attendee's address, or the description's first line.",
    ),
  ),
  except: Type.Optional(Terms('No event that fits one of these, in the same ways.')),
  match: Type.Optional(Line(LIMITS.nameLength, 'Only events whose title holds this text, even inside a word.')),
  free: Type.Optional(Type.Boolean({ description: 'Events that are marked as free count too. Holidays need this.' })),
  allDay: Type.Optional(Type.Boolean({ description: 'With false, all-day events do not count.' })),
  email: Type.Optional(
    Type.String({
      maxLength: LIMITS.callerIdLength,
      pattern: '^[^@]+@[^@\\s]+$',
      description: "The owner's address, whose declined events do not count. The calendar's own name if that is one.",
    }),
  ),
});

const EXAMPLE_SUBSCRIPTION = { url: 'https://calendar.example/private/basic.ics' };
const Subscription = Closed(
  { url: Type.String({ maxLength: 4_096, description: 'An https:, http: or webcal: address. It is kept secret.' }) },
  { title: 'Subscription', examples: [EXAMPLE_SUBSCRIPTION] },
);

const EXAMPLE = `BEGIN:VCALENDAR
BEGIN:VEVENT
SUMMARY:Stand-up
DTSTART:20260105T090000
DTEND:20260105T091500
RRULE:FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR
END:VEVENT
END:VCALENDAR
`;

// A generated client offers only the JSON body, and sends a file's text as a JSON string.
const CalendarSource = Type.Union([Subscription, Type.String({ description: 'The text of an iCalendar file.' })], {
  title: 'CalendarSource',
  examples: [EXAMPLE_SUBSCRIPTION],
});

// Documented here rather than in `body`, which would be validated as JSON.
const requestBody = {
  required: true,
  content: {
    'text/calendar': { schema: { type: 'string' }, example: EXAMPLE },
    'application/json': { schema: CalendarSource },
    'application/octet-stream': { schema: { type: 'string', format: 'binary' } },
  },
};

export function calendarRoutes(api: Api, owner: OwnerKind, { calendars, calendarSources }: Service): void {
  const { url: base, id, rulesets, write: config, names } = owner;
  const url = `${base}/calendars/:name`;
  const params = Closed({ ...id, name: withExample(Id, 'work') });

  api.register(async (scope) => {
    takeBodiesAsFiles(scope);
    (scope as Api).put(url, {
      config: { ...config, requestBody, changesTagged: 'calendar' },
      schema: {
        ...names({ phone: 'putCalendar', policy: 'putCalendarInPolicy' }, 'Calendars'),
        summary: 'Upload a calendar, or subscribe to a feed',
        description:
          'Send an iCalendar file, or `{"url":"…"}` for a feed. **To pick a file, set the request body to `application/octet-stream`.** Then use it in a rule: `{"strategy":"silent","during":[{"calendar":"work"}]}`.',
        params,
        querystring: FilterQuery,
        response: { 200: Calendar, 201: Calendar },
      },
      async handler({ raw, headers, params: { id, name }, query }, reply) {
        // A plus in an address reaches us as a space.
        const email = query.email?.replaceAll(' ', '+') ?? (name.includes('@') ? name : undefined);
        const { calendar, created } = await calendarSources.put(rulesets.storedIdOf(id), name, {
          filter: { ...query, only: readTerms('only', query.only), except: readTerms('except', query.except), email },
          expected: preconditionsOf(headers),
          receive: (admit) => readBody(raw, FILE_LIMITS, admit),
          urlIn,
          signal: whenClientLeaves(reply),
        });
        return withTag(reply.code(created ? 201 : 200), calendar);
      },
    });
  });

  // Fastify adds a scope's routes last. These get a scope too, so that Swagger lists them after the upload.
  api.register(async (scope: Api) => {
    scope.get(`${base}/calendars`, {
      config,
      schema: {
        ...names({ phone: 'listCalendars', policy: 'listCalendarsInPolicy' }, 'Calendars'),
        summary: 'List calendars',
        params: Closed(id),
        response: { 200: CalendarList },
      },
      handler: async ({ params: { id } }) => ({
        calendars: (await calendars.list(rulesets.storedIdOf(id))).map(withoutTag),
      }),
    });

    scope.get(url, {
      config,
      schema: {
        ...names({ phone: 'getCalendar', policy: 'getCalendarInPolicy' }, 'Calendars'),
        summary: "See a calendar's next events",
        params,
        response: { 200: Calendar },
      },
      handler: async ({ params: { id, name } }, reply) =>
        withTag(reply, await calendars.get(rulesets.storedIdOf(id), name)),
    });

    scope.post(`${url}/refresh`, {
      config,
      schema: {
        ...names({ phone: 'refreshCalendar', policy: 'refreshCalendarInPolicy' }, 'Calendars'),
        summary: 'Fetch a feed now',
        description:
          'Fetches a calendar that you have subscribed to, without waiting for its turn. If that fails, the last good copy stays and `feed.error` says why. **This needs a feed:** subscribe with `{"url":"…"}` first. An uploaded file, such as the example above, gets 409.',
        params,
        response: { 200: Calendar },
      },
      handler: async ({ params: { id, name } }, reply) =>
        withTag(reply, await calendarSources.refresh(rulesets.storedIdOf(id), name)),
    });

    scope.delete(url, {
      config: { ...config, changesTagged: 'calendar' },
      schema: {
        ...names({ phone: 'deleteCalendar', policy: 'deleteCalendarInPolicy' }, 'Calendars'),
        summary: 'Delete a calendar that no rule follows',
        params,
        response: { 204: NoContent },
      },
      async handler({ headers, params: { id, name } }, reply) {
        await calendars.delete(rulesets.storedIdOf(id), name, preconditionsOf(headers));
        return reply.code(204).send();
      },
    });
  });
}

type Shown = Omit<CalendarView, 'tag'>;

const withoutTag = ({ tag, ...shown }: CalendarView): Shown => shown;

function withTag(reply: FastifyReply, calendar: CalendarView): Shown {
  reply.header('etag', `"${calendar.tag}"`);
  return withoutTag(calendar);
}

/** The body is JSON if it starts as an object does, whatever its content type says. */
function urlIn(body: Buffer): string | undefined {
  if (!body.toString('utf8', 0, 256).trimStart().startsWith('{')) return undefined;
  const subscription = body.length < 16_384 ? parseOrUndefined(body.toString().trim()) : undefined;
  // The parser's own message would quote the secret address.
  if (!subscription) throw new HttpError(400, 'The body is not valid JSON. Write it like this: {"url":"https://…"}');
  validate(Subscription, subscription);
  return (subscription as { url: string }).url;
}

function parseOrUndefined(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
