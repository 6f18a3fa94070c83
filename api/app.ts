import type { IncomingMessage, ServerResponse } from 'node:http';
import type { FastifyBaseLogger, FastifyInstance, RawServerDefault } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';

export type App = FastifyInstance<
  RawServerDefault,
  IncomingMessage,
  ServerResponse,
  FastifyBaseLogger,
  ZodTypeProvider
>;

export type Role = 'read' | 'write';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Who may call the route. The default is `read` for GET and `write` for any other method. */
    role?: Role | 'public';
  }
  interface FastifyRequest {
    /** The name of the token that the caller showed, where tokens are in use. */
    caller?: string;
  }
}
