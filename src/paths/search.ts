// The steps from a resolved request to lists of links. They yield each problem, so that the caller decides where it runs.
import type { Problem, Solution } from '../../algorithms/paths/problem.js';
import { shortestPath } from '../../algorithms/paths/shortest-path.js';
import type { Link } from '../ted/model.js';
import type { Constraints } from './constraints.js';
import { buildProblem, buildSearch, type ProblemOptions } from './problem.js';
import { viewOf } from './view.js';

/** A problem reads the view, so it must be solved or detached before any other request is looked at. */
export type Steps<T> = Generator<Problem, T, Solution>;

export interface Routes extends Omit<Solution, 'paths'> {
  routes: Link[][];
  isLastResort: boolean;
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

function* attempt(constraints: Constraints, options?: ProblemOptions): Steps<Routes> {
  const { snapshot, isLastResort } = constraints;
  const view = viewOf(snapshot);
  const { paths, proved, lowerBound } = yield buildProblem(view, constraints, options);
  // The view may have moved on meanwhile; its numbering never changes.
  const linkOf = (arc: number): Link =>
    (view.snapshot === snapshot ? view.links[arc] : snapshot.links.at(view.numbering.links[arc]!.slot))!;
  const routes = paths.map((arcs) => arcs.map(linkOf));
  return { routes, proved, lowerBound, isLastResort };
}

/** The links and LANs that both paths must cross, whichever way they take. */
function unavoidable(constraints: Constraints): Set<string> {
  const view = viewOf(constraints.snapshot);
  const [first, second] = constraints.legs.map((leg) => {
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
