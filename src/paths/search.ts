// The steps from a resolved request to lists of links. They yield each problem, so that the caller decides where it runs.
import type { Solution } from '../../algorithms/paths/problem.js';
import { shortestPath } from '../../algorithms/paths/shortest-path.js';
import { Spread } from '../../algorithms/segments/spread.js';
import type { Link } from '../ted/model.js';
import type { Path } from './answer.js';
import type { Constraints } from './constraints.js';
import { describeRoute, describeSpread } from './describe.js';
import { buildProblem, buildSearch, type ProblemOptions } from './problem.js';
import { fitsDepth } from './segments/depth.js';
import { buildListProblem } from './segments/problem.js';
import { sidWishOf } from './segments/sids.js';
import { catalogOf } from './segments/table.js';
import { viewOf } from './view.js';
import type { Outcome, Work } from './work.js';

/** How many of the best SRv6 lists are looked through, for those whose compressed form the routers can take. */
const SRV6_CANDIDATES = 32;

/** A problem reads the view, so it must be solved or detached before any other request is looked at. */
export type Steps<T> = Generator<Work, T, Outcome>;

export interface Routes extends Omit<Solution, 'paths'> {
  /** With `ecmp`, each has the links of all its branches, and is described in `spreads`. */
  routes: Link[][];
  spreads?: Path[];
  isLastResort: boolean;
}

/** By route: its path, and its way back if it has one. */
export function pathsOf(constraints: Constraints, { routes, spreads }: Routes): Path[][] {
  return spreads?.map((path) => [path]) ?? routes.map((links) => describeRoute(constraints, links));
}

export function isRefuted({ routes, proved }: Routes): boolean {
  return routes.length === 0 && proved;
}

export function* findRoutes(constraints: Constraints): Steps<Routes> {
  const { request } = constraints;
  let found = yield* findPreferred(constraints);
  if (!request.allowWeaker || !isRefuted(found)) return found;
  const byLink = { ...constraints, request: { ...request, disjoint: 'link' as const } };
  if (request.disjoint !== 'link') found = yield* findPreferred(byLink);
  if (isRefuted(found)) found = yield* findPreferred(byLink, { sharable: unavoidable(byLink) });
  return isRefuted(found) ? yield* findLeastShared(byLink) : found;
}

/**
 * Bounds, waypoints and segment depth can force a pair to share more than the graph does. The best path for each leg
 * makes a pair of sorts, and whatever those two share is then given up, one by one, while a pair remains.
 */
function* findLeastShared(constraints: Constraints): Steps<Routes> {
  const { snapshot, legs } = constraints;
  const request = { ...constraints.request, disjoint: undefined };
  const best: Link[][] = [];
  for (const leg of legs) {
    const alone = yield* findPreferred({ ...constraints, request, legs: [leg] });
    if (!alone.routes[0]) return alone;
    best.push(alone.routes[0]);
  }
  const partsOf = ({ id, reverse = id, from }: Link): string[][] =>
    snapshot.nodes.get(from)!.kind === 'network' ? [[id, reverse], [from]] : [[id, reverse]];
  const ofSecond = new Set(best.at(-1)!.flatMap(partsOf).flat());
  const common = best[0]!.flatMap(partsOf).filter(([id]) => ofSecond.has(id!));
  let shared = common;
  let found = yield* findPreferred(constraints, { sharable: new Set(shared.flat()) });
  for (const part of common) {
    const fewer = shared.filter((other) => other !== part);
    const without = yield* findPreferred(constraints, { sharable: new Set(fewer.flat()) });
    if (without.routes.length > 0) [found, shared] = [without, fewer];
    else if (!without.proved) return { ...found, proved: false };
  }
  return found;
}

/** Routers and links that ask to be spared are used only when nothing else will do. */
function* findPreferred(constraints: Constraints, options?: ProblemOptions): Steps<Routes> {
  const found = yield* attempt(constraints, options);
  if (!isRefuted(found) || viewOf(constraints.snapshot).specialCount === 0) return found;
  return yield* attempt({ ...constraints, isLastResort: true }, options);
}

/**
 * An SRv6 list's depth is that of its compressed form, which the searches only bound. Where the best list proves too
 * deep, the next best are looked through; and in case none of those fits, a shorter list is found first.
 */
function* attempt(constraints: Constraints, options?: ProblemOptions): Steps<Routes> {
  const { request } = constraints;
  const best = yield* searchOnce(constraints, options);
  if (request.setup !== 'srv6') return best;
  const fitting = (found: Routes): Routes => {
    const fits = pathsOf(constraints, found).map((paths) => paths.every((path) => fitsDepth(constraints, path)));
    const isKept = (_: unknown, at: number): boolean => (request.disjoint ? !fits.includes(false) : fits[at]!);
    const keep = <T>(all: T[]): T[] => all.filter(isKept).slice(0, request.disjoint ? 2 : (request.count ?? 1));
    return { ...found, routes: keep(found.routes), spreads: found.spreads && keep(found.spreads) };
  };
  if (fitting(best).routes.length === best.routes.length) return best;

  let shorter = best;
  while (shorter.routes.length > 0 && fitting(shorter).routes.length === 0) {
    const lengths = pathsOf(constraints, shorter).flatMap((paths) => paths.map(({ segments }) => segments!.length));
    shorter = yield* searchOnce({ ...constraints, depthCap: Math.max(...lengths) - 1 }, options);
  }
  const unproved = { ...fitting(shorter), proved: false, lowerBound: undefined };
  if (request.disjoint) return unproved;
  const count = (request.count ?? 1) + SRV6_CANDIDATES;
  const many = yield* searchOnce({ ...constraints, request: { ...request, count } }, options);
  const chosen = fitting(many);
  const isComplete = chosen.routes.length === (request.count ?? 1) || many.routes.length < count;
  if (many.proved && isComplete) return chosen;
  return chosen.routes.length > unproved.routes.length ? { ...chosen, proved: false } : unproved;
}

function* searchOnce(constraints: Constraints, options?: ProblemOptions): Steps<Routes> {
  const { snapshot, request, isLastResort } = constraints;
  const view = viewOf(snapshot);
  const catalog = request.ecmp ? catalogOf(view, sidWishOf(request)) : undefined;
  const { paths, lists, proved, lowerBound } = yield catalog
    ? buildListProblem(view, constraints, catalog, options?.sharable)
    : buildProblem(view, constraints, options);
  // The view may have moved on meanwhile; its numbering never changes.
  const linkOf = (arc: number): Link =>
    (view.snapshot === snapshot ? view.links[arc] : snapshot.links.at(view.numbering.links[arc]!.slot))!;
  const routes = paths.map((arcs) => arcs.map(linkOf));
  const spreads = lists?.map((steps, at) => {
    const spread = Spread.of(catalog!.table, view.numbering.graph.tail[paths[at]![0]!]!, steps)!;
    return describeSpread(constraints, catalog!, steps, linkOf, spread);
  });
  return { routes, spreads, proved, lowerBound, isLastResort };
}

/** The links and LANs that both paths must cross, whichever way they take. */
function unavoidable(constraints: Constraints): Set<string> {
  const view = viewOf(constraints.snapshot);
  const [first, second] = constraints.legs.map((leg) => {
    if (leg.ends.length > 1) return [];
    const search = buildSearch(view, { ...constraints, isLastResort: true }, leg);
    const needs = (isPart: (link: Link) => boolean): boolean =>
      !shortestPath({ ...search, admits: (arc) => !isPart(view.links[arc]!) && (search.admits?.(arc) ?? true) });
    return (shortestPath(search) ?? []).flatMap((arc) => {
      const { id, reverse, from } = view.links[arc]!;
      const lan = view.leavesLan(arc) && needs((link) => link.from === from) ? [from] : [];
      return needs((link) => link.id === id) ? [...lan, id, reverse ?? id] : lan;
    });
  });
  return new Set(second ? first!.filter((id) => second.includes(id)) : first);
}
