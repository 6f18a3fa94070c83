// A* over the suffixes of lists, from the destination backwards, since routers forward by destination.
import { Heap } from '../heap.js';
import type { OutOfTime } from '../paths/problem.js';
import { type Bounds, leastWithin } from './bounds.js';
import { isSameSignature, type ListSearch, type ListSolution, ownersOf, type Step, withSlack } from './problem.js';
import { routesTo } from './routes.js';
import { Spread } from './spread.js';
import { Frontier, stepsOf, type Suffix } from './suffixes.js';
import { COST, NARROW, ROOM, SIGNATURE, STAGE, Sweep } from './sweep.js';

/** Bounds the memory of one search, at about 200 MB. */
const MAX_SUFFIXES = 1 << 19;

/** A suffix is extended only as far as lists that cost a little more than its own bound, and again if that proves too near. */
const HORIZON = { ofExcess: 1.5, ofLeast: 0.04 };

/** Among lists of the same cost and length: a prefix SID outlives a flap, and a node SID says more than an anycast one. */
const BLEMISH = { destination: -1, node: 0, anycast: 1, adjacency: 2 };

export interface Round {
  search: ListSearch;
  bounds: Bounds;
  /** Nodes that a branch may visit once only. At any other it may have a loop. */
  watched: readonly number[];
  count: number;
  depth: number;
  /** No list that costs more is wanted. */
  ceiling: number;
  /**
   * In one scope, the routes to a router on the way are among those of the whole segment. So where a suffix from that
   * router is as good, all who come through it do as well to end their segment there, and the sweep can stop.
   */
  stopsAtShortcuts: boolean;
  outOfTime: OutOfTime;
}

export function cheapestLists(round: Round): ListSolution {
  return new SuffixSearch(round).run();
}

class SuffixSearch {
  private readonly sweep: Sweep;
  private readonly frontier: Frontier;
  private readonly suffixes: Suffix[] = [];
  private readonly open = new Heap();
  /** By node: the anycast SIDs that it owns. */
  private readonly anycastAt = new Map<number, number[]>();
  /** The best whole lists so far, in order. */
  private found: Suffix[] = [];
  private ceiling: number;
  /** The bound of the suffix that is being extended. Nothing that is still open costs less. */
  private floor = 0;
  /** The suffix that one more segment seems to complete at least cost, to have an answer if time runs out. */
  private promising = { suffix: undefined as Suffix | undefined, cost: Infinity };

  constructor(private readonly round: Round) {
    const { search, bounds, watched, count, ceiling } = round;
    this.sweep = new Sweep(search, bounds, watched);
    this.frontier = new Frontier(this.sweep.width, count, search.sids.index.length);
    this.ceiling = withSlack(ceiling);
    search.sids.anycast.forEach((owners, at) => {
      for (const owner of owners)
        this.anycastAt.set(owner, [...(this.anycastAt.get(owner) ?? []), search.graph.nodeCount + at]);
    });
  }

  run(): ListSolution {
    const { open, suffixes } = this;
    const { outOfTime, count } = this.round;
    this.begin();
    const least = open.minKey;
    while (open.size > 0 && open.minKey <= this.ceiling) {
      this.floor = open.minKey;
      if (suffixes.length > MAX_SUFFIXES || outOfTime()) {
        if (this.promising.suffix)
          this.extend(this.promising.suffix, Math.min(this.promising.cost, this.ceiling), false);
        return { ...this.solution(), proved: false, lowerBound: this.floor };
      }
      const at = open.pop();
      const [suffix, last] = [suffixes[at]!, this.found[count - 1]];
      if (
        suffix.isBeaten ||
        (last && withSlack(this.floor) >= last.rows[COST]! && suffix.lengthAfterNodeSid > last.length)
      )
        continue;
      const horizon = least * (1 + HORIZON.ofLeast) + (this.floor - least) * HORIZON.ofExcess;
      const leastCut = this.extend(suffix, Math.min(withSlack(Math.max(horizon, this.floor)), this.ceiling));
      if (leastCut < Infinity) open.push(leastCut, at);
    }
    return this.solution();
  }

  private solution(): ListSolution {
    const lists = this.found.map((list) => ({
      steps: stepsOf(list),
      length: list.length,
      cost: list.rows[COST]!,
      signature: list.rows[SIGNATURE]!,
    }));
    return { lists, proved: true };
  }

  private begin(): void {
    const { search, watched } = this.round;
    const { to, via, limits } = search;
    const rowOf = (node: number): number[] => [
      ...[via.length, 0, 0, Infinity, 0],
      ...limits.map(() => 0),
      ...watched.map((other) => +(other === node)),
    ];
    const empty = { length: 0, lengthAfterNodeSid: 1, blemishes: 0, isBeaten: false, isExtended: false };
    for (const node of to) this.offer({ nodes: [node], rows: rowOf(node), ...empty });
    for (const [entry, nodes] of this.anycastGroups(to, false))
      this.offer({ nodes, entry, rows: nodes.flatMap(rowOf), ...empty });
  }

  /** Puts every segment that can go there before the suffix. Returns the least bound that the horizon cut off. */
  private extend(suffix: Suffix, horizon: number, stopsAtShortcuts = this.round.stopsAtShortcuts): number {
    const { sweep } = this;
    const { search, depth } = this.round;
    const { nodes, rows, entry } = suffix;
    if (entry === undefined && suffix.length < depth && !suffix.isExtended) {
      sweep.begin(nodes, rows);
      sweep.adjacencies((router, hop) => this.prepend([router], hop, suffix));
    }
    suffix.isExtended = true;
    const shortcut = { length: Infinity, lengthAfterNodeSid: suffix.lengthAfterNodeSid, blemishes: suffix.blemishes };
    const hasShortcut = (router: number): boolean =>
      search.sids.index[router]! >= 0 && this.frontier.covers(router, sweep.rows, shortcut);
    let leastCut = Infinity;
    for (const sid of entry === undefined ? [nodes[0]!, ...(this.anycastAt.get(nodes[0]!) ?? [])] : [entry]) {
      if (search.sids.index[sid]! < 0) continue;
      sweep.begin(nodes, rows);
      const mayStop = stopsAtShortcuts && sid < search.graph.nodeCount;
      sweep.along(routesTo(search.sids, sid), horizon, mayStop ? hasShortcut : undefined);
      leastCut = Math.min(leastCut, sweep.leastCut);
      const routers = sweep.reached.slice(nodes.length);
      for (const router of routers) this.prepend([router], sid, suffix);
      for (const [next, owners] of this.anycastGroups(routers, true)) this.prepend(owners, sid, suffix, next);
    }
    return leastCut;
  }

  /** Those of the routers that own the same anycast SID, and that read a label which follows it alike (RFC 8402 section 3.3.1). */
  private anycastGroups(routers: number[], isFollowed: boolean): [sid: number, owners: number[]][] {
    if (this.anycastAt.size === 0) return [];
    const { sids } = this.round.search;
    const members = new Set(routers.filter((router) => this.anycastAt.has(router)));
    const kindOf = (owner: number): number => (isFollowed ? sids.srgbKind[owner]! : 0);
    return [...new Set([...members].flatMap((member) => this.anycastAt.get(member)!))].flatMap((sid) => {
      const owners = ownersOf(sids, sid).filter((owner) => members.has(owner));
      return [...new Set(owners.map(kindOf))]
        .map((kind): [number, number[]] => [sid, owners.filter((owner) => kindOf(owner) === kind)])
        .filter(([, group]) => group.length > 1);
    });
  }

  private prepend(nodes: number[], step: Step, rest: Suffix, entry?: number): void {
    const { width, rows: all } = this.sweep;
    const { search, depth, count } = this.round;
    const length = step === rest.nodes[0] ? rest.lengthAfterNodeSid : rest.length + 1;
    const lengthAfterNodeSid = length + +!(typeof step === 'object' && search.sids.routesAdjacencies);
    if ((entry === undefined && nodes[0] === search.from ? length : lengthAfterNodeSid) > depth) return;
    if (entry === undefined && withSlack(all[nodes[0]! * width + ROOM]!) < search.need) return;
    const blemishes = rest.blemishes + BLEMISH[this.kindOf(step, rest)];
    // Most are beaten, and need not be made.
    if (
      count === 1 &&
      entry === undefined &&
      this.frontier.covers(nodes[0]!, all, { length, lengthAfterNodeSid, blemishes })
    )
      return;
    const rows: number[] = [];
    for (const node of nodes) for (let field = 0; field < width; field++) rows.push(all[node * width + field]!);
    this.offer({
      nodes,
      entry,
      rows,
      step,
      rest,
      length,
      lengthAfterNodeSid,
      blemishes,
      isBeaten: false,
      isExtended: false,
    });
  }

  private kindOf(step: Step, rest: Suffix): keyof typeof BLEMISH {
    const { toSid, graph } = this.round.search;
    if (typeof step !== 'number') return 'adjacency';
    return step < graph.nodeCount ? 'node' : step === toSid && rest.length === 0 ? 'destination' : 'anycast';
  }

  private offer(suffix: Suffix): void {
    const { frontier, promising } = this;
    const { search, bounds } = this.round;
    const { nodes, rows, entry } = suffix;
    const isWhole = entry === undefined && nodes[0] === search.from;
    const bound = isWhole ? rows[COST]! : this.boundOf(suffix);
    if (!(bound <= this.ceiling && bound < Infinity)) return;
    // Shares are known once all the traffic is at one router.
    const isNarrow = entry === undefined && rows[NARROW] === 1;
    if (entry === undefined) [rows[NARROW], rows[ROOM]] = [0, Infinity];
    if (isWhole) return void (this.fitsDepth(suffix) && (!isNarrow || this.fitsShares(suffix)) && this.accept(suffix));
    if (frontier.isBeaten(suffix) || (isNarrow && !this.fitsShares(suffix))) return;
    frontier.add(suffix);
    this.open.push(Math.max(bound, this.floor), this.suffixes.push(suffix) - 1);

    const cost = withSlack(rows[COST]! + (bounds.inOneSegment?.[0]![nodes[0]!] ?? Infinity));
    if (cost < promising.cost && rows[STAGE] === 0 && this.fitsLimitsInOneSegment(suffix))
      this.promising = { suffix, cost };
  }

  /** No whole list that ends with the suffix costs less. */
  private boundOf(suffix: Suffix): number {
    const { search, bounds, depth } = this.round;
    const { nodes, rows, entry, length } = suffix;
    let bound = Infinity;
    for (let at = 0, row = 0; at < nodes.length; at++, row += this.sweep.width) {
      let rest = bounds.least[0]![rows[row + STAGE]!]![nodes[at]!]!;
      for (let index = 0; index < search.limits.length; index++) {
        const left = search.limits[index]!.max - rows[row + COST + 1 + index]!;
        rest = Math.max(rest, leastWithin(bounds.tradeoffs[index], nodes[at]!, left));
      }
      bound = Math.min(bound, rows[row + COST]! + rest);
    }
    const hasOneStepLeft = length + +!search.sids.routesAdjacencies === depth;
    if (!hasOneStepLeft || entry !== undefined || !bounds.inOneSegment) return bound;
    if (!this.fitsLimitsInOneSegment(suffix)) return Infinity;
    return Math.max(bound, rows[COST]! + bounds.inOneSegment[0]![nodes[0]!]!);
  }

  private fitsLimitsInOneSegment({ nodes, rows }: Suffix): boolean {
    const { search, bounds } = this.round;
    return search.limits.every(
      ({ max }, index) => rows[COST + 1 + index]! + bounds.inOneSegment![1 + index]![nodes[0]!]! <= withSlack(max),
    );
  }

  private fitsDepth({ step, length, rows }: Suffix): boolean {
    const { search } = this.round;
    const hops = typeof step === 'number' ? routesTo(search.sids, step).nextHops(search.from) : [step!];
    return rows[STAGE] === 0 && hops.every(({ arc }) => length <= search.depths.get(arc)!);
  }

  /** Follows the traffic until it is all at one router again. Without a loop, no other segment adds to these arcs. */
  private fitsShares(suffix: Suffix): boolean {
    const { search } = this.round;
    const steps = [suffix.step!];
    for (let part = suffix.rest!; part.entry !== undefined && part.rest; part = part.rest) steps.push(part.step!);
    return withSlack(Spread.of(search.sids, suffix.nodes[0]!, steps)!.width((arc) => search.free[arc]!)) >= search.need;
  }

  private accept(list: Suffix): void {
    const { count } = this.round;
    const ranked = [...this.found, list].sort(byMerit);
    const isRepeat = (each: Suffix, at: number): boolean =>
      ranked.slice(0, at).some((better) => isSameSignature(better.rows[SIGNATURE]!, each.rows[SIGNATURE]!));
    this.found = ranked.filter((each, at) => !isRepeat(each, at)).slice(0, count);
    if (this.found.length === count) this.ceiling = withSlack(this.found.at(-1)!.rows[COST]!);
  }
}

function byMerit(a: Suffix, b: Suffix): number {
  const [ours, theirs] = [a.rows[COST]!, b.rows[COST]!];
  return +(ours > withSlack(theirs)) - +(theirs > withSlack(ours)) || a.length - b.length || a.blemishes - b.blemishes;
}
