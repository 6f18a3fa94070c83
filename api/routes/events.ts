import type { ServerResponse } from 'node:http';
import { z } from 'zod';
import { CairnError } from '../../src/base/errors.js';
import type { EventLog } from '../../src/base/events.js';
import { lspChangeSchema } from '../../src/lsps/model.js';
import { maintenanceChangeSchema } from '../../src/planning/maintenance/model.js';
import { sourceStatusSchema } from '../../src/base/sources.js';
import { linkSchema, nodeSchema, prefixSchema } from '../../src/ted/model.js';
import type { App } from '../app.js';
import { problemResponse } from '../problem.js';

export const MAX_EVENT_CLIENTS = 256;
const HEARTBEAT_MS = 10_000;

const event = <T extends string, S extends z.ZodRawShape>(type: T, shape: S) =>
  z.strictObject({ type: z.literal(type), time: z.iso.datetime(), ...shape });

const eventSchema = z
  .discriminatedUnion('type', [
    event('reset', {
      reason: z.enum(['connected', 'fell-behind', 'bulk-change']),
    }).describe('Read the current state again; later events follow on from it'),
    event('topology', {
      version: z.int().describe('Skip the event if you hold this version or a later one'),
      stale: z.boolean(),
      nodes: z.array(nodeSchema).describe('Added or changed, whole'),
      links: z.array(linkSchema).describe('Added or changed, whole; one with a `reason` is inactive'),
      removedNodes: z.array(z.string()),
      removedLinks: z.array(z.string()),
      prefixes: z
        .array(z.strictObject({ node: z.string(), added: z.array(prefixSchema), removed: z.array(prefixSchema) }))
        .optional()
        .describe('A node with over 256 prefixes is not in `nodes` when only they change'),
    }),
    event('lsp', { change: lspChangeSchema }),
    event('maintenance', maintenanceChangeSchema.shape),
    event('source', { source: sourceStatusSchema, removed: z.boolean().optional() }),
  ])
  .meta({ id: 'Event', description: 'More types may be added: ignore those that you do not know' });

export function eventRoutes(app: App, events: EventLog): void {
  let clients = 0;
  app.get(
    '/v1/events',
    {
      exposeHeadRoute: false,
      schema: {
        operationId: 'streamEvents',
        summary: 'Changes as server-sent events',
        tags: ['Topology'],
        headers: z.looseObject({ 'last-event-id': z.string().max(64).optional().describe('Resume after this event') }),
        response: {
          200: {
            description: 'One event in each `data` field',
            content: { 'text/event-stream': { schema: eventSchema } },
          },
          ...problemResponse,
        },
      },
    },
    (request, reply) => {
      if (clients >= MAX_EVENT_CLIENTS)
        throw new CairnError('busy', `${MAX_EVENT_CLIENTS} event streams are open already`);
      if (request.socket.destroyed) return void reply.hijack();
      clients++;
      const { raw } = reply.hijack();
      raw.once('close', () => clients--);
      raw.writeHead(200, {
        'content-type': 'text/event-stream; charset=utf-8',
        'cache-control': 'no-store',
        'x-content-type-options': 'nosniff',
        // Asks nginx not to hold events back.
        'x-accel-buffering': 'no',
      });
      follow(events, raw, request.headers['last-event-id']);
    },
  );
}

/** Writes only while the socket takes more, so a stalled client holds one event at most. */
function follow(events: EventLog, response: ServerResponse, resumeAfter: string | undefined): void {
  let position = resumeAfter ?? '';
  const send = (id: string, type: string, json: string): void => {
    position = id;
    response.write(`id: ${id}\nevent: ${type}\ndata: ${json}\n\n`);
  };
  const catchUp = (): void => {
    while (!response.writableNeedDrain && !response.destroyed) {
      const next = events.after(position);
      if (next === 'none') return;
      if (next !== 'lost') {
        send(next.id, next.type, next.json);
        continue;
      }
      const reason = position === '' ? 'connected' : 'fell-behind';
      send(events.lastId, 'reset', JSON.stringify({ type: 'reset', time: new Date().toISOString(), reason }));
    }
  };

  const unsubscribe = events.subscribe(catchUp);
  const heartbeat = setInterval(() => response.writableNeedDrain || response.write(':\n\n'), HEARTBEAT_MS);
  response.on('drain', catchUp).once('close', () => {
    unsubscribe();
    clearInterval(heartbeat);
  });
  response.write('retry: 1000\n\n');
  catchUp();
}
