// The compiled view: one snapshot as typed arrays. It moves to another snapshot by patching what differs.
import { Hubs } from '../../algorithms/paths/hubs.js';
import { Landmarks } from '../../algorithms/paths/landmarks.js';
import type { Metric, RiskGroups } from '../../algorithms/paths/problem.js';
import type { SegmentRules } from '../../algorithms/paths/segments.js';
import type { ApplicationAttributes, Link, Node } from '../ted/model.js';
import { sameJson } from '../base/same-json.js';
import { isUsable, type Snapshot } from '../ted/snapshot.js';
import { movesRoutes } from '../routing/changes.js';
import { type Numbering, numberingOf } from '../routing/numbering.js';
import { routingOf } from '../routing/routing.js';
import { type MetricName, toWeight, valueOf } from './metrics.js';
import { compileSegmentRules } from './segments/rules.js';
import { isFlexible, type SidWish } from './segments/sids.js';

/** Smaller networks are searched faster than landmarks are consulted. */
const MIN_NODES_FOR_LANDMARKS = 100;
/** A single question, as from the command line, should not pay for preprocessing. */
const USES_BEFORE_LANDMARKS = 2;

/** Hub labels cost as much as thousands of requests, so only a busy service builds them. */
const USES_BEFORE_HUBS = 500;

/** Mending the guides for more cheaper arcs than this, in one move, would hold up the thread. They are built anew. */
const MOST_MENDED_AT_ONCE = 32;

/** A what-if or a past that differs in this many links gets a view of its own, and leaves the live one as it is. */
const FAR_APART = 200;
const MAX_VIEWS = 3;

/** By lineage: the live view, and then the others, the last moved first. */
const views = new WeakMap<object, View[]>();

/** A view of the snapshot's lineage, moved to that snapshot. It is valid until the next call. */
export function viewOf(snapshot: Snapshot): View {
  const { lineage } = snapshot.links;
  const numbering = numberingOf(snapshot);
  let known = views.get(lineage);
  if (known?.[0]?.numbering !== numbering) views.set(lineage, (known = []));
  for (const view of known) if (view.snapshot === snapshot) return view;

  const isNews = !snapshot.isHypothetical && snapshot.version > (known[0]?.snapshot.version ?? 0);
  const isNear = (view: View): boolean =>
    snapshot.links.changesSince(view.snapshot.links, FAR_APART).length < FAR_APART;
  const near = isNews ? 0 : known.findIndex(isNear);
  const at = near >= 0 ? near : Math.min(known.length, MAX_VIEWS - 1);
  const [former] = known.splice(at, 1);
  const view = former?.moveTo(snapshot) ? former : new View(snapshot, numbering);
  known.splice(Math.min(at, 1), 0, view);
  return view;
}

interface Column<T> {
  values: T;
  read: (link: Link | undefined, leavesLan: boolean, arc: number) => number;
}

export class View {
  /** By arc; undefined where the link is gone or inactive. */
  readonly links: (Link | undefined)[];
  readonly nodes: (Node | undefined)[];
  /** How many links and nodes have rules of their own. With none, a request for bandwidth alone reads no link. */
  specialCount = 0;
  /** How many links have attributes for particular applications. */
  applicationCount = 0;
  /** Kept here for `risksOf`, and dropped when a link's SRLGs change. */
  readonly riskGroups = new Map<string, RiskGroups>();
  private readonly weights = new Map<
    MetricName,
    Column<Float64Array> & { landmarks?: Landmarks; hubs?: Hubs; uses: number; mendedInMove: number }
  >();
  private readonly capacities = new Map<number, Column<Float32Array>>();
  private readonly rules = new Map<string, { rules: SegmentRules; isFlexible: boolean }>();
  private reverses: Column<Int32Array> | undefined;
  private wireNumbers: Column<Int32Array> | undefined;
  private lanFlags: Uint8Array | undefined;

  constructor(
    public snapshot: Snapshot,
    readonly numbering: Numbering,
  ) {
    this.nodes = numbering.nodeIds.map((id) => snapshot.nodes.get(id));
    this.links = numbering.links.map(({ slot }) => ifUsable(snapshot.links.at(slot)));
    for (const node of this.nodes) this.specialCount += +isSpecialNode(node);
    for (const link of this.links) this.count(link, 1);
  }

  leavesLan(arc: number): boolean {
    return this.nodes[this.numbering.graph.tail[arc]!]?.kind === 'network';
  }

  /** By node: 1 for a LAN. */
  get lans(): Uint8Array {
    return (this.lanFlags ??= Uint8Array.from(this.nodes, (node) => +(node?.kind === 'network')));
  }

  /** By arc: the other direction of its link, or -1. */
  get reverseArcs(): Int32Array {
    this.reverses ??= this.fill(new Int32Array(this.links.length), (link) => this.numbering.arcOf(link?.reverse));
    return this.reverses.values;
  }

  /** By arc: the same number for both directions of a link. */
  get wires(): Int32Array {
    this.wireNumbers ??= this.fill(new Int32Array(this.links.length), (link, _, arc) => {
      const back = this.numbering.arcOf(link?.reverse);
      return back < 0 ? arc : Math.min(arc, back);
    });
    return this.wireNumbers.values;
  }

  /** Unreserved bit/s at the priority, which float32 holds exactly; -1 where the arc cannot be used. */
  capacity(priority: number): Float32Array {
    if (!this.capacities.has(priority)) {
      const read: Column<never>['read'] = (link, leavesLan) =>
        !link ? -1 : leavesLan ? Infinity : (link.unreservedBandwidth?.[priority] ?? 0);
      this.capacities.set(priority, this.fill(new Float32Array(this.links.length), read));
    }
    return this.capacities.get(priority)!.values;
  }

  weight(metric: MetricName): Float64Array {
    if (!this.weights.has(metric)) {
      const read: Column<never>['read'] = (link, leavesLan) =>
        leavesLan ? 0 : toWeight(metric, (link && valueOf(link, metric)) ?? NaN);
      this.weights.set(metric, { ...this.fill(new Float64Array(this.links.length), read), uses: 0, mendedInMove: 0 });
    }
    return this.weights.get(metric)!.values;
  }

  /** The weights with their guides. Each use builds a little more of those, so no caller waits for the lot. */
  metric(metric: MetricName, wantsHubs = false): Metric {
    const weight = this.weight(metric);
    const column = this.weights.get(metric)!;
    const { graph } = this.numbering;
    // Loss weighs less than 1, which the whole numbers of the guides cannot tell from 0.
    const isWorthGuiding = graph.nodeCount >= MIN_NODES_FOR_LANDMARKS && metric !== 'lossPercent';
    if (!isWorthGuiding || column.uses++ < USES_BEFORE_LANDMARKS) return { weight };
    if (!column.landmarks || column.landmarks.repairs > weight.length / 8) {
      column.landmarks = new Landmarks(graph, weight);
      column.hubs = undefined;
    }
    if (!column.landmarks.isComplete) column.landmarks.grow();
    else if (wantsHubs && column.uses > USES_BEFORE_HUBS) (column.hubs ??= new Hubs(graph, weight)).grow();
    return { weight, landmarks: column.landmarks, hubs: column.hubs?.isComplete ? column.hubs : undefined };
  }

  segmentRules(choice: SidWish = {}): SegmentRules {
    const key = `${choice.algorithm ?? 0} ${choice.family} ${choice.srv6} ${choice.protection}`;
    if (!this.rules.has(key)) {
      const rules = compileSegmentRules(routingOf(this.snapshot), choice);
      this.rules.set(key, { rules, isFlexible: isFlexible(choice.algorithm) });
    }
    return this.rules.get(key)!.rules;
  }

  /** False, with nothing changed, if a router has become a LAN or the other way round. */
  moveTo(snapshot: Snapshot): boolean {
    if (snapshot === this.snapshot) return true;
    const { numbering } = this;
    const changes = snapshot.changesSince(this.snapshot);
    const { nodes, links } = changes;
    if (
      nodes.some(
        ({ id, after }) => after && after.kind !== (this.nodes[numbering.nodeIndex.get(id)!]?.kind ?? after.kind),
      )
    )
      return false;

    for (const [key, { isFlexible }] of this.rules) if (movesRoutes(changes, isFlexible)) this.rules.delete(key);
    for (const { id, before, after } of nodes) {
      this.nodes[numbering.nodeIndex.get(id)!] = after;
      this.specialCount += +isSpecialNode(after) - +isSpecialNode(before);
      if (before?.kind !== after?.kind) this.lanFlags = undefined;
    }
    for (const column of this.weights.values()) column.mendedInMove = 0;
    for (const { id, after } of links) {
      const arc = numbering.arcOf(id);
      if (arc >= 0) this.patch(arc, ifUsable(after));
    }
    this.snapshot = snapshot;
    return true;
  }

  private patch(arc: number, link: Link | undefined): void {
    const before = this.links[arc];
    this.links[arc] = link;
    this.count(before, -1);
    this.count(link, 1);
    if (this.riskGroups.size > 0 && !sameJson(sharingOf(before), sharingOf(link))) this.riskGroups.clear();
    const leavesLan = this.leavesLan(arc);
    for (const column of [...this.capacities.values(), this.reverses, this.wireNumbers])
      if (column) column.values[arc] = column.read(link, leavesLan, arc);
    for (const column of this.weights.values()) {
      const weight = (column.values[arc] = column.read(link, leavesLan, arc));
      const mendedLandmarks = column.landmarks?.lower(arc, weight) ?? false;
      const mendedHubs = column.hubs?.lower(arc, weight) ?? false;
      if ((mendedLandmarks || mendedHubs) && ++column.mendedInMove > MOST_MENDED_AT_ONCE)
        column.landmarks = column.hubs = undefined;
    }
  }

  private count(link: Link | undefined, change: 1 | -1): void {
    const hasOwnValues = link?.applicationAttributes?.some(isForPaths) ?? false;
    if (hasOwnValues) this.applicationCount += change;
    if (link?.shuttingDown || link?.switchingCapabilities || hasOwnValues) this.specialCount += change;
  }

  private fill<T extends Int32Array | Float32Array | Float64Array>(values: T, read: Column<T>['read']): Column<T> {
    for (let arc = 0; arc < values.length; arc++) values[arc] = read(this.links[arc], this.leavesLan(arc), arc);
    return { values, read };
  }
}

/** Those for flexible algorithms or LFAs alone leave a search's figures as they are. */
const isForPaths = ({ applications }: ApplicationAttributes): boolean =>
  applications.length === 0 || applications.includes('rsvp-te') || applications.includes('sr-policy');
const ifUsable = (link: Link | undefined): Link | undefined => (link && isUsable(link) ? link : undefined);
const sharingOf = (link: Link | undefined): unknown => link && [link.srlgs, link.reverse, link.applicationAttributes];

function isSpecialNode(node: Node | undefined): boolean {
  return Boolean(
    node?.overloaded || node?.scopes?.some(({ overloaded }) => overloaded) || node?.stubRouter || node?.restarting,
  );
}
