import swagger from '@fastify/swagger';
import Fastify, { type FastifyBaseLogger, LogController } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { CairnError } from '../src/base/errors.js';
import type { App } from './app.js';
import { BODY_LIMIT, readBodies } from './bodies.js';
import { openApiOptions } from './openapi.js';
import { replyWithProblem } from './problem.js';
import { streamLongLists } from './streaming.js';

export interface ServerOptions {
  log?: FastifyBaseLogger;
  tls?: { cert: Buffer; key: Buffer };
}

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

/** A server with no routes yet: it validates with zod, refuses with problem documents and collects the OpenAPI text. */
export async function createServer({ log, tls }: ServerOptions = {}): Promise<App> {
  const app = Fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    // A child logger for each request costs more than finding a path does.
    childLoggerFactory: (logger) => logger,
    bodyLimit: BODY_LIMIT,
    requestTimeout: 120_000,
    forceCloseConnections: true,
    routerOptions: { maxParamLength: 1024 },
    frameworkErrors: replyWithProblem,
    ...(tls && { https: tls }),
  }).withTypeProvider<ZodTypeProvider>();

  readBodies(app);
  streamLongLists(app);
  // The compiler already holds each answer to its schema's type.
  app.setSerializerCompiler(() => JSON.stringify);
  app.setErrorHandler(replyWithProblem);
  app.setNotFoundHandler(({ method, url }, reply) => {
    const path = url.split('?')[0]!;
    const allowed = METHODS.filter((other) => app.findRoute({ method: other, url: path })).join(', ');
    if (!allowed) throw new CairnError('not-found', `there is no route ${method} ${path}; see /docs`);
    // RFC 9110 section 15.5.6.
    reply.header('allow', allowed);
    throw new CairnError('method-not-allowed', `${path} takes ${allowed}, and not ${method}`);
  });
  // A constraint in the query of a route that takes none must not pass for heard.
  app.addHook('onRoute', ({ url, schema }) => {
    if (schema && url.startsWith('/v1/')) schema.querystring ??= z.strictObject({});
  });
  app.decorateRequest('caller', undefined);

  await app.register(swagger, openApiOptions);
  return app;
}
