// The package's library entry: load files, and ask about them, in process.
import { MultiDirectedGraph } from 'graphology';
import { captureConsumers } from './feeds/files/consumers.js';
import { loadFile } from './feeds/files/load.js';
import type { PathAnswer } from './paths/answer.js';
import { computePath } from './paths/compute.js';
import { type PathRequest, pathRequestSchema } from './paths/request.js';
import { routesAt } from './routing/routing.js';
import type { Route } from './routing/table.js';
import { type Trace, trace, type TraceRequest, traceRequestSchema } from './routing/trace.js';
import { requireNode } from './ted/directory.js';
import type { Link, NodeView, Topology } from './ted/model.js';
import { Ted } from './ted/ted.js';
import { Sources } from './base/sources.js';
import { parseOrRefuse } from './base/validation.js';

export { CairnError } from './base/errors.js';
export type { PathAnswer, PathRequest, Route, Topology, Trace, TraceRequest };

export interface Network {
  /** What the files left in doubt, such as a capture that holds hellos only. */
  readonly warnings: readonly string[];
  /** The document of `GET /v1/topology`. */
  topology(): Topology;
  /** The answer of `POST /v1/paths`, worked out on the calling thread. A bad request throws `CairnError`. */
  computePath(request: PathRequest): PathAnswer;
  /** The routes of `GET /v1/nodes/{id}/routes`. */
  routes(router: string, options?: { algorithm?: number }): Route[];
  /** The answer of `POST /v1/traces`. */
  trace(request: TraceRequest): Trace;
  /** A graphology graph of the caller's own: nodes and usable links, keyed by their ids, with their fields as attributes. */
  graph(): MultiDirectedGraph<NodeView, Link>;
}

/** Reads any files that `--load` does into one network. A file that cannot be read throws `CairnError`. */
export async function loadNetwork(...files: string[]): Promise<Network> {
  const ted = new Ted();
  const consumers = captureConsumers(ted);
  const sources = new Sources();
  for (const [index, file] of files.entries())
    await loadFile(file, { ted, consumers, sources, isFollowedByFile: index < files.length - 1 });
  const snapshot = ted.snapshot();
  const copyOf = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;
  return {
    warnings: sources.list().flatMap(({ warnings = [] }) => warnings),
    topology: () => copyOf(snapshot.toTopology()),
    routes: (router, { algorithm } = {}) =>
      copyOf([...routesAt(snapshot, requireNode(snapshot, router, 'router'), algorithm)]),
    trace: (request) => copyOf(trace(snapshot, parseOrRefuse(traceRequestSchema, request))),
    graph() {
      const { nodes, links } = copyOf(snapshot.toTopology());
      const graph = new MultiDirectedGraph<NodeView, Link>();
      for (const node of nodes) graph.addNode(node.id, node);
      for (const link of links) graph.addEdgeWithKey(link.id, link.from, link.to, link);
      return graph;
    },
    computePath: (request) => computePath(snapshot, parseOrRefuse(pathRequestSchema, request)),
  };
}
