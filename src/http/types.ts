import type {
  FastifyBaseLogger,
  FastifyInstance,
  FastifyTypeProvider,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from 'fastify';
import type { Static, TSchema } from 'typebox';
import type { AccessKey } from '../store/keys.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Who may use the route besides admins. A route that says nothing is closed to all others. */
    access?: 'public' | AccessKey['role'][];
    /** Its `id` is a policy's, which a phone key reaches only if its phone includes it. */
    isPolicy?: boolean;
    /** The route changes a phone or a policy, so it honours If-Match and offers a dry run. */
    isChange?: boolean;
    /** The route changes one contact or calendar, so it honours If-Match. It offers no dry run. */
    changesTagged?: 'contact' | 'calendar';
    /** The body is a call, which is never refused for its encoding. */
    isCall?: boolean;
    /** Words that may stand for a whole body, in lower case, and the bodies that they stand for. */
    words?: Map<string, object>;
    /** What to tell someone who sends fields to a route that takes none. */
    advice?: string;
    /** The body examples that Swagger offers, by their titles. */
    picker?: Record<string, object>;
    /** OpenAPI for a body that is not JSON. */
    requestBody?: object;
  }
  interface FastifyRequest {
    /** Null for the admin token, and on an open service. */
    accessKey: (AccessKey & { digest: string }) | null;
  }
}

/** Gives handlers the types of their request schemas. Replies are typed by the service. */
interface RequestTypes extends FastifyTypeProvider {
  validator: this['schema'] extends TSchema ? Static<this['schema']> : unknown;
  serializer: unknown;
}

export type Api = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  RequestTypes
>;
