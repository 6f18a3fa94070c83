// Every refusal is an RFC 9457 problem document.
import { STATUS_CODES } from 'node:http';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { CairnError, ERROR_STATUS, type ErrorCode } from '../src/base/errors.js';

const PROBLEM_JSON = 'application/problem+json';

export const problemSchema = z
  .looseObject({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string().describe('The cause, in plain words'),
    code: z.enum(Object.keys(ERROR_STATUS) as [ErrorCode, ...ErrorCode[]]),
    field: z.string().optional().describe('The request field at fault'),
  })
  .meta({ id: 'Problem' });

export type Problem = z.infer<typeof problemSchema>;

/** Spread into every route's `response`. */
export const problemResponse = {
  default: { description: 'A refusal', content: { [PROBLEM_JSON]: { schema: problemSchema } } },
};

export function toProblem(error: CairnError): Problem {
  const { code, field, message, extensions } = error;
  const status = ERROR_STATUS[code];
  return { type: 'about:blank', title: STATUS_CODES[status]!, status, detail: message, code, field, ...extensions };
}

export function replyWithProblem(error: Error, request: FastifyRequest, reply: FastifyReply): void {
  const refusal = error instanceof CairnError ? error : fromFramework(error as FastifyError, request);
  if (refusal.code === 'internal') request.log.error({ err: error, url: request.routeOptions.url }, 'request failed');
  if (refusal.code === 'busy' || refusal.code === 'unavailable') reply.header('retry-after', '1');
  if (refusal.code === 'unauthorized') reply.header('www-authenticate', 'Bearer');
  const problem = toProblem(refusal);
  void reply.code(problem.status).type(PROBLEM_JSON).send(JSON.stringify(problem));
}

function fromFramework(error: FastifyError, request: FastifyRequest): CairnError {
  const status = error.statusCode ?? 500;
  if (status === 415) {
    const given = request.headers['content-type'] ?? 'a body with no content type';
    const [wanted = 'application/json'] = request.routeOptions.schema?.consumes ?? [];
    return new CairnError(
      'unsupported-media-type',
      `this route does not read ${given}; send "Content-Type: ${wanted}"`,
    );
  }
  if (status === 404) return new CairnError('not-found', error.message);
  if (status >= 400 && status < 500) return new CairnError('invalid-request', error.message);
  return new CairnError('internal', 'Cairn failed to answer; its log has the cause');
}
