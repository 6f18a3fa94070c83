import { collectDefaultMetrics, Counter, Gauge, Histogram } from 'prom-client';
import { isUsable } from '../../src/ted/snapshot.js';
import type { Context } from './context.js';

/** The metrics of the process, the topology, the sources and HTTP. Other parts add their own. */
export function startMetrics({ app, ted, sources, metrics }: Context): void {
  const registers = [metrics];
  collectDefaultMetrics({ register: metrics });

  type Sample = [labels: Record<string, string>, value: number];
  const polled = (
    Kind: typeof Gauge | typeof Counter,
    name: string,
    help: string,
    labelNames: string[],
    read: () => Sample[],
  ): void => {
    const metric: Gauge | Counter = new Kind({
      name,
      help,
      labelNames,
      registers,
      collect() {
        metric.reset();
        for (const [labels, value] of read()) metric.inc(labels, value);
      },
    });
  };
  const gauge = (name: string, help: string, read: () => number | boolean): void =>
    polled(Gauge, name, help, [], () => [[{}, Number(read())]]);

  gauge('cairn_ready', 'Whether every source is loaded or in sync', () => sources.ready);
  gauge('cairn_topology_version', 'The version of the TE database', () => ted.snapshot().version);
  gauge('cairn_topology_stale', 'Whether the topology is only the last one known', () => ted.snapshot().stale);
  polled(Gauge, 'cairn_topology_nodes', 'Routers and LANs', ['kind'], () => {
    const { nodes } = ted.snapshot();
    const routers = [...nodes].filter(({ kind }) => kind === 'router').length;
    return [
      [{ kind: 'router' }, routers],
      [{ kind: 'network' }, nodes.size - routers],
    ];
  });
  polled(Gauge, 'cairn_topology_links', 'Links, one for each direction', ['state'], () => {
    const { links } = ted.snapshot();
    const usable = [...links].filter(isUsable).length;
    return [
      [{ state: 'usable' }, usable],
      [{ state: 'inactive' }, links.size - usable],
    ];
  });
  polled(Gauge, 'cairn_source_ready', 'Whether a source or session is ready', ['source', 'kind'], () =>
    sources.list().map(({ id, kind, state }) => [{ source: id, kind }, Number(state === 'ready')]),
  );
  polled(Gauge, 'cairn_source_neighbors', 'Neighbours and peers, by protocol state', ['source', 'state'], () =>
    sources
      .list()
      .flatMap(({ id, neighbors = [] }) => neighbors.map(({ state }): Sample => [{ source: id, state }, 1])),
  );
  polled(Counter, 'cairn_source_events_total', 'The counters of /v1/sources', ['source', 'counter'], () =>
    sources
      .list()
      .flatMap(({ id, counters }) =>
        Object.entries(counters).map(([counter, total]): Sample => [{ source: id, counter }, total]),
      ),
  );

  const requests = new Histogram({
    name: 'cairn_http_request_duration_seconds',
    help: 'The time to answer a request',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.0005, 0.002, 0.01, 0.05, 0.25, 1, 5],
    registers,
  });
  app.addHook('onResponse', ({ method, routeOptions }, reply, done) => {
    requests.observe(
      { method, route: routeOptions.url ?? 'unknown', status: reply.statusCode },
      reply.elapsedTime / 1000,
    );
    done();
  });
}
