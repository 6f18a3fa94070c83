import { Counter, Gauge } from 'prom-client';
import { pathRoutes } from '../../api/routes/paths.js';
import type { Bookings } from '../../src/paths/constraints.js';
import { PathService } from '../../src/paths/service.js';
import type { Context } from './context.js';

export function startPaths(context: Context, bookings: () => Bookings | undefined): PathService {
  const { app, ted, history } = context;
  const registers = [context.metrics];
  const answers = new Counter({
    name: 'cairn_path_answers_total',
    help: 'Path requests answered',
    labelNames: ['status'],
    registers,
  });
  const paths = new PathService(({ status, optimal }) =>
    answers.inc({ status: optimal === false ? 'unproved' : status }),
  );
  new Gauge({
    name: 'cairn_path_long_searches',
    help: 'Searches that run in, or wait for, a worker thread',
    registers,
    collect() {
      this.set(paths.longSearches);
    },
  });
  pathRoutes(app, { paths, ted, snapshotAt: history.snapshotAt, bookings });
  context.onStop(() => paths.close());
  return paths;
}
