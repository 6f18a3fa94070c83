// A request with its names resolved against one snapshot.
import { CairnError } from '../base/errors.js';
import { type Destination, resolveDestination } from '../routing/destination.js';
import { requireLinks, requireNode } from '../ted/directory.js';
import type { Link, Node } from '../ted/model.js';
import type { Snapshot } from '../ted/snapshot.js';
import { bitsPerSecond } from '../base/units.js';
import { METRIC_OF_OBJECTIVE, type MetricName, METRICS } from './metrics.js';
import type { PathRequest } from './request.js';

/** Bandwidth that Cairn has promised and that the routers do not advertise as taken. */
export interface Bookings {
  /** bit/s on the link that a request at this priority cannot take. Less than 0 where the request gets some back. */
  booked(link: Link, priority: number): number;
}

export interface Constraints {
  snapshot: Snapshot;
  request: PathRequest;
  bookings: Bookings | undefined;
  /** The ends of the path, and of its partner where those differ. */
  legs: { from: Node; to: Node }[];
  destination: Destination;
  via: Node[];
  bandwidth: number;
  priority: number;
  objective: MetricName;
  bounded: MetricName[];
  groups: Record<'includeAny' | 'includeAll' | 'excludeAny', number[]> | undefined;
  excluded: { nodes: Set<string>; links: Set<string>; srlgs: Set<number> } | undefined;
  /** Whether stub and restarting routers, and links being shut down, may be used. */
  isLastResort: boolean;
}

function refuse(field: string, message: string): never {
  throw new CairnError('invalid-request', `${field}: ${message}`, { field });
}

export function resolveRequest(snapshot: Snapshot, request: PathRequest, bookings?: Bookings): Constraints {
  checkCombination(request);
  const { affinity, exclude, bounds, partner } = request;
  const from = requireNode(snapshot, request.from, 'from');
  const destination = resolveDestination(snapshot, request.to, 'to', from);
  const legs = [checkEnds(from, destination.node, '')];
  if (partner) {
    const otherFrom = requireNode(snapshot, partner.from ?? request.from, 'partner.from');
    const otherTo = resolveDestination(snapshot, partner.to ?? request.to, 'partner.to', otherFrom).node;
    if (otherFrom !== from || otherTo !== destination.node) legs.push(checkEnds(otherFrom, otherTo, 'partner.'));
  }

  const via = (request.via ?? []).map((name, index) => requireNode(snapshot, name, `via[${index}]`));
  via.forEach((node, index) => {
    if (via.indexOf(node) < index || legs.some(({ from, to }) => node === from || node === to)) {
      refuse(`via[${index}]`, `${node.id} is on the path already, and a path has no loops`);
    }
  });

  const bitsOf = (list: 'includeAny' | 'includeAll' | 'excludeAny'): number[] =>
    (affinity?.[list] ?? []).map((group, index) => groupBit(snapshot, group, `affinity.${list}[${index}]`));
  return {
    snapshot,
    request,
    bookings,
    legs,
    destination,
    via,
    bandwidth: bitsPerSecond(request.bandwidth),
    priority: request.priority ?? 7,
    objective: METRIC_OF_OBJECTIVE[request.objective ?? 'te'],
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
    isLastResort: false,
  };
}

function checkCombination({ disjoint, count = 1, partner, allowWeaker, msd, setup }: PathRequest): void {
  if (disjoint && count > 1) refuse('count', 'a request has either the k best paths or a disjoint pair');
  if (partner && !disjoint) refuse('partner', 'needs "disjoint"');
  if (allowWeaker && !disjoint) refuse('allowWeaker', 'needs "disjoint"');
  if (msd !== undefined && setup !== 'sr') refuse('msd', 'needs "setup": "sr"');
}

function checkEnds(from: Node, to: Node, prefix: string): { from: Node; to: Node } {
  if (from.kind === 'network') refuse(`${prefix}from`, `${from.id} is a LAN; a path runs between routers`);
  if (to.kind === 'network') refuse(`${prefix}to`, `${to.id} is a LAN; a path runs between routers`);
  if (from === to) refuse(`${prefix}to`, `both ends are at the router ${from.id}`);
  return { from, to };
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
