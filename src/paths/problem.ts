// From a resolved request to a problem on typed arrays.
import type { Depths, Metric, Problem, Search } from '../../algorithms/paths/problem.js';
import type { Node } from '../ted/model.js';
import { asAdvertised } from '../base/units.js';
import { asSeenBy, freeBandwidth, refusalOf } from './admission.js';
import type { Constraints } from './constraints.js';
import { limitOf, type MetricName, toWeight, valueOf } from './metrics.js';
import { isSegmentRouted } from './request.js';
import { risksOf } from './risks.js';
import { mostSegments } from './segments/depth.js';
import { planeOf } from './segments/plane.js';
import { sidWishOf } from './segments/sids.js';
import type { View } from './view.js';

export function arcRefusal(view: View, constraints: Constraints, head: Node, arc: number): string | undefined {
  const { links, nodes, numbering } = view;
  const link = links[arc];
  if (!link) return 'inactive';
  const needsReverse = view.specialCount > 0 || constraints.request.bidirectional || constraints.request.gmpls;
  const reverse = needsReverse ? links[numbering.arcOf(link.reverse)] : undefined;
  return refusalOf(
    constraints,
    head,
    link,
    nodes[numbering.graph.tail[arc]!]!,
    nodes[numbering.graph.head[arc]!]!,
    reverse,
  );
}

export interface ProblemOptions {
  /** Links and LANs that the paths of a pair may share after all. */
  sharable?: Set<string>;
}

export function buildProblem(view: View, constraints: Constraints, { sharable }: ProblemOptions = {}): Problem {
  const { request, legs } = constraints;
  const [search, partner] = legs.map((leg) => buildSearch(view, constraints, leg));
  return {
    search: search!,
    count: request.count ?? 1,
    pair: request.disjoint && { partner, risks: risksOf(view, constraints, sharable) },
    widths: request.objective === 'bandwidth' ? widthsOf(view, constraints) : undefined,
  };
}

export function buildSearch(view: View, constraints: Constraints, { from, to }: Constraints['legs'][number]): Search {
  const { request, bandwidth, priority, bookings, objective, bounded, via } = constraints;
  const { graph, nodeIndex } = view.numbering;
  const reverse = request.bidirectional ? view.reverseArcs : undefined;
  const hasOwnValues = view.applicationCount > 0;
  const metricOf = (metric: MetricName): Metric =>
    hasOwnValues || request.unknownMetrics === 'zero'
      ? { weight: ownWeights(view, constraints, metric) }
      : view.metric(metric, bounded.length === 0);
  const backward = ({ weight }: Metric): Float64Array => weight.map((_, arc) => weight[reverse![arc]!] ?? NaN);

  // Summing both ways only makes arcs dearer, so the landmarks still hold.
  const cost = objective === 'algorithm' ? { weight: planeOf(view, sidWishOf(request))!.weight } : metricOf(objective);
  if (reverse) cost.weight = backward(cost).map((back, arc) => back + cost.weight[arc]!);
  const limits = bounded.flatMap((metric) => {
    const limit = { ...metricOf(metric), max: limitOf(metric, request.bounds![metric]!) };
    return reverse ? [limit, { weight: backward(limit), max: limit.max }] : [limit];
  });

  const readsLinks =
    view.specialCount > 0 ||
    (bookings && bandwidth > 0) ||
    constraints.plane ||
    request.affinity ||
    request.exclude ||
    request.gmpls ||
    request.bidirectional ||
    request.bounds?.utilizationPercent !== undefined;
  return {
    graph,
    from: nodeIndex.get(from.id)!,
    to: nodeIndex.get(to.id)!,
    via: via.map(({ id }) => nodeIndex.get(id)!),
    cost,
    limits,
    capacity: view.capacity(priority),
    // A link can give more than it advertises: bandwidth that the request gets back, or figures for its application.
    need: bookings || hasOwnValues || request.ecmp ? 0 : Math.min(asAdvertised(bandwidth), Number.MAX_VALUE),
    admits: readsLinks ? (arc) => arcRefusal(view, constraints, from, arc) === undefined : undefined,
    segments: isSegmentRouted(request)
      ? {
          rules: view.segmentRules(sidWishOf(request)),
          depths: depthsOf(view, constraints, from),
          back: reverse && { reverse, depths: depthsOf(view, constraints, to) },
        }
      : undefined,
  };
}

function ownWeights(view: View, constraints: Constraints, metric: MetricName): Float64Array {
  const unknown = constraints.request.unknownMetrics === 'zero' ? 0 : NaN;
  return view.weight(metric).map((weight, arc) => {
    const link = view.links[arc];
    if (link?.applicationAttributes && !view.leavesLan(arc))
      weight = toWeight(metric, valueOf(asSeenBy(constraints, link), metric) ?? NaN);
    return Number.isNaN(weight) ? unknown : weight;
  });
}

function depthsOf({ numbering, links }: View, constraints: Constraints, head: Node): Depths {
  const node = numbering.nodeIndex.get(head.id)!;
  const depths: Depths = new Map();
  for (let arc = numbering.graph.firstOut[node]!; arc < numbering.graph.firstOut[node + 1]!; arc++) {
    depths.set(arc, mostSegments(constraints, head, links[arc]));
  }
  return depths;
}

function widthsOf(view: View, constraints: Constraints): (arc: number) => number {
  const { links, lans, numbering } = view;
  const oneWay = (arc: number): number => {
    if (lans[numbering.graph.tail[arc]!]) return Infinity;
    const link = links[arc];
    return (link && freeBandwidth(constraints, asSeenBy(constraints, link))) ?? 0;
  };
  if (!constraints.request.bidirectional) return oneWay;
  const { reverseArcs } = view;
  return (arc) => Math.min(oneWay(arc), oneWay(reverseArcs[arc]!));
}
