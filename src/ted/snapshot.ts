import type { Link, Node, NodeView, Prefix, Topology } from './model.js';
import { groupPrefixes, groupsOf, type PrefixGroup } from './prefixes.js';
import { type Change, Table } from './table.js';

export interface SnapshotEdit {
  /** Added or replaced. */
  nodes?: Iterable<Node>;
  links?: Iterable<Link>;
  prefixes?: Iterable<PrefixGroup>;
  removedNodes?: Iterable<string>;
  removedLinks?: Iterable<string>;
  removedPrefixes?: Iterable<string>;
  isHypothetical?: boolean;
  version?: number;
  stale?: boolean;
  adminGroupNames?: ReadonlyMap<string, number>;
}

export interface SnapshotChanges {
  nodes: Change<Node>[];
  links: Change<Link>[];
  prefixes: Change<PrefixGroup>[];
}

/** The TED at one version. It never changes, and it is cheap to keep, to edit into another and to compare. */
export class Snapshot {
  constructor(
    readonly version: number,
    readonly stale: boolean,
    readonly nodes: Table<Node>,
    /** Usable and inactive links alike. Both ends of a usable link are in `nodes`. */
    readonly links: Table<Link>,
    /** The operator's names for admin groups, with their bit numbers. */
    readonly adminGroupNames: ReadonlyMap<string, number> = new Map(),
    readonly prefixes: Table<PrefixGroup> = Table.of(),
    /** Edited by what-if changes, so that what border routers advertise has to be worked out anew. */
    readonly isHypothetical = false,
  ) {}

  /** Takes a complete document as it stands. One that a user wrote goes through the TED, which fills in the rest. */
  static of(topology: Partial<Topology> = {}): Snapshot {
    const { version = 0, stale = false, nodes, links = [], inactiveLinks = [] } = topology;
    return new Snapshot(version, stale, Table.of(nodes), Table.of([...links, ...inactiveLinks])).withPrefixesApart();
  }

  /** For nodes that came with their prefixes, as those of a document or of an older history do. */
  withPrefixesApart(): Snapshot {
    const views = [...(this.nodes as Table<NodeView>)].filter(({ prefixes }) => prefixes);
    if (views.length === 0) return this;
    return this.with({
      nodes: views.map((view) => ({ ...view, prefixes: undefined })),
      prefixes: views.flatMap(({ id, prefixes }) => groupPrefixes(id, prefixes)),
    });
  }

  prefixesOf(nodeId: string): Prefix[] {
    const groups = groupsOf(this.prefixes, nodeId);
    return groups.length === 1 ? groups[0]!.prefixes : groups.flatMap(({ prefixes }) => prefixes);
  }

  /** The node as the API shows it. */
  viewOf(node: Node): NodeView {
    return this.prefixes.get(node.id) ? { ...node, prefixes: this.prefixesOf(node.id) } : node;
  }

  with(edit: SnapshotEdit): Snapshot {
    return new Snapshot(
      edit.version ?? this.version,
      edit.stale ?? this.stale,
      this.nodes.with(edit.nodes ?? [], edit.removedNodes),
      this.links.with(edit.links ?? [], edit.removedLinks),
      edit.adminGroupNames ?? this.adminGroupNames,
      this.prefixes.with(edit.prefixes ?? [], edit.removedPrefixes),
      edit.isHypothetical ?? this.isHypothetical,
    );
  }

  changesSince(older: Snapshot): SnapshotChanges {
    return {
      nodes: this.nodes.changesSince(older.nodes),
      links: this.links.changesSince(older.links),
      prefixes: this.prefixes.changesSince(older.prefixes),
    };
  }

  /** The topology document, sorted by id. A caller that must not stall sorts the links itself. */
  toTopology(links = [...this.links].sort(byId)): Topology {
    return {
      version: this.version,
      stale: this.stale,
      nodes: [...this.nodes].sort(byId).map((node) => this.viewOf(node)),
      links: links.filter(isUsable),
      inactiveLinks: links.filter((link) => !isUsable(link)),
    };
  }
}

/** The TED, as its readers see it. */
export interface SnapshotSource {
  /** Includes every fact given so far. */
  snapshot(): Snapshot;
  /** Calls the listener soon after each change, with bursts joined into one. Returns the function that unsubscribes. */
  subscribe(listener: (snapshot: Snapshot, previous: Snapshot) => void): () => void;
}

export function isUsable(link: Link): boolean {
  return link.reason === undefined;
}

/** A link that was set aside as a possible duplicate is no wire to plan on, but its adjacency is up. */
export function isRouted({ reason }: Link): boolean {
  return reason === undefined || reason === 'possible-duplicate';
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function byId(a: { id: string }, b: { id: string }): number {
  return compareText(a.id, b.id);
}
