// A list that was chosen earlier, followed as the routers stand now.
import { type Step, withSlack } from '../../../algorithms/segments/problem.js';
import { Spread } from '../../../algorithms/segments/spread.js';
import { shareRoom } from '../admission.js';
import type { Path, Segment } from '../answer.js';
import type { Constraints, Leg } from '../constraints.js';
import { describeSpread } from '../describe.js';
import { arcRefusal } from '../problem.js';
import { type View, viewOf } from '../view.js';
import { adjacencyOf } from './depth.js';
import { sidWishOf } from './sids.js';
import { type Catalog, catalogOf } from './table.js';

/** Undefined where the segment's SID is gone. */
function stepsOf({ snapshot, numbering, links }: View, { table, sids }: Catalog, segment: Segment): Step[] | undefined {
  if (segment.kind !== 'adjacency') {
    const sid =
      segment.kind === 'node'
        ? (numbering.nodeIndex.get(segment.to) ?? -1)
        : sids.findLastIndex((each) => each?.prefix === segment.prefix);
    return sids[sid] && [sid];
  }
  const arcs = adjacencyOf(snapshot, segment)?.map(({ id }) => numbering.arcOf(id)) ?? [];
  const [arc, lanArc] = arcs;
  if (arc === undefined || arcs.some((each) => !links[each])) return undefined;
  const { arcCount, head, tail } = numbering.graph;
  const hasSid =
    lanArc === undefined
      ? table.hasAdjacencySid[arc] && !table.plane.isLan[head[arc]!]
      : table.lanCrossings.has(arc * arcCount + lanArc);
  const hop = { arc, lanArc, node: head[lanArc ?? arc]! };
  if (segment.links.length === arcs.length) return hasSid ? [hop] : undefined;
  return hasSid && table.routesAdjacencies && sids[tail[arc]!] ? [tail[arc]!, hop] : undefined;
}

/** The path that the segments take now, if every branch meets the request. Bounds and depth are left to the caller. */
export function followSegments(constraints: Constraints, leg: Leg, segments: Segment[]): Path | undefined {
  const { snapshot, via, bandwidth } = constraints;
  const view = viewOf(snapshot);
  const { nodeIndex } = view.numbering;
  const catalog = catalogOf(view, sidWishOf(constraints.request));
  const { table } = catalog;
  const steps = segments.flatMap((segment) => stepsOf(view, catalog, segment) ?? [undefined]);
  if (steps.length === 0 || !steps.every((step) => step !== undefined)) return undefined;
  const spread = Spread.of(table, nodeIndex.get(leg.from.id)!, steps);
  if (!spread) return undefined;
  const freeOf = (arc: number): number => (view.leavesLan(arc) ? Infinity : shareRoom(constraints, view.links[arc]!));
  const meetsRequest =
    spread.ends.every((end) => leg.ends.includes(view.nodes[end]!)) &&
    spread.stretches.every(({ starts }) =>
      starts.every((start) => table.srgbKind[start] === table.srgbKind[starts[0]!]),
    ) &&
    [...spread.shares.keys()].every((arc) => !arcRefusal(view, constraints, leg.from, arc)) &&
    spread.revisited().length === 0 &&
    spread.passes(via.map(({ id }) => nodeIndex.get(id)!)) &&
    (bandwidth === 0 || withSlack(spread.width(freeOf)) >= bandwidth);
  return meetsRequest ? describeSpread(constraints, catalog, steps, (arc) => view.links[arc]!, spread) : undefined;
}
