// Segment lists, and the cheapest of them when each link has a price.
import type { Graph } from '../graph.js';
import type { Random } from '../random.js';
import { type Hops, joinShares, type Shares } from './hops.js';

/** A node's number for its node SID, or `~n` for the adjacency at position n. */
export type SegmentList = readonly number[];

export interface SegmentNetwork {
  graph: Graph;
  /** The nodes that have a node SID. */
  stops: number[];
  hopsTo(stop: number): Hops;
  /** By node: 1 where the stop's SID takes all the traffic there. */
  readersOf(stop: number): Uint8Array;
  /** Across a LAN, an adjacency has two arcs. */
  adjacencies: { from: number; to: number; arcs: number[] }[];
  /** By node: 1 where a list may end, but not go on. */
  noTransit: Uint8Array;
}

/** Longer lists gain next to nothing, and each further segment costs a round of the search. */
const MOST_SEGMENTS = 4;
/** Sources times nodes times stops in one pass. A large network gets another sample of the stops in each. */
const MOST_STEPS = 4e6;
const FEWEST_STOPS = 8;
/** Stops times nodes. The samples come from no more stops than this allows, since each one's routes are kept. */
const MOST_CELLS = 2e6;
const MOST_SHARES_KEPT = 200_000;

export class Detours {
  work = 0;
  private readonly nodeCount: number;
  private readonly shares = new Map<number, Shares>();
  /** By stop, then by node: the price of one bit/s on the way there, and the pricing that it is from. */
  private readonly toStop: { price: Float64Array; pricing: number }[] = [];
  private pricing = 0;
  private arcPrice: Float64Array = new Float64Array(0);
  private adjacencyPrice: number[] = [];
  private readonly midpoints: number[];
  private stops: number[];
  private readonly isStop: Uint8Array;
  private readonly adjacenciesInto: number[][];
  /** By count of segments, then by node: the cheapest way there from the source, with its last segment and start. */
  private readonly levels: { price: Float64Array; segment: Int32Array; start: Int32Array }[];
  private grown = { source: -1, depth: 0 };

  constructor(private readonly network: SegmentNetwork) {
    const { stops, adjacencies } = network;
    const nodeCount = (this.nodeCount = network.graph.nodeCount);
    const stride = Math.ceil((stops.length * nodeCount) / MOST_CELLS);
    this.stops = this.midpoints = stops.filter((_, at) => at % stride === 0);
    this.isStop = new Uint8Array(nodeCount);
    for (const stop of stops) this.isStop[stop] = 1;
    this.adjacenciesInto = Array.from({ length: nodeCount }, () => []);
    adjacencies.forEach(({ to }, at) => this.adjacenciesInto[to]!.push(at));
    this.levels = Array.from({ length: MOST_SEGMENTS }, () => ({
      price: new Float64Array(nodeCount),
      segment: new Int32Array(nodeCount),
      start: new Int32Array(nodeCount),
    }));
  }

  sharesOf(source: number, list: SegmentList): Shares {
    return joinShares(this.piecesOf(source, list));
  }

  /** Whether no branch of the list visits a node twice. */
  isLoopFree(source: number, list: SegmentList): boolean {
    const { head } = this.network.graph;
    const visited = new Set([source]);
    for (const { arcs } of this.piecesOf(source, list)) {
      if (arcs.some((arc) => visited.has(head[arc]!))) return false;
      for (const arc of arcs) visited.add(head[arc]!);
    }
    return true;
  }

  private piecesOf(source: number, list: SegmentList): Shares[] {
    const { adjacencies } = this.network;
    return list.map((segment) => {
      const from = source;
      source = segment < 0 ? adjacencies[~segment]!.to : segment;
      if (segment < 0) return { arcs: adjacencies[~segment]!.arcs, parts: adjacencies[~segment]!.arcs.map(() => 1) };
      const key = from * this.nodeCount + segment;
      if (this.shares.size > MOST_SHARES_KEPT) this.shares.clear();
      if (!this.shares.has(key)) this.shares.set(key, this.network.hopsTo(segment).sharesFrom(from));
      return this.shares.get(key)!;
    });
  }

  sampleStops(sourceCount: number, random: Random): void {
    const { midpoints, nodeCount } = this;
    const count = Math.max(FEWEST_STOPS, MOST_STEPS / sourceCount / nodeCount);
    this.stops = midpoints.filter(() => random(midpoints.length) < count);
  }

  setPrices(arcPrice: Float64Array): void {
    this.arcPrice = arcPrice;
    this.adjacencyPrice = this.network.adjacencies.map(({ arcs }) =>
      arcs.reduce((sum, arc) => sum + arcPrice[arc]!, 0),
    );
    this.pricing++;
    this.grown = { source: -1, depth: 0 };
  }

  /** Up to `count` lists of each length, cheapest first, among those whose price is below `ceilingOf(length)`. */
  cheapest(source: number, target: number, depth: number, count: number, ceilingOf: (length: number) => number) {
    const { nodeCount } = this;
    const { adjacencies } = this.network;
    const lists: SegmentList[] = [];
    for (let length = 1; length <= Math.min(depth, MOST_SEGMENTS); length++) {
      let ceiling = ceilingOf(length);
      if (ceiling <= 0) break;
      const { price: before } = this.level(source, length - 1);
      const best: { price: number; start: number; segment: number }[] = [];
      const offer = (price: number, start: number, segment: number): void => {
        best.splice(best.findLastIndex((other) => other.price <= price) + 1, 0, { price, start, segment });
        if (best.length > count) best.pop();
        if (best.length === count) ceiling = best[count - 1]!.price;
      };
      const last = this.isStop[target] ? this.pricesTo(target) : undefined;
      for (let node = 0; last && node < nodeCount; node++) {
        if (before[node]! + last[node]! < ceiling) offer(before[node]! + last[node]!, node, target);
      }
      for (const at of this.adjacenciesInto[target]!) {
        const price = before[adjacencies[at]!.from]! + this.adjacencyPrice[at]!;
        if (price < ceiling) offer(price, adjacencies[at]!.from, ~at);
      }
      this.work += nodeCount;
      for (const { start, segment } of best) lists.push([...this.listTo(start, length - 1), segment]);
    }
    return lists;
  }

  private listTo(node: number, length: number): number[] {
    if (length === 0) return [];
    const { segment, start } = this.levels[length]!;
    return [...this.listTo(start[node]!, length - 1), segment[node]!];
  }

  private pricesTo(stop: number): Float64Array {
    const known = (this.toStop[stop] ??= { price: new Float64Array(this.nodeCount + 1), pricing: -1 });
    if (known.pricing === this.pricing) return known.price;
    const [hops, readers] = [this.network.hopsTo(stop), this.network.readersOf(stop)];
    hops.meanInto(known.price, this.arcPrice);
    for (let node = 0; node < readers.length; node++) if (!readers[node] || node === stop) known.price[node] = Infinity;
    known.pricing = this.pricing;
    this.work += 2 * hops.length;
    return known.price;
  }

  /** Bellman-Ford, one round for each segment. */
  private level(source: number, depth: number) {
    if (this.grown.source !== source) {
      this.levels[0]!.price.fill(Infinity)[source] = 0;
      this.grown = { source, depth: 0 };
    }
    const { nodeCount } = this;
    const { adjacencies, noTransit } = this.network;
    for (; this.grown.depth < depth; this.grown.depth++) {
      const before = this.levels[this.grown.depth]!.price;
      const { price, segment, start } = this.levels[this.grown.depth + 1]!;
      const [first, end] = this.grown.depth === 0 ? [source, source + 1] : [0, nodeCount];
      price.fill(Infinity);
      for (const stop of this.stops) {
        const onward = this.pricesTo(stop);
        let [least, from] = [Infinity, -1];
        for (let node = first; node < end; node++) {
          if (before[node]! + onward[node]! >= least) continue;
          least = before[node]! + onward[node]!;
          from = node;
        }
        price[stop] = least;
        segment[stop] = stop;
        start[stop] = from;
      }
      for (let at = 0; at < adjacencies.length; at++) {
        const { from, to } = adjacencies[at]!;
        if (before[from]! + this.adjacencyPrice[at]! >= price[to]!) continue;
        price[to] = before[from]! + this.adjacencyPrice[at]!;
        segment[to] = ~at;
        start[to] = from;
      }
      for (let node = 0; node < nodeCount; node++) if (noTransit[node] || node === source) price[node] = Infinity;
      this.work += this.stops.length * (end - first) + adjacencies.length;
    }
    return this.levels[depth]!;
  }
}
