// The package's library entry: load files, and ask about them, in process.
import { readFile } from 'node:fs/promises';
import { MultiDirectedGraph } from 'graphology';
import { captureConsumers } from './feeds/files/consumers.js';
import { loadFile } from './feeds/files/load.js';
import type { PathAnswer } from './paths/answer.js';
import { computePath } from './paths/compute.js';
import { type PathRequest, pathRequestSchema } from './paths/request.js';
import { readDemands } from './planning/demands/file.js';
import type { DemandInput as Demand } from './planning/demands/schema.js';
import { prepareEstimate, prepareOptimization, prepareSimulation, type Work } from './planning/prepare.js';
import * as requests from './planning/requests.js';
import type { EstimateResult, OptimizationResult, SimulationResult } from './planning/results.js';
import { carryOut } from './planning/work.js';
import { routesAt } from './routing/routing.js';
import type { Route } from './routing/table.js';
import { type Trace, trace, type TraceRequest, traceRequestSchema } from './routing/trace.js';
import { requireNode } from './ted/directory.js';
import type { Link, NodeView, Topology } from './ted/model.js';
import { Ted } from './ted/ted.js';
import { CairnError, messageOf } from './base/errors.js';
import { Sources } from './base/sources.js';
import { parseOrRefuse } from './base/validation.js';

export { CairnError };
export type { PathAnswer, PathRequest, Route, Topology, Trace, TraceRequest };
export type { Demand, EstimateResult, OptimizationResult, SimulationResult };

/** Files have no past and no LSPs. */
export type SimulationRequest = Omit<requests.SimulationRequest, 'at'>;
export type OptimizationRequest = Omit<requests.OptimizationRequest, 'at' | 'lsps' | 'maxMoves'>;
export type EstimateRequest = Omit<requests.EstimateRequest, 'at'>;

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
  /** Reads a file of demands, and checks its names. What it leaves in doubt is added to `warnings`. */
  readDemands(file: string): Promise<Demand[]>;
  /** The result of `POST /v1/simulations`. Like the next two, it keeps the calling thread busy until it is done. */
  simulate(request: SimulationRequest): Promise<SimulationResult>;
  /** The result of `POST /v1/optimizations`. */
  optimize(request: OptimizationRequest): Promise<OptimizationResult>;
  /** The result of `POST /v1/estimates`. */
  estimate(request?: EstimateRequest): Promise<EstimateResult>;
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
  const warnings = sources.list().flatMap((source) => source.warnings ?? []);
  const snapshot = ted.snapshot();
  const copyOf = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;
  const plan = async <Result>(work: Promise<Work>) => copyOf(await carryOut(snapshot, [], await work)) as Result;
  const simulationSchema = requests.simulationRequestSchema.omit({ at: true });
  const optimizationSchema = requests.optimizationRequestSchema.omit({ at: true, lsps: true, maxMoves: true });
  const estimateSchema = requests.estimateRequestSchema.omit({ at: true });
  return {
    warnings,
    async readDemands(file) {
      const bytes = await readFile(file).catch((error: unknown) => {
        throw new CairnError('invalid-file', `cannot read ${file}: ${messageOf(error)}`);
      });
      return readDemands(bytes, snapshot, (warning) => warnings.push(`${file}: ${warning}`));
    },
    simulate: async (request) => plan(prepareSimulation(snapshot, parseOrRefuse(simulationSchema, request))),
    optimize: async (request) => plan(prepareOptimization(snapshot, parseOrRefuse(optimizationSchema, request))),
    estimate: async (request = {}) => plan(prepareEstimate(snapshot, parseOrRefuse(estimateSchema, request))),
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
