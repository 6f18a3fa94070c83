// For callers that have links of their own: an LSP's present path, a router's report, the optimiser's choice.
import type { Link } from '../ted/model.js';
import type { Snapshot } from '../ted/snapshot.js';
import type { Path } from './answer.js';
import { type Bookings, resolveRequest } from './constraints.js';
import { describeRoute, describeSharing } from './describe.js';
import { limitOf, toWeight } from './metrics.js';
import { arcRefusal } from './problem.js';
import type { PathRequest } from './request.js';
import { viewOf } from './view.js';

export interface GivenOptions {
  bookings?: Bookings;
  /** Accept stub and restarting routers, and links being shut down. */
  lastResort?: boolean;
}

/**
 * The paths, as an answer would list them, if the routes (one, or a pair's two) meet the request; else undefined.
 * Like `computePath`, it throws where the request names something that the snapshot lacks.
 */
export function checkRoutes(
  snapshot: Snapshot,
  request: PathRequest,
  routes: string[][],
  options: GivenOptions = {},
): Path[] | undefined {
  const constraints = {
    ...resolveRequest(snapshot, request, options.bookings),
    isLastResort: options.lastResort ?? false,
  };
  const { legs, via, bounded } = constraints;
  const view = viewOf(snapshot);
  if (routes.length !== (request.disjoint ? 2 : 1)) return undefined;

  const resolved: Link[][] = [];
  for (const [index, ids] of routes.entries()) {
    const { from, to } = legs[index] ?? legs[0]!;
    const arcs = ids.map((id) => view.numbering.arcOf(id));
    if (arcs.some((arc) => arcRefusal(view, constraints, from, arc))) return undefined;
    const links = arcs.map((arc) => view.links[arc]!);
    const nodes = [from.id, ...links.map((link) => link.to)];
    const isPath =
      nodes.at(-1) === to.id &&
      links.every((link, at) => link.from === nodes[at]) &&
      new Set(nodes).size === nodes.length;
    const waypoints = via.map(({ id }) => id);
    if (!isPath || nodes.filter((id) => waypoints.includes(id)).join() !== waypoints.join()) return undefined;
    resolved.push(links);
  }

  const paths = resolved.flatMap((links) => describeRoute(constraints, links));
  const isWithinBounds = ({ metrics }: Path): boolean =>
    bounded.every((metric) => toWeight(metric, metrics[metric]!) <= limitOf(metric, request.bounds![metric]!));
  const fitsDepth = ({ segments, nodes, links }: Path): boolean =>
    request.setup !== 'sr' ||
    (segments?.length ?? NaN) <=
      (request.msd ??
        snapshot.links.get(links[0]!)!.msd ??
        snapshot.nodes.get(nodes[0]!)!.segmentRouting?.msd ??
        Infinity);
  const isDisjoint =
    !request.disjoint ||
    request.allowWeaker ||
    describeSharing(constraints, resolved[0]!, resolved[1]!).level === request.disjoint;
  return isDisjoint && paths.every((path) => isWithinBounds(path) && fitsDepth(path)) ? paths : undefined;
}

/** The links as a path, whether or not they meet the request. They must be in the snapshot, and follow each other. */
export function describeLinks(snapshot: Snapshot, request: PathRequest, links: Link[], bookings?: Bookings): Path {
  return describeRoute(resolveRequest(snapshot, { ...request, bidirectional: undefined }, bookings), links)[0]!;
}
