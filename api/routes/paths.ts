import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { CairnError } from '../../src/base/errors.js';
import { inTurns } from '../../src/base/turns.js';
import { pathAnswerSchema } from '../../src/paths/answer.js';
import type { Bookings } from '../../src/paths/constraints.js';
import { diverseAnswerSchema, diverseRequestSchema, findDiverseSet } from '../../src/paths/diverse/set.js';
import { pathRequestSchema } from '../../src/paths/request.js';
import type { PathService, ServiceOptions } from '../../src/paths/service.js';
import { type Changes, changesSchema, changing } from '../../src/planning/changes.js';
import { atSchema, type SnapshotAt } from '../../src/history/time.js';
import type { Snapshot, SnapshotSource } from '../../src/ted/snapshot.js';
import type { App } from '../app.js';
import { problemResponse, problemSchema, toProblem } from '../problem.js';

const MAX_BATCH = 1000;
const BATCH_TURN_MS = 5;

const tags = ['Paths'];
const whichTopology = { at: atSchema.optional(), changes: changesSchema.optional() };

export interface PathRouteServices {
  paths: PathService;
  ted: SnapshotSource;
  snapshotAt: SnapshotAt;
  /** Absent while nothing is booked. */
  bookings: () => Bookings | undefined;
}

export function pathRoutes(app: App, { paths, ted, snapshotAt, bookings }: PathRouteServices): void {
  async function prepare(
    at: string | undefined,
    changes: Changes | undefined,
    reply: FastifyReply,
  ): Promise<[Snapshot, ServiceOptions]> {
    const snapshot = at === undefined ? ted.snapshot() : await snapshotAt(at);
    let signal: AbortSignal | undefined;
    // Today's bookings say nothing about the past.
    const options = {
      bookings: at === undefined ? bookings() : undefined,
      cancellation: () => (signal ??= whenClientLeaves(reply)),
    };
    return [changes ? await inTurns(changing(snapshot, changes)) : snapshot, options];
  }

  app.post(
    '/v1/paths',
    {
      config: { role: 'read' },
      // Under load, requests are then read, answered and written in batches: caches stay warm, and clients wake less often.
      preValidation: (_request, _reply, done) => void setImmediate(done),
      onSend: (_request, _reply, _payload, done) => void setImmediate(done),
      schema: {
        operationId: 'computePath',
        summary: 'The best path, k paths or pair under constraints; it books nothing',
        tags,
        body: pathRequestSchema.extend(whichTopology).meta({ id: 'PathQuery' }),
        response: { 200: pathAnswerSchema, ...problemResponse },
      },
    },
    async ({ body }, reply) => {
      const [snapshot, options] = await prepare(body.at, body.changes, reply);
      return paths.compute(snapshot, body, options);
    },
  );

  app.post(
    '/v1/paths/diverse',
    {
      config: { role: 'read' },
      schema: {
        operationId: 'computeDiversePaths',
        summary: 'One path for each request, so that no two share a link, router or risk group',
        tags,
        body: diverseRequestSchema.extend(whichTopology),
        response: { 200: diverseAnswerSchema, ...problemResponse },
      },
    },
    async ({ body: { requests, disjoint, timeoutMs, at, changes } }, reply) => {
      const [snapshot, options] = await prepare(at, changes, reply);
      const diversity = Object.fromEntries([disjoint].flat().map((level) => [level, true]));
      return findDiverseSet(paths, snapshot, { requests, diversity, timeoutMs }, options);
    },
  );

  app.post(
    '/v1/paths/batch',
    {
      config: { role: 'read' },
      schema: {
        operationId: 'computePaths',
        summary: 'Many requests on one snapshot',
        tags,
        body: z.strictObject({ requests: z.array(pathRequestSchema).max(MAX_BATCH), ...whichTopology }),
        response: {
          200: z.strictObject({
            answers: z
              .array(
                z.union([pathAnswerSchema, z.strictObject({ status: z.literal('error'), problem: problemSchema })]),
              )
              .describe('In the order of the requests'),
          }),
          ...problemResponse,
        },
      },
    },
    async ({ body }, reply) => {
      const [snapshot, options] = await prepare(body.at, body.changes, reply);
      const answers = [];
      let turnStart = performance.now();
      for (const own of body.requests) {
        // Its relaxations then name the same topology.
        const request = { ...own, at: body.at, changes: body.changes };
        try {
          answers.push(await paths.compute(snapshot, request, options));
        } catch (error) {
          if (!(error instanceof CairnError)) throw error;
          answers.push({ status: 'error' as const, problem: toProblem(error) });
        }
        if (performance.now() - turnStart < BATCH_TURN_MS) continue;
        await nextTurn();
        if (options.cancellation!().aborted) break;
        turnStart = performance.now();
      }
      return { answers };
    },
  );
}

function whenClientLeaves({ raw }: FastifyReply): AbortSignal {
  const controller = new AbortController();
  if (raw.destroyed) controller.abort();
  raw.once('close', () => controller.abort());
  return controller.signal;
}
