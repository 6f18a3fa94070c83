// Who lists whom in one link-state database: enough to tell which routers a neighbour reaches.

/** A router, or a LAN. OSPF names routers by numbers. */
export type Vertex = number | string;

export class Graph {
  /** Rises with every change. */
  version = 0;
  routerCount = 0;
  /** By vertex, and then by the LSA or LSP fragment that holds the list. */
  private readonly lists = new Map<Vertex, Map<Vertex, Vertex[]>>();

  constructor(private readonly isRouter: (vertex: Vertex) => boolean) {}

  set(vertex: Vertex, advertisement: Vertex, neighbors: Vertex[]): void {
    let lists = this.lists.get(vertex);
    const before = lists?.get(advertisement);
    if (before?.length === neighbors.length && before.every((neighbor, at) => neighbor === neighbors[at])) return;
    if (!lists) {
      this.lists.set(vertex, (lists = new Map<Vertex, Vertex[]>()));
      if (this.isRouter(vertex)) this.routerCount++;
    }
    lists.set(advertisement, neighbors);
    this.version++;
  }

  delete(vertex: Vertex, advertisement: Vertex): void {
    const lists = this.lists.get(vertex);
    if (!lists?.delete(advertisement)) return;
    this.version++;
    if (lists.size > 0) return;
    this.lists.delete(vertex);
    if (this.isRouter(vertex)) this.routerCount--;
  }

  /** The routers that can be reached over links that both ends list (RFC 2328 section 16.1, step 2b). */
  reach(starts: Vertex[]): Set<Vertex> {
    const reached = new Set(starts.filter((start) => this.lists.has(start)));
    for (const vertex of reached) {
      for (const list of this.lists.get(vertex)!.values()) {
        for (const far of list) if (!reached.has(far) && this.isListedBy(far, vertex)) reached.add(far);
      }
    }
    for (const vertex of reached) if (!this.isRouter(vertex)) reached.delete(vertex);
    return reached;
  }

  /** The routers that this one lists, or that a LAN of its lists. */
  routersBeside(router: Vertex): Vertex[] {
    return this.listedBy(router)
      .flatMap((vertex) => (this.isRouter(vertex) ? vertex : this.listedBy(vertex)))
      .filter((other) => other !== router && this.lists.has(other));
  }

  private listedBy(vertex: Vertex): Vertex[] {
    return [...(this.lists.get(vertex)?.values() ?? [])].flat();
  }

  private isListedBy(lister: Vertex, vertex: Vertex): boolean {
    for (const list of this.lists.get(lister)?.values() ?? []) if (list.includes(vertex)) return true;
    return false;
  }
}
