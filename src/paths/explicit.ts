// For callers that have links of their own: an LSP's present path, a router's report, the optimiser's choice.
import type { Link } from '../ted/model.js';
import type { Snapshot } from '../ted/snapshot.js';
import type { Path, Segment } from './answer.js';
import { type Bookings, type Constraints, type Leg, resolveRequest } from './constraints.js';
import { describeRoute, describeSharing } from './describe.js';
import { limitOf, toWeight } from './metrics.js';
import { arcRefusal } from './problem.js';
import { isSegmentRouted, type PathRequest } from './request.js';
import { fitsDepth } from './segments/depth.js';
import { forcingSegments } from './segments/describe.js';
import { followSegments } from './segments/given.js';
import {
  carryingLists,
  checkLists,
  describeBackups,
  describeLists,
  followLists,
  type WeightedList,
} from './segments/reported.js';
import { viewOf } from './view.js';

/** Link ids; or what goes wherever the routers now take it: the segments of an `ecmp` request, or a head end's own lists. */
export type GivenRoute = string[] | Segment[] | { lists: WeightedList[] };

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
  routes: GivenRoute[],
  options: GivenOptions = {},
): Path[] | undefined {
  const constraints = {
    ...resolveRequest(snapshot, request, options.bookings),
    isLastResort: options.lastResort ?? false,
  };
  const { legs, bounded } = constraints;
  if (routes.length !== (request.disjoint ? 2 : 1)) return undefined;
  const described = routes.map((route, index) => describeGiven(constraints, legs[index] ?? legs[0]!, route));
  if (!described.every((paths) => paths !== undefined)) return undefined;

  const isWithinBounds = ({ metrics }: Path): boolean =>
    bounded.every((metric) => toWeight(metric, metrics[metric]!) <= limitOf(metric, request.bounds![metric]!));
  const isOnRouter = !Array.isArray(routes[0]);
  const meetsRequest = (path: Path): boolean =>
    path.isBackup ??
    (isWithinBounds(path) && (isOnRouter || !isSegmentRouted(constraints.request) || fitsDepth(constraints, path)));
  const allLinks = ([path]: Path[]): Link[] =>
    (path!.shares ? Object.keys(path!.shares) : path!.links).map((id) => snapshot.links.get(id)!);
  const isDisjoint =
    !request.disjoint ||
    request.allowWeaker ||
    describeSharing(constraints, allLinks(described[0]!), allLinks(described[1]!)).level === request.disjoint;
  return isDisjoint && described.flat().every(meetsRequest) ? described.flat() : undefined;
}

function describeGiven(constraints: Constraints, leg: Leg, route: GivenRoute): Path[] | undefined {
  if (!Array.isArray(route)) {
    const path = checkLists(
      constraints,
      route.lists.filter(({ backup }) => !backup),
    );
    return path && [path, ...describeBackups(constraints, route.lists)];
  }
  const follow = (segments: Segment[] = []): Path[] | undefined => {
    const path = followSegments(constraints, leg, segments);
    return path && [path];
  };
  if (!route.every((part) => typeof part === 'string')) return constraints.request.ecmp ? follow(route) : undefined;
  const view = viewOf(constraints.snapshot);
  const arcs = route.map((id) => view.numbering.arcOf(id));
  if (arcs.some((arc) => arcRefusal(view, constraints, leg.from, arc))) return undefined;
  const links = arcs.map((arc) => view.links[arc]!);
  const nodes = [leg.from.id, ...links.map((link) => link.to)];
  const isPath =
    leg.ends.some(({ id }) => id === nodes.at(-1)) &&
    links.every((link, at) => link.from === nodes[at]) &&
    new Set(nodes).size === nodes.length;
  const waypoints = constraints.via.map(({ id }) => id);
  if (!isPath || nodes.filter((id) => waypoints.includes(id)).join() !== waypoints.join()) return undefined;
  return constraints.request.ecmp ? follow(forcingSegments(constraints, links)) : describeRoute(constraints, links);
}

/** The links as a path, whether or not they meet the request. They must be in the snapshot, and follow each other. */
export function describeLinks(snapshot: Snapshot, request: PathRequest, links: Link[], bookings?: Bookings): Path {
  return describeRoute(resolveRequest(snapshot, { ...request, bidirectional: undefined }, bookings), links)[0]!;
}

/** The same for a head end's own lists. Undefined where none of them can be followed. */
export function describeOwnLists(snapshot: Snapshot, request: PathRequest, given: WeightedList[]): Path[] | undefined {
  const constraints = resolveRequest(snapshot, {
    ...request,
    algorithm: undefined,
    via: undefined,
    exclude: undefined,
  });
  const from = constraints.legs[0]!.from.id;
  const lists = carryingLists(snapshot, from, request.to, given);
  const followed = followLists(snapshot, from, request.to, lists);
  const waiting = given.filter((list) => !lists.includes(list));
  return followed && [describeLists(constraints, lists, followed), ...describeBackups(constraints, waiting)];
}
