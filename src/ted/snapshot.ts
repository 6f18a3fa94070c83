import type { Link, Node, Topology } from './model.js';
import { type Change, Table } from './table.js';

export interface SnapshotEdit {
  /** Added or replaced. */
  nodes?: Iterable<Node>;
  links?: Iterable<Link>;
  removedNodes?: Iterable<string>;
  removedLinks?: Iterable<string>;
  version?: number;
  stale?: boolean;
  adminGroupNames?: ReadonlyMap<string, number>;
}

export interface SnapshotChanges {
  nodes: Change<Node>[];
  links: Change<Link>[];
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
  ) {}

  /** Takes a complete document as it stands. One that a user wrote goes through the TED, which fills in the rest. */
  static of(topology: Partial<Topology> = {}): Snapshot {
    const { version = 0, stale = false, nodes, links = [], inactiveLinks = [] } = topology;
    return new Snapshot(version, stale, Table.of(nodes), Table.of([...links, ...inactiveLinks]));
  }

  with(edit: SnapshotEdit): Snapshot {
    return new Snapshot(
      edit.version ?? this.version,
      edit.stale ?? this.stale,
      this.nodes.with(edit.nodes ?? [], edit.removedNodes),
      this.links.with(edit.links ?? [], edit.removedLinks),
      edit.adminGroupNames ?? this.adminGroupNames,
    );
  }

  changesSince(older: Snapshot): SnapshotChanges {
    return { nodes: this.nodes.changesSince(older.nodes), links: this.links.changesSince(older.links) };
  }

  /** The topology document, sorted by id. */
  toTopology(): Topology {
    const links = [...this.links].sort(byId);
    return {
      version: this.version,
      stale: this.stale,
      nodes: [...this.nodes].sort(byId),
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

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function byId(a: { id: string }, b: { id: string }): number {
  return compareText(a.id, b.id);
}
