// Request bodies, of any size within a route's limit, read without holding up the event loop or filling the heap.
import type { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest, preParsingAsyncHookHandler } from 'fastify';
import { z } from 'zod';
import { CairnError } from '../src/base/errors.js';
import { checkJson, openJson, parseSmallJson } from '../src/base/large-json.js';
import { parseOrRefuse } from '../src/base/validation.js';
import type { App } from './app.js';

export const BODY_LIMIT = 1 << 20;
const ONE_STEP_BYTES = 16 << 10;
const LARGE_BODIES_AT_ONCE = 2;

const checkedBodies = new WeakSet<object>();

/** For a parser that has held a large body to the route's schema itself, in turns. */
export function alreadyChecked<T extends object>(body: T): T {
  checkedBodies.add(body);
  return body;
}

/** A content-type parser. It copies each chunk as it comes, since joining them at the end would be one long step. */
export function readBytes(request: FastifyRequest, payload: Readable): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const limit = request.routeOptions.bodyLimit;
    const overLimit = () => reject(new CairnError('too-large', `the body is over the limit of ${limit} bytes`));
    const declared = Number(request.headers['content-length'] ?? ONE_STEP_BYTES);
    if (declared > limit) return overLimit();
    let bytes = Buffer.allocUnsafe(declared);
    let length = 0;
    payload.on('data', (chunk: Buffer) => {
      const start = length;
      length += chunk.length;
      if (length > limit) return overLimit();
      if (length > bytes.length) {
        // Pages that are never written cost nothing.
        const larger = Buffer.allocUnsafe(length > BODY_LIMIT ? limit : BODY_LIMIT);
        bytes.copy(larger, 0, 0, start);
        bytes = larger;
      }
      chunk.copy(bytes, start);
    });
    payload.on('end', () => resolve(bytes.subarray(0, length)));
    payload.on('error', () => reject(new CairnError('invalid-request', 'the body was cut short')));
  });
}

async function readJson(request: FastifyRequest, payload: Readable): Promise<unknown> {
  const bytes = await readBytes(request, payload);
  if (bytes.length === 0) return undefined;
  if (bytes.length <= ONE_STEP_BYTES) return parseSmallJson(bytes, 'invalid-request');
  const { schema, bodyLimit } = request.routeOptions;
  const json = await openJson(bytes, bodyLimit, 'invalid-request');
  return schema?.body instanceof z.ZodType ? alreadyChecked((await checkJson(schema.body, json)) as object) : undefined;
}

/** Further large bodies for a route wait unread, so that the sender holds them and not our heap. */
function fewAtOnce(): preParsingAsyncHookHandler {
  const inLine: (() => void)[] = [];
  return async ({ headers }: FastifyRequest, reply: FastifyReply) => {
    const isSmall = headers['transfer-encoding'] === undefined && Number(headers['content-length'] ?? 0) <= BODY_LIMIT;
    if (isSmall || reply.raw.destroyed) return;
    await new Promise<void>((admit) => {
      if (inLine.push(admit) <= LARGE_BODIES_AT_ONCE) admit();
      reply.raw.once('close', () => {
        inLine.splice(inLine.indexOf(admit), 1);
        inLine[LARGE_BODIES_AT_ONCE - 1]?.();
      });
    });
  };
}

/** Makes every route, those added later too, read JSON and hold each part of a request to its zod schema. */
export function readBodies(app: App): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', readJson);
  app.addContentTypeParser(/^application\/[\w.-]+\+json(;|$)/, readJson);
  // Many clients send a content type with every request, even one that has no body.
  app.addHook('onRequest', ({ headers }, _reply, done) => {
    if (!headers['transfer-encoding'] && (headers['content-length'] ?? '0') === '0') delete headers['content-type'];
    done();
  });
  app.addHook('onRoute', (route) => {
    if ((route.bodyLimit ?? 0) > BODY_LIMIT) route.preParsing = [route.preParsing ?? [], fewAtOnce()].flat();
  });
  app.setValidatorCompiler<z.ZodType>(({ schema }) => (value: object | null) => {
    try {
      // An absent body says as much as an empty one.
      return { value: value && checkedBodies.has(value) ? value : parseOrRefuse(schema, value ?? absent(schema)) };
    } catch (error) {
      return { error: error as Error };
    }
  });
}

const absent = (schema: z.ZodType): unknown => (schema instanceof z.ZodObject ? {} : undefined);
