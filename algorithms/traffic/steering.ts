// One choice of policies, and the moves that improve it.
import type { Random } from '../random.js';
import type { Flow } from './bound.js';
import { Detours, type SegmentList, type SegmentNetwork } from './detours.js';
import { addShares, peakOf, type Shares } from './hops.js';

export interface Steerable extends Flow {
  /** The most segments that its head end can push. */
  depth: number;
  /** Where it goes with no policy. */
  unsteered: Shares;
  /** Set where `unsteered` breaks its constraints: a list that keeps them. */
  required?: SegmentList;
  /** Set where it has constraints: whether every branch of a list keeps them. */
  allows?: (shares: Shares) => boolean;
}

export interface PolicyProblem {
  network: SegmentNetwork;
  flows: Steerable[];
  /** The load that no policy of this plan moves. */
  fixed: Float64Array;
  capacity: Float64Array;
  maxPolicies: number;
}

/** By flow; absent for one that stays on the IGP's routes. */
export type Policies = (SegmentList | undefined)[];

/** What each segment, and each link on the way, costs beside the 1 of a policy. They keep detours short. */
const SEGMENT_COST = 0.04;
const LINK_COST = 0.002;
/** How many lists of each length are tried for a flow. More for one with constraints, which refuse many. */
const [TRIED, TRIED_WITH_CONSTRAINTS] = [2, 24];
/** Prices are renewed after this many moves for each link. That is cheapest before a new source. */
const [STALE, STALE_BETWEEN_SOURCES] = [0.04, 0.01];
const WORTH_A_MOVE = 0.01;
const MAX_EXPONENT = 200;

/**
 * Lowers the number of policies plus, for each link, weight / sharpness * exp(sharpness * (utilisation / aim - 1)).
 * So a link's weight is the number of policies that relieving it is worth, at the margin, when it stands at the aim.
 */
export class Steering {
  readonly policies: Policies;
  readonly load: Float64Array;
  count = 0;
  private readonly shares: Shares[];
  private readonly detours: Detours;
  /** The flows of each source, largest first. */
  private readonly groups: number[][];
  private readonly terms: Float64Array;
  /** The growth of each link's exponent for one bit/s. */
  private rates: Float64Array;
  private readonly change: Float64Array;
  private ownWork = 0;

  constructor(
    private readonly problem: PolicyProblem,
    private readonly random: Random,
  ) {
    const { flows, fixed, network } = problem;
    this.detours = new Detours(network);
    this.policies = flows.map(() => undefined);
    this.shares = flows.map(({ unsteered }) => unsteered);
    this.load = fixed.slice();
    [this.terms, this.rates, this.change] = [fixed.map(() => 0), fixed.map(() => 0), fixed.map(() => 0)];
    for (const { unsteered, bandwidth } of flows) addShares(this.load, unsteered, bandwidth);
    this.restore(flows.map(({ required }) => required));
    const bySource = Array.from({ length: network.graph.nodeCount }, (): number[] => []);
    const largestFirst = [...flows.keys()].sort((a, b) => flows[b]!.bandwidth - flows[a]!.bandwidth);
    for (const index of largestFirst) bySource[flows[index]!.source]!.push(index);
    this.groups = bySource.filter((group) => group.length > 0);
  }

  /** A measure of effort that, unlike time, repeats exactly. */
  get work(): number {
    return this.ownWork + this.detours.work;
  }

  peak(): number {
    return peakOf(this.load, this.problem.capacity);
  }

  restore(policies: Policies): void {
    policies.forEach((list, index) => list !== this.policies[index] && this.assign(index, list));
  }

  /** Offers each flow its best move. `onMove` may note the state after one. */
  pass(weights: Float64Array, aim: number, sharpness: number, onMove: () => void, mustStop: () => boolean): void {
    const { groups, detours, terms, load, random } = this;
    this.rates = this.problem.capacity.map((bits) => (bits > 0 ? sharpness / aim / bits : 0));
    const termOf = (arc: number): number =>
      (weights[arc]! / sharpness) * Math.exp(Math.min(MAX_EXPONENT, load[arc]! * this.rates[arc]! - sharpness));
    for (let arc = 0; arc < terms.length; arc++) terms[arc] = termOf(arc);
    detours.sampleStops(groups.length, random);

    let [prices, moves]: [Float64Array, number] = [terms, Infinity];
    for (let left = groups.length; left > 0 && !mustStop(); left--) {
      const [group] = groups.splice(random(left), 1);
      groups.push(group!);
      for (const index of group!) {
        if (moves > (index === group![0] ? STALE_BETWEEN_SOURCES : STALE) * terms.length) {
          const floor = LINK_COST / (this.problem.flows[group![0]!]!.bandwidth || 1);
          detours.setPrices((prices = terms.map((term, arc) => term * this.rates[arc]! + floor)));
          moves = 0;
        }
        const before = this.shares[index]!;
        if (!this.improve(index, prices)) continue;
        for (const { arcs } of [before, this.shares[index]!]) for (const arc of arcs) terms[arc] = termOf(arc);
        moves++;
        onMove();
      }
    }
  }

  /** Drops each policy without which no link passes the limit, smallest first. */
  prune(limit: number): void {
    const { flows, capacity } = this.problem;
    const steered = [...flows.keys()].filter((index) => this.policies[index] && !flows[index]!.required);
    for (const index of steered.sort((a, b) => flows[a]!.bandwidth - flows[b]!.bandwidth)) {
      const list = this.policies[index];
      this.assign(index, undefined);
      const isOver = (arc: number): boolean => capacity[arc]! > 0 && this.load[arc]! / capacity[arc]! > limit;
      if (flows[index]!.unsteered.arcs.some(isOver)) this.assign(index, list);
    }
  }

  private assign(index: number, list: SegmentList | undefined): void {
    const { source, bandwidth, unsteered } = this.problem.flows[index]!;
    addShares(this.load, this.shares[index]!, -bandwidth);
    addShares(this.load, (this.shares[index] = list ? this.detours.sharesOf(source, list) : unsteered), bandwidth);
    this.count += +!!list - +!!this.policies[index];
    this.policies[index] = list;
  }

  /** The terms are convex, so a move gains no more than the prices say. Only lists that could gain are worked out. */
  private improve(index: number, prices: Float64Array): boolean {
    const { source, target, bandwidth, depth, unsteered, required, allows } = this.problem.flows[index]!;
    const [current, shares] = [this.policies[index], this.shares[index]!];
    if (!current && this.count >= this.problem.maxPolicies) return false;
    const costOf = (length = 0): number => (length > 0 ? 1 + SEGMENT_COST * length : 0);
    let paid = costOf(current?.length);
    for (let at = 0; at < shares.arcs.length; at++) paid += bandwidth * shares.parts[at]! * prices[shares.arcs[at]!]!;
    this.ownWork += shares.arcs.length;
    if (paid <= 1) return false;

    let best = { rise: costOf(current?.length) - WORTH_A_MOVE, list: current };
    if (current && !required) {
      const rise = this.riseOf(shares, unsteered, bandwidth);
      if (rise < best.rise) best = { rise, list: undefined };
    }
    const ceilingOf = (length: number): number => (paid - costOf(length) - WORTH_A_MOVE) / bandwidth;
    for (const list of this.detours.cheapest(
      source,
      target,
      depth,
      allows ? TRIED_WITH_CONSTRAINTS : TRIED,
      ceilingOf,
    )) {
      const offered = this.detours.sharesOf(source, list);
      const rise = costOf(list.length) + this.riseOf(shares, offered, bandwidth);
      if (rise < best.rise && this.detours.isLoopFree(source, list) && allows?.(offered) !== false)
        best = { rise, list };
    }
    if (best.list === current) return false;
    this.assign(index, best.list);
    return true;
  }

  private riseOf(before: Shares, after: Shares, bandwidth: number): number {
    const { change, terms, rates } = this;
    addShares(change, before, -1);
    addShares(change, after, 1);
    let rise = 0;
    for (const { arcs } of [before, after]) {
      for (const arc of arcs) {
        if (change[arc] === 0) continue;
        const growth = Math.min(MAX_EXPONENT, change[arc]! * bandwidth * rates[arc]!);
        rise += terms[arc]! * Math.expm1(growth) + LINK_COST * change[arc]!;
        change[arc] = 0;
      }
      this.ownWork += 20 * arcs.length;
    }
    return rise;
  }
}
