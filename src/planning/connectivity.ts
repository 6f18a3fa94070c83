import type { Graph } from '../../algorithms/graph.js';
import type { Node } from '../ted/model.js';

/** Tells which routers a failure parts from the rest. A link counts as joining its ends, whichever way it runs. */
export class Connectivity {
  private readonly before: Int32Array;

  constructor(private readonly network: { nodes: Node[]; graph: Pick<Graph, 'nodeCount' | 'tail' | 'head'> }) {
    this.before = this.components(new Set());
  }

  /** Of each part of the network that splits, the routers outside its largest piece. */
  cutOff(failedLinks: Set<number>, failedNodes: Set<string>): string[] {
    const { nodes } = this.network;
    const after = this.components(failedLinks);
    const routers = [...nodes.keys()].filter(
      (node) => nodes[node]!.kind === 'router' && !failedNodes.has(nodes[node]!.id),
    );
    const sizes = new Int32Array(nodes.length);
    for (const node of routers) sizes[after[node]!]!++;
    const largestPiece = new Int32Array(nodes.length).fill(-1);
    for (const node of routers) {
      const part = this.before[node]!;
      if (sizes[after[node]!]! > (sizes[largestPiece[part]!] ?? 0)) largestPiece[part] = after[node]!;
    }
    return routers.filter((node) => after[node] !== largestPiece[this.before[node]!]).map((node) => nodes[node]!.id);
  }

  /** Union-find: for each node, the one that stands for its component. */
  private components(without: Set<number>): Int32Array {
    const { nodeCount, tail: from, head: to } = this.network.graph;
    const parent = new Int32Array(nodeCount).map((_, node) => node);
    const rootOf = (node: number): number => {
      while (parent[node] !== node) node = parent[node] = parent[parent[node]!]!;
      return node;
    };
    const isGone = new Uint8Array(from.length);
    for (const link of without) isGone[link] = 1;
    for (let link = 0; link < from.length; link++) if (!isGone[link]) parent[rootOf(from[link]!)] = rootOf(to[link]!);
    return parent.map((_, node) => rootOf(node));
  }
}
