import swagger from '@fastify/swagger';
import Fastify, { type FastifyBaseLogger, LogController } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { CairnError } from '../src/base/errors.js';
import { checkJsonSize } from '../src/base/json-size.js';
import { parseOrRefuse } from '../src/base/validation.js';
import type { App } from './app.js';
import { openApiOptions } from './openapi.js';
import { replyWithProblem } from './problem.js';

export interface ServerOptions {
  log?: FastifyBaseLogger;
  tls?: { cert: Buffer; key: Buffer };
}

const BODY_LIMIT = 1 << 20;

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

  const parseJson = app.getDefaultJsonParser('error', 'error');
  app.addContentTypeParser<string>('application/json', { parseAs: 'string' }, (request, text, done) => {
    try {
      checkJsonSize(text, request.routeOptions.bodyLimit);
    } catch (error) {
      return done(error as Error);
    }
    return void parseJson(request, text, done);
  });
  app.setValidatorCompiler<z.ZodType>(({ schema }) => (value) => {
    try {
      return { value: parseOrRefuse(schema, value) };
    } catch (error) {
      return { error: error as Error };
    }
  });
  // The compiler already holds each answer to its schema's type.
  app.setSerializerCompiler(() => JSON.stringify);
  app.setErrorHandler(replyWithProblem);
  app.setNotFoundHandler((request) => {
    throw new CairnError('not-found', `there is no route ${request.method} ${request.url.split('?')[0]}; see /docs`);
  });
  // A constraint in the query of a route that takes none must not pass for heard.
  app.addHook('onRoute', ({ url, schema }) => {
    if (schema && url.startsWith('/v1/')) schema.querystring ??= z.strictObject({});
  });
  app.decorateRequest('caller', undefined);

  await app.register(swagger, openApiOptions);
  return app;
}
