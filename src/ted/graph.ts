import { MultiDirectedGraph } from 'graphology';
import type { Link, Node } from './model.js';

export interface Vertex {
  id: string;
  /** Absent where the vertex is only the far end of inactive links. */
  node?: Node;
  /** The links that leave it. */
  links: readonly Link[];
}

const VERTICES_PER_SLICE = 100;
const SLICE_PAUSE_MS = 20;
/** Lets a start-up answer its first requests first. */
const FIRST_PAUSE_MS = 1000;

/**
 * The model: routers and LANs as the vertices of a graphology graph, and their links as its edges. Making 80,000 edges
 * takes a third of a second, so they follow their vertices in the background, or at once when a traversal needs them.
 */
export class TedGraph {
  private readonly graph = new MultiDirectedGraph<Vertex>();
  /** graphology keeps neighbours in plain objects, where an id such as "__proto__" would do harm: our keys are numbers. */
  private readonly keys = new Map<string, string>();
  private lastKey = 0;
  /** The keys of vertices whose edges are behind their links. */
  private readonly behind = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  vertex(id: string): Vertex | undefined {
    const key = this.keys.get(id);
    return key === undefined ? undefined : this.graph.getNodeAttributes(key);
  }

  set(vertex: Vertex): void {
    const key = this.keyOf(vertex.id);
    const before = this.graph.getNodeAttribute(key, 'links');
    this.graph.replaceNodeAttributes(key, vertex);
    const { node, links } = vertex;
    if (node && before.length === links.length && before.every(({ to }, index) => to === links[index]!.to)) return;
    this.behind.add(key);
    this.catchUpLater(FIRST_PAUSE_MS);
  }

  /** The ids at the other end of every link that leaves or enters the vertex, usable or not. */
  neighbors(id: string): string[] {
    this.catchUp(Infinity);
    const key = this.keys.get(id);
    return key === undefined ? [] : this.graph.mapNeighbors(key, (_, neighbor) => neighbor.id);
  }

  private keyOf(id: string): string {
    if (!this.keys.has(id)) this.keys.set(id, this.graph.addNode(++this.lastKey, { id, links: [] }));
    return this.keys.get(id)!;
  }

  private catchUpLater(pauseMs: number): void {
    // Less than a slice can wait for the next traversal.
    if (this.timer || this.behind.size <= VERTICES_PER_SLICE) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.catchUp(VERTICES_PER_SLICE);
      this.catchUpLater(SLICE_PAUSE_MS);
    }, pauseMs).unref();
  }

  private catchUp(most: number): void {
    const { graph } = this;
    for (const key of this.behind) {
      if (most-- <= 0) return;
      this.behind.delete(key);
      const formerEnds = graph.outNeighbors(key);
      for (const edge of graph.outEdges(key)) graph.dropEdge(edge);
      for (const { to } of graph.getNodeAttribute(key, 'links')) graph.addDirectedEdge(key, this.keyOf(to));
      for (const end of new Set([key, ...formerEnds])) this.dropIfUnused(end);
    }
  }

  private dropIfUnused(key: string): void {
    const { id, node } = this.graph.getNodeAttributes(key);
    if (node || this.behind.has(key) || this.graph.degree(key) > 0) return;
    this.graph.dropNode(key);
    this.keys.delete(id);
  }
}
