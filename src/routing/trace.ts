// Where traffic goes as the routers stand: every branch, each link's share, and where it is dropped or loops.
import { z } from 'zod';
import type { Hop } from '../../algorithms/forwarding.js';
import { CairnError } from '../base/errors.js';
import { requireNode, unknownNode } from '../ted/directory.js';
import type { Snapshot } from '../ted/snapshot.js';
import { canonicalAddress } from '../wire/address.js';
import { namedNode } from './destination.js';
import type { Forwarding } from './forwarding.js';
import { EXPLICIT_NULL, outgoingLabel, type PrefixSegment, readLabel } from './labels.js';
import { type Routing, routingOf } from './routing.js';

const MAX_LABELS = 64;
const MAX_BRANCHES = 256;

const name = z.string().min(1).max(512);

export const traceRequestSchema = z.strictObject({
  from: name.describe('A router'),
  to: name.describe('A router or any address'),
  labels: z
    .array(z.int().min(0).max(0xfffff))
    .max(MAX_LABELS)
    .optional()
    .describe('Top first, as `from` reads it; IP takes over below the last'),
  algorithm: z.int().min(0).max(255).optional().describe("Follow this flexible algorithm's routes to `to`"),
});

const outcomeSchema = z
  .enum(['delivered', 'leaves', 'dropped', 'loop'])
  .describe('`leaves`: by an external route, or into an area that Cairn does not see');
const share = z.number().describe('From 0 to 1');

export const traceSchema = z
  .strictObject({
    status: outcomeSchema.describe('The worst that happens on any branch'),
    topologyVersion: z.int(),
    stale: z.boolean(),
    shares: z
      .record(z.string(), z.number())
      .describe('By link id, its part of the traffic; above 1 where it is crossed twice'),
    ends: z.array(z.strictObject({ node: z.string(), outcome: outcomeSchema, share, reason: z.string().optional() })),
    branchCount: z.number(),
    branches: z
      .array(z.strictObject({ nodes: z.array(z.string()), links: z.array(z.string()), share, outcome: outcomeSchema }))
      .describe(`The first ${MAX_BRANCHES}`),
  })
  .meta({ id: 'Trace' });

export type TraceRequest = z.infer<typeof traceRequestSchema>;
export type Trace = z.infer<typeof traceSchema>;
type Outcome = Trace['status'];

/** A packet at a router. `segment` is the prefix SID on top, once a router has read it; `depth` counts the labels read. */
interface Packet {
  router: number;
  depth: number;
  segment?: PrefixSegment;
}

type Fate = { next: { hop: Hop; packet: Packet }[] } | { outcome: Outcome; reason?: string };

/** What routers do with one stack of labels over one destination. */
class DataPlane {
  private readonly forwardings = new Map<string, Forwarding>();

  constructor(
    private readonly routing: Routing,
    private readonly labels: number[],
    private readonly below: Forwarding,
  ) {}

  fateOf({ router, depth, segment }: Packet): Fate {
    const onward = (hops: Hop[], top?: PrefixSegment): Fate => ({
      next: hops.map((hop) => ({ hop, packet: { router: hop.node, depth, segment: top } })),
    });
    for (;;) {
      if (segment) {
        const { prefix, index, algorithm } = segment;
        const key = `${prefix} ${algorithm}`;
        if (!this.forwardings.has(key)) this.forwardings.set(key, this.routing.towards(prefix, { algorithm }));
        const { hops, end } = this.forwardings.get(key)!.at(router);
        const labelled = hops.filter(
          ({ node }) => outgoingLabel(this.routing.nodes[node]!, prefix, index!) !== undefined,
        );
        // RFC 8660 section 2.10.1: a next hop that has no label for the SID is left out.
        if (labelled.length > 0) return onward(labelled, segment);
        if (hops.length > 0) return { outcome: 'dropped', reason: `no next hop has a label for ${prefix}` };
        if (end !== 'delivered')
          return { outcome: end!, reason: end === 'dropped' ? `it has no route to ${prefix}` : undefined };
        segment = undefined;
      }
      const label = this.labels[depth];
      if (label === undefined) {
        const { hops, end } = this.below.at(router);
        return end ? { outcome: end, reason: end === 'dropped' ? 'it has no route' : undefined } : onward(hops);
      }
      depth++;
      if (label === EXPLICIT_NULL[4] || label === EXPLICIT_NULL[6]) continue;
      const meaning = readLabel(this.routing.book(), router, label);
      if (!meaning) return { outcome: 'dropped', reason: `it does not know the label ${label}` };
      if (meaning.kind === 'adjacency') return onward(meaning.hops);
      segment = meaning;
    }
  }
}

interface Visit {
  router: number;
  /** An edge with no `to` closes a loop. */
  edges: { hop: Hop; to?: Visit }[];
  end?: { outcome: Outcome; reason?: string };
  share: number;
  branchCount: number;
}

/** Depth first, without recursion. Returns every visit after all those that lead to it. */
function explore(plane: DataPlane, router: number): Visit[] {
  const known = new Map<string, Visit>();
  const open = new Map<Visit, { hop: Hop; packet: Packet }[]>();
  const [stack, finished]: [Visit[], Visit[]] = [[], []];
  const enter = (packet: Packet): Visit | undefined => {
    const key = `${packet.router} ${packet.depth} ${packet.segment?.prefix}`;
    if (known.has(key)) return open.has(known.get(key)!) ? undefined : known.get(key);
    const fate = plane.fateOf(packet);
    const visit: Visit = {
      router: packet.router,
      edges: [],
      end: 'next' in fate ? undefined : fate,
      share: 0,
      branchCount: 1,
    };
    known.set(key, visit);
    open.set(visit, 'next' in fate ? fate.next : []);
    stack.push(visit);
    return visit;
  };
  enter({ router, depth: 0 })!.share = 1;
  for (let visit; (visit = stack.at(-1));) {
    const next = open.get(visit)!.shift();
    if (next) {
      visit.edges.push({ hop: next.hop, to: enter(next.packet) });
      continue;
    }
    if (!visit.end) visit.branchCount = visit.edges.reduce((sum, { to }) => sum + (to?.branchCount ?? 1), 0);
    open.delete(visit);
    finished.push(stack.pop()!);
  }
  return finished.reverse();
}

function forwardingTo(routing: Routing, { to, algorithm = 0 }: TraceRequest): Forwarding {
  routing.requireAlgorithm(algorithm, 'algorithm');
  const [node, address] = [namedNode(routing.snapshot, to, 'to'), canonicalAddress(to)];
  if (node?.kind === 'network')
    throw new CairnError('invalid-request', `to: ${node.id} is a LAN; give an address on it`, { field: 'to' });
  if (node && address !== undefined && node.id !== to && algorithm === 0)
    return routing.towardsAddressOf(node, address);
  if (!node && address === undefined) throw unknownNode(routing.snapshot, to, 'to');
  return routing.towards(node?.id ?? address!, { algorithm });
}

export function trace(snapshot: Snapshot, request: TraceRequest): Trace {
  const routing = routingOf(snapshot);
  const from = requireNode(snapshot, request.from, 'from');
  if (from.kind === 'network')
    throw new CairnError('invalid-request', `from: ${from.id} is a LAN, not a router`, { field: 'from' });
  const { nodeIds, nodeIndex } = routing.numbering;
  const visits = explore(
    new DataPlane(routing, request.labels ?? [], forwardingTo(routing, request)),
    nodeIndex.get(from.id)!,
  );
  const linksOf = ({ arc, lanArc }: Hop) =>
    (lanArc === undefined ? [arc] : [arc, lanArc]).map((each) => routing.links[each]!);

  const shares = new Map<string, number>();
  const ends = new Map<string, Trace['ends'][number]>();
  const stop = (router: number, part: number, { outcome, reason }: NonNullable<Visit['end']>): void => {
    const key = `${router} ${outcome} ${reason}`;
    ends.set(key, { node: nodeIds[router]!, outcome, share: part + (ends.get(key)?.share ?? 0), reason });
  };
  for (const { router, edges, end, share: whole } of visits) {
    if (end) stop(router, whole, end);
    for (const { hop, to } of edges) {
      const part = whole / edges.length;
      for (const { id } of linksOf(hop)) shares.set(id, part + (shares.get(id) ?? 0));
      if (to) to.share += part;
      else stop(hop.node, part, { outcome: 'loop', reason: 'the traffic has been here before' });
    }
  }

  const branches: Trace['branches'] = [];
  const waiting = [{ visit: visits[0], hops: [] as Hop[], part: 1 }];
  for (let way; branches.length < MAX_BRANCHES && (way = waiting.pop());) {
    const { visit, hops, part } = way;
    if (visit && !visit.end) {
      for (const { hop, to } of visit.edges.toReversed())
        waiting.push({ visit: to, hops: [...hops, hop], part: part / visit.edges.length });
      continue;
    }
    const links = hops.flatMap(linksOf);
    branches.push({
      nodes: [from.id, ...links.map(({ to }) => to)],
      links: links.map(({ id }) => id),
      share: part,
      outcome: visit?.end!.outcome ?? 'loop',
    });
  }
  const outcomes = new Set([...ends.values()].map(({ outcome }) => outcome));
  return {
    status: outcomeSchema.options.findLast((outcome) => outcomes.has(outcome))!,
    topologyVersion: snapshot.version,
    stale: snapshot.stale,
    shares: Object.fromEntries(shares),
    ends: [...ends.values()],
    branchCount: visits[0]!.branchCount,
    branches,
  };
}
