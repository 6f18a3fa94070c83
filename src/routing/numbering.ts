import { buildGraph, type Graph } from '../../algorithms/graph.js';
import type { Link } from '../ted/model.js';
import { byId, isRouted, type Snapshot } from '../ted/snapshot.js';

type Ends = Pick<Link, 'id' | 'from' | 'to'>;

const latest = new WeakMap<object, { numbering: Numbering; snapshot: Snapshot }>();
/** Requests on different snapshots take turns, and comparing two that are far apart is slow. */
const knownToFit = new WeakMap<Snapshot, Numbering>();

/** The lineage's numbering, renewed if the snapshot has a node or a live link that it lacks. */
export function numberingOf(snapshot: Snapshot): Numbering {
  const known = latest.get(snapshot.links.lineage);
  if (known && knownToFit.get(snapshot) === known.numbering) return known.numbering;
  const fits = ({ numbering, snapshot: former }: NonNullable<typeof known>): boolean =>
    snapshot.nodes.changesSince(former.nodes).every(({ id, after }) => !after || numbering.nodeIndex.has(id)) &&
    snapshot.links
      .changesSince(former.links)
      .every(({ after }) => !after || !isRouted(after) || numbering.holds(after));
  const numbering = known && fits(known) ? known.numbering : new Numbering(snapshot, known?.numbering);
  latest.set(snapshot.links.lineage, { numbering, snapshot });
  knownToFit.set(snapshot, numbering);
  return numbering;
}

/**
 * Numbers nodes and links for the searches. Both are in order of id, so ties never break by order of arrival. A link
 * that goes keeps its arc, so that its return, or a look at the past, needs no new numbering.
 */
export class Numbering {
  readonly graph: Graph;
  readonly nodeIds: string[];
  readonly nodeIndex = new Map<string, number>();
  /** By arc. */
  readonly links: (Ends & { slot: number })[];
  /** By link slot; -1 for a link with no arc. */
  private readonly arcs: Int32Array;

  constructor(
    private readonly snapshot: Snapshot,
    former?: Numbering,
  ) {
    const { nodes, links } = snapshot;
    this.nodeIds = [...new Set([...[...nodes].map(({ id }) => id), ...(former?.nodeIds ?? [])])].sort();
    this.nodeIds.forEach((id, index) => this.nodeIndex.set(id, index));

    const leaving = this.nodeIds.map((): (Ends & { slot: number; head: number })[] => []);
    const place = ({ id, from, to }: Ends, slot: number): void => {
      const head = this.nodeIndex.get(to);
      if (head !== undefined) leaving[this.nodeIndex.get(from) ?? -1]?.push({ id, from, to, slot, head });
    };
    for (let slot = 0, link; slot < links.slotCount; slot++) if ((link = links.at(slot))) place(link, slot);
    for (const link of former?.links ?? []) if (!links.get(link.id)) place(link, links.slotOf(link.id)!);

    const ordered: (typeof leaving)[number] = (this.links = []);
    for (const list of leaving) for (const link of list.sort(byId)) ordered.push(link);
    this.arcs = new Int32Array(ordered.reduce((most, { slot }) => Math.max(most, slot + 1), 0)).fill(-1);
    const [tails, heads] = [new Int32Array(ordered.length), new Int32Array(ordered.length)];
    let arc = 0;
    leaving.forEach((list, tail) => {
      for (const { slot, head } of list) {
        tails[arc] = tail;
        heads[arc] = head;
        this.arcs[slot] = arc++;
      }
    });
    this.graph = buildGraph(this.nodeIds.length, tails, heads);
  }

  /** -1 where there is none. */
  arcOf(linkId: string | undefined): number {
    return linkId === undefined ? -1 : (this.arcs[this.snapshot.links.slotOf(linkId) ?? -1] ?? -1);
  }

  /** Whether the link has an arc with its ends. */
  holds({ id, from, to }: Ends): boolean {
    const known = this.links[this.arcOf(id)];
    return known?.from === from && known.to === to;
  }
}
