// One schema gives validation, the TypeScript type and the API docs. A `title` names it in OpenAPI, and its
// first example is shown to whoever sends the wrong type.

import Type, { type Static, type TObject, type TProperties, type TSchema, type TSchemaOptions } from 'typebox';
import { DISPOSITIONS } from './disposition.js';
import { LIMITS } from './limits.js';
import { SWITCH_STRATEGIES } from './quiet-names.js';

const { Optional } = Type;

/** An object that refuses unknown fields. */
export const Closed = <P extends TProperties>(properties: P, options: TSchemaOptions = {}): TObject<P> =>
  Type.Object(properties, { ...options, additionalProperties: false });

export const Nullable = <T extends TSchema>(schema: T): Type.TUnion<[T, Type.TNull]> =>
  Type.Union([schema, Type.Null()]);

export const Line = (maxLength: number, description: string): Type.TString =>
  Type.String({
    minLength: 1,
    maxLength,
    pattern: '^[^\\u0000-\\u001f\\u007f]*$',
    description: `${description} One line of text.`,
  });

const Text = (description: string): Type.TString => Type.String({ maxLength: LIMITS.callerIdLength, description });

const AnyNumber = Type.String({
  maxLength: LIMITS.callerIdLength,
  description: 'A number in any spelling.',
  examples: ['+12025550143'],
});

const Some = <T extends TSchema>(item: T, maxItems: number, description: string): Type.TOptional<Type.TArray<T>> =>
  Optional(Type.Array(item, { minItems: 1, maxItems, description }));

const Ignored = Optional(Type.Unknown({ readOnly: true, description: 'Cannot be set, but a reply can be sent back.' }));

/** The reply to a change may have these. */
const reviewFields = { warnings: Ignored, notes: Ignored, impact: Ignored };

export const Instant = (description: string): Type.TString =>
  Text(`${description} Write 2030-01-15T07:00 for the phone's own clock, or add an offset such as Z.`);

const End = (description: string): Type.TString =>
  Instant(`${description} 07:00 is the next time that the clock reads so.`);

const Minutes = Type.Number({
  exclusiveMinimum: 0,
  maximum: 527_040,
  description: 'Ends this many minutes from now, instead of `until`. With `"enabled": false` alone, it is a pause.',
});

export const Id = Type.String({
  pattern: '^(?!\\.\\.?$)[A-Za-z0-9._@+-]{1,64}$',
  description: 'An id is 1 to 64 of A-Z a-z 0-9 . _ @ + -',
});

export const Name = Type.String({
  pattern: '^(?!\\.\\.?$)[^\\u0000-\\u001f\\u007f/]{1,64}$',
  description: 'A name is 1 to 64 characters on one line, with no slash.',
});

export const Group = Line(LIMITS.groupLength, 'A group of contacts, in any letter case.');
export const Priority = Type.Integer({ minimum: -1e6, maximum: 1e6, description: 'Higher is further out.' });

const Day = Type.String({
  title: 'Day',
  maxLength: LIMITS.callerIdLength,
  description: 'In any letter case, and cut to three letters or more.',
  examples: ['mon'],
});

export const Window = Closed(
  {
    days: Some(Day, 7, 'The days it starts on. Every day if absent.'),
    from: Optional(Text('Inclusive start, such as 22:00. No times, or equal times, mean 24 hours.')),
    to: Optional(Text('Exclusive end, such as 07:00 or 24:00.')),
    startDate: Optional(Text('The first day, such as 2030-12-24, or 12-24 for every year.')),
    endDate: Optional(Text('The last day, inclusive.')),
    start: Optional(Text('With `end` and no other key: one unbroken stretch, from a time such as 2030-01-11T17:00.')),
    end: Optional(Text('The exclusive end of that stretch.')),
    calendar: Optional(Text("With no other key: open during the events of the phone's calendar of this name.")),
  },
  {
    title: 'Window',
    description: "Wall-clock times in the phone's time zone.",
    examples: [{ from: '22:00', to: '07:00' }],
  },
);
export type Window = Static<typeof Window>;

const Lately = (
  title: string,
  description: string,
  days: number,
): TObject<{ withinDays: Type.TOptional<Type.TNumber> }> =>
  Closed(
    {
      withinDays: Optional(
        Type.Number({ minimum: 1, maximum: LIMITS.lookBackDays, description: `${days} if absent.` }),
      ),
    },
    { title, description, examples: [{ withinDays: days }] },
  );

export const Matcher = Closed(
  {
    numbers: Some(AnyNumber, LIMITS.matcherNumbers, 'Any of these whole numbers.'),
    prefixes: Some(Text('Such as +1900.'), LIMITS.matcherNumbers, 'A number that starts with any of these.'),
    patterns: Some(
      Text('Such as +1202555????.'),
      LIMITS.patterns,
      'A number that one of these fits whole. `?` is one digit, and `*` any run. A short one such as 2?? fits extensions.',
    ),
    names: Some(
      Type.String({ maxLength: LIMITS.nameLength, examples: ['*survey*'] }),
      LIMITS.names,
      'A name that one of these fits whole, in any case. `?` is one character, `*` any run, and "" no name.',
    ),
    groups: Some(Group, LIMITS.contactGroups, 'A caller in any of these groups.'),
    contact: Optional(Type.Boolean({ description: 'Whether the caller is a named entry in the address book.' })),
    anonymous: Optional(Type.Boolean({ description: 'Whether the caller ID is withheld.' })),
    to: Some(AnyNumber, LIMITS.matcherNumbers, 'The call was to any of these numbers or addresses.'),
    busy: Optional(Type.Boolean({ description: 'Whether the phone is on another call.' })),
    verification: Some(Type.Enum(['passed', 'failed', 'none']), 3, 'Any of these STIR/SHAKEN results.'),
    repeat: Optional(
      Closed(
        {
          withinMinutes: Optional(
            Type.Number({ exclusiveMinimum: 0, maximum: LIMITS.repeatMinutes, description: '15 if absent.' }),
          ),
          minGapSeconds: Optional(Type.Number({ minimum: 0, description: '0 if absent.' })),
          count: Optional(
            Type.Integer({
              minimum: 1,
              maximum: LIMITS.repeatCount,
              description: 'How many other calls. 1 if absent.',
            }),
          ),
        },
        {
          title: 'Repeat',
          description: 'The same caller made other calls a short while ago.',
          examples: [{ withinMinutes: 15 }],
        },
      ),
    ),
    callback: Optional(Lately('Callback', 'The phone has called this caller lately, as told to POST …/outgoing.', 7)),
    passedScreening: Optional(Lately('PassedScreening', 'The caller has passed screening in a call lately.', 30)),
  },
  {
    title: 'Matcher',
    minProperties: 1,
    description: 'Matches a call when all its keys do.',
    examples: [{ groups: ['family'] }],
  },
);
export type Matcher = Static<typeof Matcher>;

export const Exceptions = Type.Array(Matcher, { maxItems: 100, description: 'Not for callers matching one of these.' });
const Unless = Optional(Exceptions);

export const Options = Type.Unsafe<Record<string, unknown>>({
  type: 'object',
  title: 'StrategyOptions',
  description: "The strategy's own options.",
  examples: [{ to: '+12025550100' }],
});

export const conditions = {
  during: Some(Window, LIMITS.windows, 'On only inside one of these.'),
  outside: Some(Window, LIMITS.windows, 'On only outside all of these.'),
  when: Some(Matcher, 100, 'Only for callers matching one of these.'),
  unless: Unless,
};

export const ActivationInput = Closed(
  {
    name: Optional(Name),
    strategy: Optional(Name),
    options: Optional(Options),
    priority: Optional(Priority),
    enabled: Optional(Type.Boolean()),
    until: Optional(Nullable(End('When it ends, exclusive.'))),
    minutes: Optional(Minutes),
    snoozedUntil: Optional(Nullable(End('The rule is paused until then.'))),
    ...conditions,
  },
  {
    title: 'ActivationInput',
    description: 'A rule: one item of a stack. `name` and `strategy` default to each other.',
  },
);
export type ActivationInput = Static<typeof ActivationInput>;

const clearable = Object.entries(ActivationInput.properties).map(([key, schema]) => [
  key,
  Optional('anyOf' in schema ? schema : Nullable(schema)),
]);
export type ActivationPatch = { [Key in keyof ActivationInput]: ActivationInput[Key] | null };
export const ActivationPatch = Type.Unsafe<ActivationPatch>(
  Closed(Object.fromEntries(clearable), {
    title: 'ActivationPatch',
    description: 'The fields to change. Null clears one.',
  }),
);

export const StackInput = Type.Array(Type.Union([Name, ActivationInput]), {
  // One more for the quiet switch.
  maxItems: LIMITS.rules + 1,
  examples: [['screening']],
  description: 'Innermost first. The string "screening" is short for {"strategy": "screening"}.',
});

export const Device = Type.Enum(['generic', 'yealink', 'polycom', 'snom', 'grandstream'], {
  title: 'Device',
  description: 'Selects the Alert-Info header in SIP instructions.',
});
export type Device = Static<typeof Device>;

export const QuietChange = Closed(
  {
    enabled: Type.Boolean({ description: 'True for on, and false for off. To flip it, POST …/quiet/toggle.' }),
    minutes: Optional(Minutes),
    until: Optional(Nullable(End('When quiet ends. If absent a running end time stays; null clears it.'))),
    strategy: Optional(
      Type.Enum([...SWITCH_STRATEGIES], { description: 'What the switch does with a call. Kept across toggles.' }),
    ),
    unless: Unless,
    by: Ignored,
    announcement: Ignored,
    ...reviewFields,
  },
  { title: 'QuietChange', examples: [{ enabled: true }] },
);
export type QuietChange = Static<typeof QuietChange>;

export const settingsFields = {
  name: Optional(Nullable(Line(LIMITS.nameLength, 'A name for people to read.'))),
  number: Optional(Nullable(Text("The phone's own number."))),
  region: Optional(Nullable(Text('ISO 3166 code for national numbers, such as US. From `number` if absent.'))),
  timeZone: Optional(Nullable(Text('IANA name, such as Europe/Berlin. Windows need one.'))),
  device: Optional(Nullable(Device)),
  policies: Optional(
    Nullable(
      Type.Array(Id, {
        maxItems: LIMITS.policies,
        uniqueItems: true,
        examples: [['office']],
        description: 'The policies that it includes. A later one is further out.',
      }),
    ),
  ),
  id: Ignored,
  revision: Ignored,
  quiet: Optional(Type.Union([Type.Boolean(), QuietChange], { description: 'Applied after `strategies`.' })),
  announcement: Ignored,
  emergencyUntil: Ignored,
  ...reviewFields,
};

export const PhoneInput = Closed({ ...settingsFields, strategies: Optional(StackInput) }, { title: 'PhoneInput' });
// Programs that pass on a reply of unknown type must still compile.
export type PhoneInput = Omit<Static<typeof PhoneInput>, 'quiet'> & { quiet?: unknown };

const { name, region, timeZone, id, revision } = settingsFields;
export const policyFields = { name, region, timeZone, id, revision, ...reviewFields };
export const PolicyInput = Closed({ ...policyFields, strategies: Optional(StackInput) }, { title: 'PolicyInput' });
export type PolicyInput = Static<typeof PolicyInput>;

export const ContactInput = Closed(
  {
    name: Optional(
      Nullable(
        Type.String({
          maxLength: LIMITS.nameLength,
          description: 'With no name, the entry has its groups but is not a `contact`.',
        }),
      ),
    ),
    numbers: Type.Array(AnyNumber, {
      minItems: 1,
      maxItems: LIMITS.contactNumbers,
      description: 'One that ends in `*` is every number that starts so.',
    }),
    groups: Optional(Type.Array(Group, { maxItems: LIMITS.contactGroups })),
    id: Ignored,
  },
  { title: 'ContactInput' },
);
export type ContactInput = Static<typeof ContactInput>;

export const OutgoingCall = Closed(
  {
    to: Optional(
      Type.Unsafe<string | number>({
        type: ['string', 'integer'],
        description: 'The number that was dialled, in any spelling. It is needed unless `emergency` is true.',
      }),
    ),
    emergency: Optional(
      Type.Boolean({
        description: 'It is a call to the emergency services. 112, 911, 999, 000, 110, 111 and 119 always are.',
      }),
    ),
  },
  { title: 'OutgoingCall', examples: [{ to: '+12025550120' }] },
);
export type OutgoingCall = Static<typeof OutgoingCall>;

export const EXAMPLE_CALL_ID = 'call-1';

export const DispositionReport = Closed(
  {
    callId: Type.Unsafe<string | number>({
      type: ['string', 'integer'],
      description: "As the call had it, or its decision's `id` if it had none.",
    }),
    disposition: Type.Enum([...DISPOSITIONS], { description: 'How the call ended.' }),
  },
  { title: 'DispositionReport', examples: [{ callId: EXAMPLE_CALL_ID, disposition: 'missed' }] },
);
export type DispositionReport = Static<typeof DispositionReport>;
