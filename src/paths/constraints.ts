// A request with its names resolved against one snapshot.
import { CairnError } from '../base/errors.js';
import { type Destination, resolveDestination } from '../routing/destination.js';
import { routingOf } from '../routing/routing.js';
import { requireLinks, requireNode } from '../ted/directory.js';
import type { Link, Node } from '../ted/model.js';
import type { Snapshot } from '../ted/snapshot.js';
import { bitsPerSecond } from '../base/units.js';
import { type CostName, METRIC_OF_OBJECTIVE, type MetricName, METRICS } from './metrics.js';
import { isSegmentRouted, type PathRequest, segmentRoutingField, withSetup } from './request.js';
import { planeOf, type SidPlane } from './segments/plane.js';
import { isFlexible, sidWishOf } from './segments/sids.js';
import { viewOf } from './view.js';

/** Bandwidth that Cairn has promised and that the routers do not advertise as taken. */
export interface Bookings {
  /** bit/s on the link that a request at this priority cannot take. Less than 0 where the request gets some back. */
  booked(link: Link, priority: number): number;
}

export interface Leg {
  from: Node;
  to: Node;
  /** Where it may end: at `to`, or with `ecmp` at any router that has the prefix `anycast`. */
  ends: Node[];
  anycast?: string;
}

export interface Constraints {
  snapshot: Snapshot;
  request: PathRequest;
  bookings: Bookings | undefined;
  /** The ends of the path, and of its partner where those differ. */
  legs: Leg[];
  destination: Destination;
  via: Node[];
  bandwidth: number;
  priority: number;
  objective: CostName;
  bounded: MetricName[];
  groups: Record<'includeAny' | 'includeAll' | 'excludeAny', Set<number>> | undefined;
  excluded: { nodes: Set<string>; links: Set<string>; srlgs: Set<number> } | undefined;
  plane?: Omit<SidPlane, 'weight'>;
  /** SRv6: no more segments than this, whatever they compress to. */
  depthCap?: number;
  /** Whether stub and restarting routers, and links being shut down, may be used. */
  isLastResort: boolean;
}

function refuse(field: string, message: string): never {
  throw new CairnError('invalid-request', `${field}: ${message}`, { field });
}

export function resolveRequest(snapshot: Snapshot, asked: PathRequest, bookings?: Bookings): Constraints {
  const request = withSetup(asked);
  checkCombination(request);
  if (request.algorithm) routingOf(snapshot).requireAlgorithm(request.algorithm, 'algorithm');
  const { affinity, exclude, bounds, partner } = request;
  const from = requireNode(snapshot, request.from, 'from');
  const destination = resolveDestination(snapshot, request.to, 'to', from);
  const legs = [legOf(snapshot, request, from, destination, '')];
  if (partner) {
    const otherFrom = requireNode(snapshot, partner.from ?? request.from, 'partner.from');
    const otherTo = resolveDestination(snapshot, partner.to ?? request.to, 'partner.to', otherFrom);
    if (otherFrom !== from || otherTo.node !== destination.node)
      legs.push(legOf(snapshot, request, otherFrom, otherTo, 'partner.'));
  }

  const via = (request.via ?? []).map((name, index) => requireNode(snapshot, name, `via[${index}]`));
  via.forEach((node, index) => {
    if (via.indexOf(node) < index || legs.some(({ from, ends }) => node === from || ends.includes(node))) {
      refuse(`via[${index}]`, `${node.id} is on the path already, and a path has no loops`);
    }
  });

  const bitsOf = (list: 'includeAny' | 'includeAll' | 'excludeAny'): Set<number> =>
    new Set(affinity?.[list]?.map((group, index) => groupBit(snapshot, group, `affinity.${list}[${index}]`)));
  return {
    snapshot,
    request,
    bookings,
    legs,
    destination,
    via,
    bandwidth: bitsPerSecond(request.bandwidth),
    priority: request.priority ?? 7,
    objective: costNameOf(request),
    bounded: bounds ? METRICS.filter((metric) => bounds[metric] !== undefined) : [],
    groups: affinity && {
      includeAny: bitsOf('includeAny'),
      includeAll: bitsOf('includeAll'),
      excludeAny: bitsOf('excludeAny'),
    },
    excluded: exclude && {
      nodes: new Set(exclude.nodes?.map((name, index) => requireNode(snapshot, name, `exclude.nodes[${index}]`).id)),
      links: new Set(
        exclude.links?.flatMap((name, index) =>
          requireLinks(snapshot, name, `exclude.links[${index}]`).map(({ id }) => id),
        ),
      ),
      srlgs: new Set(exclude.srlgs),
    },
    plane: isSegmentRouted(request) ? planeOf(viewOf(snapshot), sidWishOf(request)) : undefined,
    isLastResort: false,
  };
}

export function costNameOf({ objective, algorithm }: PathRequest): CostName {
  return objective === undefined && isFlexible(algorithm) ? 'algorithm' : METRIC_OF_OBJECTIVE[objective ?? 'te'];
}

/** Whether both paths of a pair were asked to begin or end at the node. */
export const isCommonEnd = (legs: Leg[], id: string): boolean =>
  legs.every(({ from, ends }) => from.id === id || ends.some((end) => end.id === id));

function checkCombination(request: PathRequest): void {
  const { disjoint, count = 1, partner, allowWeaker, msd, ecmp, margin, bidirectional, objective } = request;
  if (disjoint && count > 1) refuse('count', 'a request has either the k best paths or a disjoint pair');
  if (partner && !disjoint) refuse('partner', 'needs "disjoint"');
  if (allowWeaker && !disjoint) refuse('allowWeaker', 'needs "disjoint"');
  const field = msd === undefined ? segmentRoutingField(request) : 'msd';
  if (field && !isSegmentRouted(request)) refuse(field, 'needs "setup": "sr" or "srv6"');
  if (margin !== undefined && !ecmp) refuse('margin', 'needs "ecmp"');
  if (margin !== undefined && objective === 'bandwidth')
    refuse('margin', 'is a cost, and the widest path has none to trade');
  if (ecmp && bidirectional)
    refuse('bidirectional', 'with "ecmp" the routers choose the branches of each direction apart; ask for each');
}

function legOf(snapshot: Snapshot, request: PathRequest, from: Node, destination: Destination, prefix: string): Leg {
  const { node: to, prefix: route } = destination;
  if (from.kind === 'network') refuse(`${prefix}from`, `${from.id} is a LAN; a path runs between routers`);
  if (to.kind === 'network') refuse(`${prefix}to`, `${to.id} is a LAN; a path runs between routers`);
  if (from === to) refuse(`${prefix}to`, `both ends are at the router ${from.id}`);
  if (!request.ecmp || !route) return { from, to, ends: [to] };
  const routing = routingOf(snapshot);
  const origins = routing
    .book()
    .of(route.prefix)
    .internal.filter(({ isOrigin }) => isOrigin);
  const others = origins
    .map(({ node }) => routing.nodes[node]!)
    .filter((node) => node.kind === 'router' && node !== from);
  return { from, to, ends: [...new Set([to, ...others])], anycast: route.prefix };
}

export function groupBit({ adminGroupNames }: Snapshot, group: number | string, field: string): number {
  if (typeof group === 'number') return group;
  const bit =
    adminGroupNames.get(group) ??
    [...adminGroupNames].find(([name]) => name.toLowerCase() === group.toLowerCase())?.[1];
  if (bit !== undefined) return bit;
  if (/^\d{1,6}$/.test(group)) return Number(group);
  const known = [...adminGroupNames.keys()].slice(0, 32).join(', ') || 'none; name them in inventory.adminGroups';
  throw new CairnError('unknown-name', `${field}: no admin group is called "${group}" (known: ${known})`, { field });
}
