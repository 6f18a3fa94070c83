import { z } from 'zod';
import type { LspService } from '../../src/lsps/service.js';
import { impactOf } from '../../src/planning/maintenance/impact.js';
import {
  impactSchema,
  maintenanceInputSchema,
  maintenancePatchSchema,
  maintenanceSchema,
  type Window,
  withState,
} from '../../src/planning/maintenance/model.js';
import {
  describeWindow,
  requireRoomFor,
  requireWindow,
  type Schedule,
} from '../../src/planning/maintenance/schedule.js';
import type { SnapshotSource } from '../../src/ted/snapshot.js';
import type { App } from '../app.js';
import { is } from '../filters.js';
import { pageById, pageQuery, pageSchema, queryBoolean } from '../paging.js';
import { problemResponse } from '../problem.js';

const tags = ['Maintenance'];
const params = z.object({ id: z.string().min(1).max(255).describe('Its id or its name') });
const writeQuery = z.strictObject({ dryRun: queryBoolean.optional().describe('Show the impact, and keep nothing') });
const outcomeSchema = maintenanceSchema.extend({ impact: impactSchema }).meta({ id: 'MaintenanceOutcome' });

export interface MaintenanceRouteServices {
  schedule: Schedule;
  lsps: LspService;
  /** The topology without any window. */
  ted: SnapshotSource;
  /** Resolves once this replica knows what the others have stored, as far as the database can tell it. */
  upToDate: () => Promise<void>;
}

export function maintenanceRoutes(app: App, { schedule, lsps, ted, upToDate }: MaintenanceRouteServices): void {
  const current = async (): Promise<Window[]> => (await upToDate(), schedule.windows);
  const impact = (window: Window) => impactOf(lsps, ted.snapshot(), window, schedule.windows);

  /** The impact comes first, since a window that starts at once moves the LSPs at once. */
  async function write({ dryRun }: z.infer<typeof writeQuery>, decide: (windows: Window[]) => Window) {
    const window = decide(await current());
    requireRoomFor(schedule.windows, window);
    const outcome = await impact(window);
    return { ...withState(dryRun === 'true' ? window : await schedule.save(decide)), impact: outcome };
  }

  app.get(
    '/v1/maintenances',
    {
      schema: {
        operationId: 'listMaintenances',
        summary: 'The maintenance windows',
        tags,
        querystring: z.strictObject({ state: maintenanceSchema.shape.state.optional(), ...pageQuery }),
        response: { 200: pageSchema(maintenanceSchema), ...problemResponse },
      },
    },
    async ({ query }) => {
      const all = (await current()).map(withState);
      return pageById(
        all.filter(({ state }) => is(query.state, state)),
        query,
      );
    },
  );

  app.post(
    '/v1/maintenances',
    {
      schema: {
        operationId: 'createMaintenance',
        summary: 'Schedule a window: 201 once it is on disk, 200 for a dry run',
        tags,
        querystring: writeQuery,
        body: maintenanceInputSchema,
        response: { 200: outcomeSchema, 201: outcomeSchema, ...problemResponse },
      },
    },
    async ({ query, body }, reply) => {
      const window = describeWindow(ted.snapshot(), body);
      const outcome = await write(query, () => window);
      if (query.dryRun !== 'true') reply.code(201).header('location', `/v1/maintenances/${window.id}`);
      return outcome;
    },
  );

  app.get(
    '/v1/maintenances/:id',
    {
      schema: {
        operationId: 'getMaintenance',
        summary: 'One window',
        tags,
        params,
        response: { 200: maintenanceSchema, ...problemResponse },
      },
    },
    async ({ params: { id } }) => withState(requireWindow(await current(), id)),
  );

  app.get(
    '/v1/maintenances/:id/impact',
    {
      schema: {
        operationId: 'getMaintenanceImpact',
        summary: 'Who would move, who has nowhere to go, and what it cuts off together with other windows',
        tags,
        params,
        response: { 200: impactSchema, ...problemResponse },
      },
    },
    async ({ params: { id } }) => impact(requireWindow(await current(), id)),
  );

  app.patch(
    '/v1/maintenances/:id',
    {
      schema: {
        operationId: 'changeMaintenance',
        summary: 'Move, extend or end it, or change what it covers',
        tags,
        params,
        querystring: writeQuery,
        body: maintenancePatchSchema,
        response: { 200: outcomeSchema, ...problemResponse },
      },
    },
    ({ params: { id }, query, body }) =>
      write(query, (windows) => describeWindow(ted.snapshot(), body, requireWindow(windows, id))),
  );

  app.delete(
    '/v1/maintenances/:id',
    {
      schema: {
        operationId: 'deleteMaintenance',
        summary: 'Cancel it',
        tags,
        params,
        response: { 204: z.undefined().describe('Deleted'), ...problemResponse },
      },
    },
    async ({ params: { id } }, reply) => {
      await schedule.delete(id);
      return reply.code(204).send();
    },
  );
}
