import { Counter, Gauge } from 'prom-client';
import type { z } from 'zod';
import { planningRoutes } from '../../api/routes/planning.js';
import type { LspService } from '../../src/lsps/service.js';
import { Jobs } from '../../src/planning/jobs.js';
import { Planner } from '../../src/planning/planner.js';
import type { planningSchema } from '../config/planning.js';
import type { Context } from './context.js';

export function startPlanning(context: Context, settings: z.infer<typeof planningSchema>, lsps?: LspService): void {
  const { app, ted, history, log } = context;
  const registers = [context.metrics];
  const ended = new Counter({
    name: 'cairn_jobs_total',
    help: 'Optimisations, simulations and estimates that have ended',
    labelNames: ['kind', 'state'],
    registers,
  });
  const jobs = new Jobs(settings, (job) => {
    const { id, state, error } = job.status();
    ended.inc({ kind: job.kind, state });
    if (error?.code === 'internal') log.error({ job: id }, `the ${job.kind} failed: ${error.message}`);
  });
  new Gauge({
    name: 'cairn_jobs_unfinished',
    help: 'Optimisations, simulations and estimates that are running or queued',
    registers,
    collect() {
      this.set(jobs.unfinished.length);
    },
  });
  context.onStop(() => jobs.stop());
  planningRoutes(app, new Planner(jobs, ted, history.snapshotAt, lsps));
}
