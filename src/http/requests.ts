// Request schemas that several routes share, with the examples that Swagger fills in.
import Type, { type Static, type TSchema } from 'typebox';
import { Closed, Id, Nullable } from '../core/input/schemas.js';
import { DEFAULT_PAGE_SIZE } from '../service/page.js';

export const PHONE = '/v1/phones/:id';
export const EXAMPLE_CALLER = '+12025550143';

export const withExample = <T extends TSchema>(schema: T, example: Static<T>): T => ({
  ...schema,
  examples: [example],
});

export const phoneId = { id: withExample(Id, 'alice') };
export const PhonePath = Closed(phoneId);

export const PageQuery = Closed({
  limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 1_000, default: DEFAULT_PAGE_SIZE })),
  cursor: Type.Optional(Type.String({ maxLength: 1_000, description: 'The `next` of the page before.' })),
});

// A list of types, because validating a union builds an error for each alternative that does not fit.
const textOrNumber = (description: string): Type.TOptional<Type.TUnsafe<string | number | null>> =>
  Type.Optional(Type.Unsafe({ type: ['string', 'integer', 'null'], description }));

const header = (description: string): Type.TOptional<Type.TUnsafe<string | null>> =>
  Type.Optional(Type.Unsafe({ type: ['string', 'null'], description }));

export const callFields = {
  from: textOrNumber('A number in any spelling, a `tel:` or `sip:` URI, or a whole `From` value. Anonymous if absent.'),
  name: Type.Optional(Nullable(Type.String({ description: "The network's name for the caller." }))),
  to: textOrNumber("The number that was dialled, in any spelling of `from`. The phone's own `number` if absent."),
  busy: Type.Optional(Nullable(Type.Boolean({ description: 'The phone is on another call.' }))),
  callId: textOrNumber('A call that is delivered twice is decided afresh, recorded once, and no repeat.'),
  verification: Type.Optional(
    Nullable(
      Type.String({
        pattern: '^(passed|failed|none|PASSED|FAILED|NONE|Passed|Failed|None|<null>|)$|[Vv]alidation|VALIDATION',
        description: 'Use passed, failed, none, or a verstat value such as TN-Validation-Passed.',
      }),
    ),
  ),
  diversions: Type.Optional(Nullable(Type.Integer({ minimum: 0, description: 'How often it has been forwarded.' }))),
  diversion: header('The whole `Diversion` header, to count diversions from.'),
  historyInfo: header('The whole `History-Info` header, to count diversions from.'),
  assertedIdentity: header('The whole `P-Asserted-Identity`, only from a trusted source. It wins over `from`.'),
  privacy: header('The `Privacy` header. With `id`, `user` or `header`, the caller is anonymous.'),
  emergency: Type.Optional(
    Nullable(
      Type.Boolean({
        description: 'A call back from the emergency services, only from a trusted source. It rings aloud.',
      }),
    ),
  ),
};
