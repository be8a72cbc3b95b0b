// Reply schemas document the API. The system tests hold real replies against them.

import Type, { type TSchema } from 'typebox';
import { DISPOSITIONS } from '../core/input/disposition.js';
import { SWITCH_STRATEGIES } from '../core/input/quiet-names.js';
import { Closed, conditions, Device, Exceptions, Nullable, Options } from '../core/input/schemas.js';
import { OUTCOMES } from '../core/stack.js';
import { ACTIONS, ALERTS, CHALLENGES, REJECT_STATUSES } from '../core/strategy.js';
import { WARNING_KINDS } from '../core/warnings/warnings.js';
import { ROLES } from '../store/keys.js';

const text = (description?: string): TSchema => Type.String({ description });
const flag = (description?: string): TSchema => Type.Boolean({ description });
const count = (description?: string): TSchema => Type.Integer({ description });
const instant = (description?: string): TSchema => Type.String({ format: 'date-time', description });
const named = (title: string, description: string, properties: Record<string, TSchema>): TSchema =>
  Closed(properties, { title, description });

const page = (title: string, key: string, item: TSchema): TSchema =>
  named(title, `A page of ${key}.`, {
    [key]: Type.Array(item),
    next: Nullable(text('The next cursor. Null on the last page.')),
  });

export const NoContent = Type.Null({ description: 'Done.' });

export const Problem = named('Problem', 'RFC 9457 problem details.', {
  type: text(),
  title: text(),
  status: count(),
  detail: text('What went wrong, and what to do.'),
  errors: Type.Optional(
    Type.Array(named('FieldError', 'One field to change.', { pointer: text('A JSON Pointer.'), detail: text() })),
  ),
  phone: Type.Optional(text('On a 403 for a phone key: the phone that it does reach.')),
});

export const Activation = named('Activation', 'A rule: one item of a stack.', {
  name: text(),
  strategy: text(),
  options: Options,
  priority: count(),
  enabled: flag(),
  until: Nullable(instant()),
  snoozedUntil: Nullable(instant()),
  ...conditions,
});

export const Stack = named('Stack', 'The stack, innermost first.', { strategies: Type.Array(Activation) });

export const StrategyTable = named('StrategyTable', 'The strategies that can be activated.', {
  strategies: Type.Array(
    named('Strategy', 'One way to announce a call.', {
      name: text(),
      description: text(),
      priority: count(),
      options: Type.Object({}, { additionalProperties: true, description: 'A JSON Schema.' }),
    }),
  ),
});

const Caller = named('Caller', 'Who is calling.', {
  number: Nullable(text('E.164, a short code or user@host. As sent if unreadable.')),
  name: Nullable(text("The address book's name wins over the network's.")),
  anonymous: flag(),
  contact: flag(),
  groups: Type.Array(text()),
});

const Warning = named('Warning', 'A rule that cannot do what its author meant.', {
  kind: Type.Enum([...WARNING_KINDS]),
  cause: Type.Optional(text('Only for no-effect: a word for the reason, such as rings-anyway. More words may come.')),
  rule: text(),
  policy: Nullable(text("Null for a phone's own rule.")),
  detail: text('The cause and the cure.'),
});
export const Warnings = named('Warnings', 'Outermost rule first.', { warnings: Type.Array(Warning) });

const Impact = named(
  'Impact',
  'Only in a dry run: what the change does to the latest 1,000 calls, and to the week ahead.',
  {
    calls: count('How many were decided again.'),
    changed: count('How many would have been handled otherwise, if only in target, tone, status, wait or challenge.'),
    changes: Type.Array(
      named('ChangedCall', 'One of the newest 100 of those.', {
        id: text("Its decision's id."),
        at: instant(),
        caller: Caller,
        before: text("Its announcement under today's settings."),
        after: text('Its announcement after the change.'),
        differences: Type.Array(
          named('Difference', 'A field of the decision that differs.', {
            field: text(),
            before: Type.Unknown(),
            after: Type.Unknown(),
          }),
        ),
      }),
    ),
    ahead: Type.Array(
      named(
        'ChangedStretch',
        'One of the first 100 stretches of the next seven days in which a stranger gets something else.',
        {
          start: instant(),
          end: instant('Exclusive.'),
          before: text("The announcement under today's settings."),
          after: text('The announcement after the change.'),
        },
      ),
    ),
  },
);

const warnings = Type.Optional(Type.Array(Warning, { description: 'Only in the reply to a change, or a dry run.' }));
const impact = Type.Optional(Impact);
const notes = Type.Optional(
  Type.Array(text(), {
    description: 'Only in the reply to a change: advice, such as on a rule that quiet mode can disable for good.',
  }),
);

const strangerGets = text('What a stranger calling now would get.');

export const Quiet = named('Quiet', 'The state of quiet mode.', {
  enabled: flag('The phone is quiet now, by the switch or by a schedule.'),
  until: Nullable(instant('When quiet ends by itself.')),
  by: Type.Array(text(), { description: 'The rules that make the phone quiet now. The switch is named quiet.' }),
  strategy: Type.Enum([...SWITCH_STRATEGIES], { description: 'What the switch does with a call.' }),
  unless: Exceptions,
  announcement: strangerGets,
  warnings,
  notes,
  impact,
});

export const Phone = named('Phone', 'The phone.', {
  id: text(),
  name: Nullable(text()),
  number: Nullable(text()),
  region: Nullable(text()),
  timeZone: Nullable(text()),
  device: Device,
  revision: count('Also sent as the ETag.'),
  quiet: Quiet,
  strategies: Type.Array(Activation, { description: 'Its own rules, innermost first.' }),
  policies: Type.Array(text(), { description: 'The policies that it includes. A later one is further out.' }),
  announcement: strangerGets,
  emergencyUntil: Nullable(text('After a call to the emergency services, every call rings aloud until then.')),
  warnings,
  notes,
  impact,
});
export const PhonePage = page('PhonePage', 'phones', Phone);

export const Policy = named('Policy', 'The policy.', {
  id: text(),
  name: Nullable(text()),
  region: Nullable(text()),
  timeZone: Nullable(text()),
  revision: count('Also sent as the ETag.'),
  strategies: Type.Array(Activation, { description: 'Innermost first.' }),
  warnings,
});
export const PolicyPage = page('PolicyPage', 'policies', Policy);

const outcome = {
  announcement: text('The decision in words, such as "vibrator with screening".'),
  action: Type.Enum([...ACTIONS], { description: 'What to do with the call.' }),
  alert: Nullable(Type.Enum([...ALERTS], { description: 'How to ring.' })),
  tone: Nullable(text("The tone to ring with, or null for the phone's own.")),
  target: Nullable(text('Where to forward the call, or another voicemail service than your own.')),
};

export const Decision = named('Decision', 'How the call is announced, and why.', {
  id: text("The decision's id."),
  phone: text("The phone's id."),
  at: instant('When the call came.'),
  revision: count("The phone's revision then."),
  ...outcome,
  screening: flag('The caller should first be asked for the `challenge`.'),
  challenge: Nullable(Type.Enum([...CHALLENGES], { description: 'What a screened caller is asked for.' })),
  noAnswer: Nullable(
    named('NoAnswer', 'What becomes of a ring that nobody picks up.', {
      seconds: count(),
      action: Type.Enum(['voicemail', 'forward']),
      target: Nullable(text()),
    }),
  ),
  rejectStatus: Nullable(Type.Enum([...REJECT_STATUSES], { description: 'The SIP status for a rejected call.' })),
  stale: flag('The database was down, so the last known settings were used.'),
  caller: Caller,
  to: Nullable(text('The number that was dialled.')),
  busy: flag('The phone was on another call.'),
  verification: Nullable(
    Type.Enum(['passed', 'failed', 'none'], { description: 'Null in history from older releases.' }),
  ),
  disposition: Nullable(
    Type.Enum([...DISPOSITIONS], { description: 'How the call ended. Null until that is reported.' }),
  ),
  trace: Type.Array(
    named('TraceStep', 'What one rule did.', {
      name: text(),
      strategy: text(),
      outcome: Type.Enum([...OUTCOMES]),
      reason: Nullable(
        text(
          'If skipped: disabled, expired, snoozed, off-schedule, caller-not-matched, caller-excepted, unknown-strategy or emergency. If failed: the error.',
        ),
      ),
      policy: Nullable(text("The policy that the rule comes from, or null for the phone's own.")),
    }),
    { description: 'Outermost first.' },
  ),
});
export const CallPage = page('CallPage', 'calls', Decision);

export const Forecast = named('Forecast', 'Gapless spans, with equal neighbours merged.', {
  spans: Type.Array(
    named('Span', 'A stretch of time with one answer.', { start: instant(), end: instant('Exclusive.'), ...outcome }),
  ),
});

export const SipInstructions = named('SipInstructions', 'What a proxy should do. Strings are empty rather than null.', {
  status: Type.Enum([0, 302, 486, 603], {
    description: '0 relays the call, 302 forwards it, 486 is voicemail, and 603 rejects it.',
  }),
  replyStatus: Type.Enum([0, 302, ...REJECT_STATUSES], {
    description: "The status to send: a reject rule's own, or else the same as `status`.",
  }),
  reason: text('The reason phrase of `status`.'),
  alertInfo: text('The Alert-Info header to add, unless it is empty.'),
  contact: text("The 302's Contact: a URI in angle brackets, or a bare number for the proxy to complete."),
  diversion: text("The 302's Diversion header (RFC 5806)."),
  screening: flag(),
  challenge: Type.Enum([...CHALLENGES, ''], { description: 'What to ask a screened caller for.' }),
  announcement: text(),
  timeout: count('Seconds to ring before giving up, or 0.'),
  timeoutContact: text('Where to go then, spelt as `contact` is. Empty for voicemail.'),
  timeoutDiversion: text('The Diversion header that goes with `timeoutContact`.'),
  alert: Type.Enum([...ALERTS, ''], { description: 'How the phone is to ring. Empty if it is not to.' }),
  emergency: flag('The call is an emergency callback.'),
  name: text("The caller's name in the address book, for the phone to show. Empty for a stranger."),
});

export const Contact = named('Contact', 'An entry in the address book.', {
  id: text(),
  name: Nullable(text()),
  numbers: Type.Array(text()),
  groups: Type.Array(text()),
});
export const ContactPage = page('ContactPage', 'contacts', Contact);

export const GroupPage = page(
  'GroupPage',
  'groups',
  named('GroupSummary', 'A group of the address book.', { name: text(), entries: count('How many are in it.') }),
);

export const ImportReport = named('ImportReport', 'What became of the file.', {
  imported: count('Entries with a usable number, new or not.'),
  removed: count('Entries that were in the book, or with `replace-group` in the group, and no longer are.'),
  withoutNumber: count('Entries with no number at all.'),
  skipped: Type.Array(
    named('Skipped', 'A value that was not used, or not as it may have been meant.', {
      line: count(),
      value: text(),
      reason: text('It starts with "Not imported." or "Imported."'),
    }),
  ),
  notes: Type.Optional(Type.Array(text(), { description: 'Advice on the file as a whole.' })),
});

export const Calendar = named('Calendar', 'A calendar. Only its times are kept.', {
  name: text(),
  next: Type.Array(
    named('Stretch', 'Events that overlap or touch are one stretch.', { start: instant(), end: instant() }),
    {
      description: 'The next ten stretches in which it is open.',
    },
  ),
  coversUntil: instant('Events after this were not read. It lies five years after the file was.'),
  feed: Nullable(
    named('Feed', 'Where it is fetched from. Null for an uploaded file.', {
      host: text(),
      fetchedAt: instant('When the copy in use was fetched.'),
      error: Nullable(text('Why the latest fetch failed.')),
    }),
  ),
  notes: Type.Array(text(), {
    description:
      'Each event that could not be read or may count by mistake, each term that fits no event, and whether nothing counts.',
  }),
});
export const CalendarList = named('CalendarList', 'All its calendars.', { calendars: Type.Array(Calendar) });

const keyFields = {
  id: text(),
  role: Type.Enum([...ROLES]),
  phone: Nullable(text()),
  label: Nullable(text()),
  createdAt: instant(),
};
export const NewKey = named('NewKey', 'The key, with its token.', { ...keyFields, token: text('Shown this once.') });
export const KeyList = named('KeyList', 'All keys.', {
  keys: Type.Array(named('Key', 'A key, without its token.', keyFields)),
});

export const Health = named('Health', 'All is well.', { status: Type.Literal('ok') });
