// Traffic that follows the routers' own routes, and splits evenly wherever they have several next hops.
//
// `Hops` is the forwarding towards one destination, and all else here builds on it or is checked against it:
// estimate.ts infers demands from loads, policies.ts steers demands, metrics.ts changes metrics, and bound.ts proves
// how low a peak could be.
import type { Hop } from '../forwarding.js';

/** What every router does with packets for one destination. */
export interface NextHops {
  nextHops(node: number): readonly Hop[];
  delivers(node: number): boolean;
}

/** The part of one flow that each arc carries. An arc may be listed more than once. */
export interface Shares {
  arcs: number[];
  parts: number[];
}

export function joinShares(pieces: Shares[]): Shares {
  const joined: Shares = { arcs: [], parts: [] };
  for (const { arcs, parts } of pieces) {
    for (let at = 0; at < arcs.length; at++) {
      joined.arcs.push(arcs[at]!);
      joined.parts.push(parts[at]!);
    }
  }
  return joined;
}

export function addShares(load: Float64Array, { arcs, parts }: Shares, bandwidth: number): void {
  for (let at = 0; at < arcs.length; at++) load[arcs[at]!]! += bandwidth * parts[at]!;
}

export function peakOf(load: Float64Array, capacity: Float64Array): number {
  let peak = 0;
  for (let arc = 0; arc < load.length; arc++)
    if (capacity[arc]! > 0) peak = Math.max(peak, load[arc]! / capacity[arc]!);
  return peak;
}

const [UNSEEN, OPEN, LISTED] = [0, 1, 2];

/**
 * Every hop towards one destination, those nearest to it first, so that one pass in either direction does any sum.
 * Arrays by node have one more place, `nowhere`. A LAN's way out leads there, since the hop into the LAN already leads
 * to the next router; so does a hop that closes a loop, whose traffic is lost.
 */
export class Hops {
  /** By node: the part of its traffic that arrives. */
  readonly delivered: Float64Array;
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly arc: Int32Array;
  private readonly share: Float64Array;
  private static waiting = new Float64Array(0);

  constructor(
    private readonly nowhere: number,
    forwarding: NextHops,
  ) {
    const [from, to, arcs, share]: [number[], number[], number[], number[]] = [[], [], [], []];
    const add = (node: number, next: number, arc: number, part: number): void => {
      from.push(node);
      to.push(next);
      arcs.push(arc);
      share.push(part);
    };
    const delivered = (this.delivered = new Float64Array(nowhere + 1));
    const state = new Uint8Array(nowhere);
    const nextHops = new Array<readonly Hop[]>(nowhere);
    const stack = Array.from({ length: nowhere }, (_, node) => node);
    while (stack.length > 0) {
      const node = stack.pop()!;
      if (state[node] === UNSEEN) {
        state[node] = OPEN;
        stack.push(node);
        if (forwarding.delivers(node)) delivered[node] = 1;
        nextHops[node] = delivered[node] ? [] : forwarding.nextHops(node);
        for (const hop of nextHops[node]) if (state[hop.node] === UNSEEN) stack.push(hop.node);
      } else if (state[node] === OPEN) {
        const hops = nextHops[node]!;
        let arriving = 0;
        for (const hop of hops) {
          const next = state[hop.node] === LISTED ? hop.node : nowhere;
          if (hop.lanArc !== undefined) add(node, nowhere, hop.lanArc, 1 / hops.length);
          add(node, next, hop.arc, 1 / hops.length);
          arriving += delivered[next]!;
        }
        if (hops.length > 0) delivered[node] = arriving / hops.length;
        state[node] = LISTED;
      }
    }
    [this.from, this.to, this.arc] = [Int32Array.from(from), Int32Array.from(to), Int32Array.from(arcs)];
    this.share = Float64Array.from(share);
  }

  get length(): number {
    return this.arc.length;
  }

  sharesFrom(source: number): Shares {
    const { from, to, arc, share } = this;
    if (Hops.waiting.length <= this.nowhere) Hops.waiting = new Float64Array(this.nowhere + 1);
    const waiting = Hops.waiting.fill(0, 0, this.nowhere);
    const shares: Shares = { arcs: [], parts: [] };
    waiting[source] = 1;
    for (let hop = from.lastIndexOf(source); hop >= 0; hop--) {
      const part = waiting[from[hop]!]! * share[hop]!;
      if (part === 0) continue;
      waiting[to[hop]!]! += part;
      shares.arcs.push(arc[hop]!);
      shares.parts.push(part);
    }
    return shares;
  }

  /** Writes, for each node, the mean over its traffic of the weights that it meets. */
  meanInto(sums: Float64Array, weight: Float64Array): void {
    const { from, to, arc, share } = this;
    sums.fill(0);
    for (let hop = 0; hop < arc.length; hop++)
      sums[from[hop]!]! += share[hop]! * (weight[arc[hop]!]! + sums[to[hop]!]!);
  }
}
