// One more segment at the front of a list: what the worst branch spends from each router that could begin it.
import type { Hop } from '../forwarding.js';
import { type Bounds, leastWithin } from './bounds.js';
import { type ListSearch, withSlack } from './problem.js';
import type { Routes } from './routes.js';

/**
 * A row describes the rest of the way from one router: the waypoints that must come before it; the signature of its
 * shares; 1 if an arc cannot take all the traffic and its share is yet to be checked; the most that those arcs could
 * carry if no branches met again; and the most that any branch spends of the cost, of each limit, and of the one visit
 * to each watched node.
 */
export const [STAGE, SIGNATURE, NARROW, ROOM, COST] = [0, 1, 2, 3, 4];

/** Scatters arc numbers over 0 to 1, so that sums over different arcs differ. */
function scatter(arc: number): number {
  const mixed = Math.imul(arc ^ 0x5bd1e995, 0x9e3779b1);
  return Math.sqrt((Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0) / 2 ** 32);
}

export class Sweep {
  readonly width: number;
  /** By node, for the roots and the routers that were reached. */
  readonly rows: Float64Array;
  /** The roots, then the routers all of whose branches lead to roots and meet the search. */
  reached: number[] = [];
  /** The least bound on a whole list that was left out for being above the horizon. */
  leastCut = Infinity;
  /** By node: the number of the sweep that reached it, or minus that of the one that ruled it out. */
  private readonly marks: Int32Array;
  private number = 0;

  constructor(
    private readonly search: ListSearch,
    private readonly bounds: Bounds,
    private readonly watched: readonly number[],
  ) {
    this.width = COST + 1 + search.limits.length + watched.length;
    this.rows = new Float64Array(search.graph.nodeCount * this.width);
    this.marks = new Int32Array(search.graph.nodeCount);
  }

  begin(roots: readonly number[], rows: readonly number[]): void {
    const { width } = this;
    this.number++;
    this.leastCut = Infinity;
    this.reached = [...roots];
    roots.forEach((root, at) => {
      this.marks[root] = this.number;
      for (let field = 0; field < width; field++) this.rows[root * width + field] = rows[at * width + field]!;
    });
  }

  /**
   * Follows the routes backwards from the roots, no further than a router whose row `isNeedless`. Next hops are dear,
   * and are asked for only once a hop of the router would be of use.
   */
  along(routes: Routes, horizon: number, isNeedless?: (router: number) => boolean): void {
    const { marks, number, reached } = this;
    const isReached = ({ node }: Hop): boolean => marks[node] === number;
    const visit = (router: number, arc: number, lanArc: number | undefined, node: number): void => {
      if (marks[router] === number || marks[router] === -number || routes.rulesOut(arc, node)) return;
      const bound = this.boundOver(router, arc, lanArc, node);
      if (bound > horizon && bound >= this.leastCut) return;
      if (bound === Infinity || (isNeedless && (!this.fill(router, [{ arc, lanArc, node }]) || isNeedless(router))))
        return;
      if (bound > horizon) return void (this.leastCut = bound);
      if (!routes.mayTake(arc, node)) return;
      const hops = routes.nextHops(router);
      if (hops.length === 0 || !hops.every(isReached)) return;
      const isOfUse = this.fill(router, hops) && !isNeedless?.(router);
      marks[router] = isOfUse ? number : -number;
      if (isOfUse) reached.push(router);
    };
    for (const node of reached) this.forHopsInto(node, visit);
  }

  /** Calls `use` for each adjacency segment that leads to the root, with its router's row filled in. */
  adjacencies(use: (router: number, hop: Hop) => void): void {
    const { sids, graph } = this.search;
    this.forHopsInto(this.reached[0]!, (router, arc, lanArc, node) => {
      if (lanArc === undefined ? !sids.hasAdjacencySid[arc] : !sids.lanCrossings.has(arc * graph.arcCount + lanArc))
        return;
      const hop = { arc, lanArc, node };
      if (router !== node && this.fill(router, [hop])) use(router, hop);
    });
  }

  private forHopsInto(
    node: number,
    visit: (router: number, arc: number, lanArc: number | undefined, node: number) => void,
  ): void {
    const { firstIn, inArc, tail } = this.search.graph;
    const { isLan } = this.search.sids.plane;
    for (let at = firstIn[node]!; at < firstIn[node + 1]!; at++) {
      const arc = inArc[at]!;
      const near = tail[arc]!;
      if (!isLan[near]) visit(near, arc, undefined, node);
      else
        for (let into = firstIn[near]!; into < firstIn[near + 1]!; into++)
          visit(tail[inArc[into]!]!, inArc[into]!, arc, node);
    }
  }

  /** No list with a branch over this hop costs less. Infinity where none can meet the search. */
  private boundOver(router: number, arc: number, lanArc: number | undefined, node: number): number {
    const { rows, bounds } = this;
    const { limits, admits } = this.search;
    const row = node * this.width;
    const stage = this.stageBefore(rows[row + STAGE]!, arc, lanArc);
    if (stage < 0) return Infinity;
    const hopCost = bounds.cost[arc]! + (lanArc === undefined ? 0 : bounds.cost[lanArc]!);
    const cost = rows[row + COST]! + hopCost;
    let rest = bounds.least[0]![stage]![router]!;
    if (!(cost + rest < Infinity)) return Infinity;
    if (admits && !(admits(arc) && (lanArc === undefined || admits(lanArc)))) return Infinity;
    for (let index = 0; index < limits.length; index++) {
      const { weight, max } = limits[index]!;
      const spent = rows[row + COST + 1 + index]! + weight[arc]!;
      if (spent + bounds.least[1 + index]![stage]![router]! > withSlack(max)) return Infinity;
      rest = Math.max(rest, leastWithin(bounds.tradeoffs[index], router, max - spent));
    }
    return cost + rest;
  }

  /** -1 where the hop passes a waypoint out of turn. */
  private stageBefore(stage: number, arc: number, lanArc: number | undefined): number {
    const { via, graph } = this.search;
    if (via.length === 0) return 0;
    for (const each of lanArc === undefined ? [arc] : [lanArc, arc]) {
      const waypoint = via.indexOf(graph.tail[each]!);
      if (waypoint >= 0 && waypoint !== --stage) return -1;
    }
    return stage;
  }

  /** Works out a router's row from those of its next hops. False if a branch breaks a rule. */
  private fill(router: number, hops: readonly Hop[]): boolean {
    const { rows, width, watched } = this;
    const { graph, limits, free, need } = this.search;
    const { cost } = this.bounds;
    const row = router * width;
    for (let field = 0; field < width; field++) rows[row + field] = 0;
    rows[row + ROOM] = Infinity;
    for (const hop of hops) {
      const { arc, lanArc, node } = hop;
      const next = node * width;
      const stage = this.stageBefore(rows[next + STAGE]!, arc, lanArc);
      // Branches that meet here share the way before, so they must have the same waypoints left for it.
      if (this.boundOver(router, arc, lanArc, node) === Infinity || (hop !== hops[0] && stage !== rows[row + STAGE]))
        return false;
      rows[row + STAGE] = stage;
      const mark = scatter(arc) + (lanArc === undefined ? 0 : scatter(lanArc));
      rows[row + SIGNATURE]! += (mark + rows[next + SIGNATURE]!) / hops.length;
      if (rows[next + NARROW] === 1 || free[arc]! < need) rows[row + NARROW] = 1;
      rows[row + ROOM] = Math.min(rows[row + ROOM]!, hops.length * Math.min(free[arc]!, rows[next + ROOM]!));
      // An arc out of a LAN weighs nothing.
      let field = COST;
      this.raise(row + field, rows[next + field++]! + cost[arc]!);
      for (const { weight } of limits) this.raise(row + field, rows[next + field++]! + weight[arc]!);
      for (const other of watched) {
        const isVisited = other === router || (lanArc !== undefined && other === graph.head[arc]);
        if (isVisited && rows[next + field] === 1) return false;
        this.raise(row + field, rows[next + field++]! + +isVisited);
      }
    }
    return true;
  }

  private raise(cell: number, value: number): void {
    if (value > this.rows[cell]!) this.rows[cell] = value;
  }
}
