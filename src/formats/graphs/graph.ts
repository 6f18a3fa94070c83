import { faultAt, overLimit, quoted, type Warn } from '../faults.js';

export const MAX_GRAPH_RECORDS = 1_000_000;

export interface GraphRecord {
  /** Where the file has it: "line 12". */
  place: string;
  /** Under the file's own names. A reader that knows the unit adds it, as in "capacity (Mbps)". */
  attributes: Record<string, unknown>;
}

export interface GraphNode extends GraphRecord {
  id: string;
}

export interface GraphEdge extends GraphRecord {
  source: string;
  target: string;
  directed: boolean;
}

export interface GraphDemand {
  place: string;
  name?: string;
  source: string;
  target: string;
  /** bit/s */
  bandwidth: number;
  maxHops?: number;
}

export class Graph {
  readonly nodes: GraphNode[] = [];
  readonly edges: GraphEdge[] = [];
  readonly demands: GraphDemand[] = [];
  /** The attributes are those of a topology document, as Cairn exported them. */
  isExport = false;

  constructor(private readonly maxRecords = MAX_GRAPH_RECORDS) {}

  addNode({ id, ...node }: GraphRecord & { id: unknown }): void {
    this.nodes.push({ ...node, id: idOf(id, 'id', node.place) });
    this.checkSize();
  }

  addEdge({ source, target, ...edge }: GraphRecord & { source: unknown; target: unknown; directed: boolean }): void {
    this.edges.push({
      ...edge,
      source: idOf(source, 'source', edge.place),
      target: idOf(target, 'target', edge.place),
    });
    this.checkSize();
  }

  /** One of no traffic is left out. */
  addDemand({
    source,
    target,
    ...demand
  }: Omit<GraphDemand, 'source' | 'target'> & { source: unknown; target: unknown }): void {
    if (demand.bandwidth === 0) return;
    this.demands.push({
      ...demand,
      source: idOf(source, 'source', demand.place),
      target: idOf(target, 'target', demand.place),
    });
    this.checkSize();
  }

  private checkSize(): void {
    if (this.nodes.length + this.edges.length + this.demands.length <= this.maxRecords) return;
    throw overLimit('nodes, edges and demands', this.maxRecords);
  }
}

/** Fills the graph, or refuses with the place of the fault. */
export type GraphParser = (bytes: Uint8Array, graph: Graph, warn: Warn) => Promise<void>;

function idOf(value: unknown, role: string, place: string): string {
  // networkx writes a tuple as a list.
  const id = Array.isArray(value) ? value.filter(isScalar).join(',') : isScalar(value) ? String(value).trim() : '';
  if (id === '') throw faultAt(place, `the ${role} is missing`);
  return id;
}

export const isScalar = (value: unknown): value is string | number | boolean =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';

/** A figure that may not be negative, as programs write it. */
export function amountIn(value: unknown, what: string, place: string): number {
  const amount = isScalar(value) && value !== '' ? Number(value) : NaN;
  if (amount >= 0 && amount < Infinity) return amount;
  throw faultAt(place, `${what}: expected a number, but found ${isScalar(value) ? quoted(String(value)) : 'none'}`);
}
