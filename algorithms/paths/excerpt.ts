// A part of a graph as a graph of its own, where a search that is repeated needs no filter and stays in the cache.
import { buildGraph } from '../graph.js';
import type { Metric, Search } from './problem.js';

export interface Excerpt {
  search: Search;
  /** By arc of the excerpt: that arc in the whole. */
  arcs: number[];
}

/** The same search over the arcs that fit and can be reached. Its cost weights are a copy. */
export function excerptOf(search: Search, fits: (arc: number) => boolean): Excerpt {
  const { graph, from, to, via, cost, limits } = search;
  // Segments follow the IGP's routes, which run through the whole graph.
  if (search.segments)
    return {
      search: { ...search, cost: { weight: cost.weight.slice() }, admits: fits },
      arcs: [...cost.weight.keys()],
    };

  const nodes = [from, to, ...via];
  const numberOf = new Int32Array(graph.nodeCount).fill(-1);
  nodes.forEach((node, number) => (numberOf[node] = number));
  const [arcs, tails, heads]: [number[], number[], number[]] = [[], [], []];
  for (let tail = 0; tail < nodes.length; tail++) {
    for (let arc = graph.firstOut[nodes[tail]!]!, end = graph.firstOut[nodes[tail]! + 1]!; arc < end; arc++) {
      if (!fits(arc)) continue;
      const head = graph.head[arc]!;
      if (numberOf[head]! < 0) numberOf[head] = nodes.push(head) - 1;
      arcs.push(arc);
      tails.push(tail);
      heads.push(numberOf[head]!);
    }
  }
  const partOf = (metric: Metric): Float64Array => {
    const weight = new Float64Array(arcs.length);
    for (let arc = 0; arc < arcs.length; arc++) weight[arc] = metric.weight[arcs[arc]!]!;
    return weight;
  };
  return {
    arcs,
    search: {
      graph: buildGraph(nodes.length, tails, heads),
      from: 0,
      to: 1,
      via: via.map((node) => numberOf[node]!),
      cost: { weight: partOf(cost) },
      limits: limits.map((limit) => ({ weight: partOf(limit), max: limit.max })),
      capacity: new Float32Array(arcs.length),
      need: 0,
    },
  };
}
