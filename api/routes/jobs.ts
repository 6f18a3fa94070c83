// The routes that every kind of job has: start, list, read and cancel.
import { z } from 'zod';
import { MAX_DEMANDS_BYTES } from '../../src/planning/demands/schema.js';
import { type Job, type JobKind, type Jobs, jobSchema } from '../../src/planning/jobs.js';
import type { App } from '../app.js';
import { pageById, pageQuery, pageSchema } from '../paging.js';
import { problemResponse } from '../problem.js';
import { sendInPieces } from '../streaming.js';

export const tags = ['Planning'];
export const jobParams = z.object({ id: z.string().max(64) });

const PIECE_CHARACTERS = 256 << 10;

interface JobRoutes<Request> {
  kind: JobKind;
  /** In operation ids and schema names: "Optimization". */
  name: string;
  summary: string;
  request: z.ZodType<Request>;
  result: z.ZodType;
  start: (request: Request) => Promise<Job>;
}

export function jobRoutes<Request>(app: App, jobs: Jobs, { kind, name, summary, ...routes }: JobRoutes<Request>): void {
  const path = `/v1/${kind}s`;
  // A job changes nothing in the network, so a reader may run one.
  const config = { role: 'read' } as const;

  app.post(
    path,
    {
      config,
      bodyLimit: MAX_DEMANDS_BYTES,
      schema: {
        operationId: `start${name}`,
        summary,
        description: 'A text/csv body stands for `{ demands }`.',
        tags,
        body: routes.request,
        response: { 202: jobSchema, ...problemResponse },
      },
    },
    async ({ body }, reply) => {
      const status = (await routes.start(body as Request)).status();
      return reply.code(202).header('location', `${path}/${status.id}`).send(status);
    },
  );

  app.get(
    path,
    {
      schema: {
        operationId: `list${name}s`,
        summary: 'The jobs that this process still knows, without their results',
        tags,
        querystring: z.strictObject(pageQuery),
        response: { 200: pageSchema(jobSchema), ...problemResponse },
      },
    },
    ({ query }) => pageById(jobs.list(kind), query),
  );

  app.get(
    `${path}/:id`,
    {
      schema: {
        operationId: `get${name}`,
        summary: 'Its progress, and once it is done its result',
        tags,
        params: jobParams,
        response: {
          200: jobSchema.extend({ result: routes.result.optional() }).meta({ id: name }),
          ...problemResponse,
        },
      },
    },
    ({ params }, reply) => {
      const job = jobs.get(kind, params.id);
      return job.resultJson ? sendInPieces(reply, 'application/json', withResult(job, job.resultJson)) : job.status();
    },
  );

  app.delete(
    `${path}/:id`,
    {
      config,
      schema: {
        operationId: `cancel${name}`,
        summary: 'Cancel it; one that has ended stays as it is',
        tags,
        params: jobParams,
        response: { 200: jobSchema, ...problemResponse },
      },
    },
    ({ params }) => {
      const job = jobs.get(kind, params.id);
      job.cancel();
      return job.status();
    },
  );
}

function* withResult(job: Job, resultJson: string): Iterable<string> {
  yield `${JSON.stringify(job.status()).slice(0, -1)},"result":`;
  for (let start = 0; start < resultJson.length;) {
    // Cut at a comma, since a cut inside a surrogate pair would spoil the character.
    const end = resultJson.indexOf(',', start + PIECE_CHARACTERS) + 1 || resultJson.length;
    yield resultJson.slice(start, end);
    start = end;
  }
  yield '}';
}
