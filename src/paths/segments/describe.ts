// Segments as an answer gives them.
import { SegmentAutomaton } from '../../../algorithms/paths/segments.js';
import { isImplied, type Step } from '../../../algorithms/segments/problem.js';
import { arcsOfHop, type Spread } from '../../../algorithms/segments/spread.js';
import { labelAt } from '../../routing/labels.js';
import type { Link, Node } from '../../ted/model.js';
import type { EndSid } from '../../ted/segment-routing.js';
import type { Segment } from '../answer.js';
import type { Constraints } from '../constraints.js';
import { viewOf } from '../view.js';
import { adjacencyOf } from './depth.js';
import { ownSidOf } from './rules.js';
import { adjacencySidOf, type RoutedSid, type SidWish, sidWishOf } from './sids.js';
import { compress } from './srv6.js';
import type { Catalog } from './table.js';

type Stretch = Pick<Segment, 'from' | 'to' | 'links'>;

const inSrv6 = ({ sid, behavior, structure }: EndSid): Partial<Segment> => ({ sid, behavior, structure });

function prefixSegment(from: Node, { index, end }: RoutedSid, stretch: Stretch): Segment {
  return { kind: 'node', ...(end ? inSrv6(end) : { label: labelAt(from, index), index }), ...stretch };
}

function adjacencySegment({ snapshot }: Constraints, wish: SidWish, stretch: Stretch): Segment {
  const [link, outOfLan] = adjacencyOf(snapshot, stretch)!;
  const sid = adjacencySidOf(snapshot.nodes.get(link!.from)!, link!, outOfLan?.to, wish)!;
  return { kind: 'adjacency', ...(typeof sid === 'number' ? { label: sid } : inSrv6(sid)), ...stretch };
}

/** The shortest list that forces the path, if there is any. */
export function forcingSegments(constraints: Constraints, links: Link[]): Segment[] | undefined {
  const { snapshot } = constraints;
  const view = viewOf(snapshot);
  const arcs = links.map(({ id }) => view.numbering.arcOf(id));
  if (arcs.some((arc) => !view.links[arc])) return undefined;
  const asked = sidWishOf(constraints.request);
  const rules = view.segmentRules(asked);
  const wish = { ...asked, family: rules.family };
  return new SegmentAutomaton(view.numbering.graph, rules).encode(arcs)?.map(({ kind, start, end }) => {
    const stretch = {
      from: links[start]!.from,
      to: links[end - 1]!.to,
      links: links.slice(start, end).map(({ id }) => id),
    };
    if (kind === 'adjacency') return adjacencySegment(constraints, wish, stretch);
    return prefixSegment(snapshot.nodes.get(stretch.from)!, ownSidOf(snapshot.nodes.get(stretch.to), wish)!, stretch);
  });
}

/** `dearest` is the branch that gives a segment its `from` and `to`, where an anycast SID leaves a choice. */
export function spreadSegments(
  constraints: Constraints,
  { table, sids, wish, nodeIds }: Catalog,
  steps: Step[],
  { stretches }: Spread,
  dearest: number[],
  linkOf: (arc: number) => Link,
): Segment[] {
  const { head, tail } = table.plane.graph;
  const segments: Segment[] = [];
  let [from, links, passed]: [number, string[], number] = [tail[dearest[0]!]!, [], 0];
  steps.forEach((step, at) => {
    const { moves, ends } = stretches[at]!;
    while (!ends.includes(head[dearest[passed]!]!)) passed++;
    const to = head[dearest[passed++]!]!;
    links.push(...new Set(moves.flatMap(arcsOfHop).map((arc) => linkOf(arc).id)));
    if (isImplied(table, step, steps[at + 1])) return;
    const stretch = { from: nodeIds[from]!, to: nodeIds[to]!, links };
    if (typeof step !== 'number') segments.push(adjacencySegment(constraints, wish, stretch));
    else {
      const segment = prefixSegment(constraints.snapshot.nodes.get(stretch.from)!, sids[step]!, stretch);
      const anycast = { kind: 'anycast', prefix: sids[step]!.prefix, ends: ends.map((end) => nodeIds[end]!) } as const;
      segments.push(step < nodeIds.length ? segment : { ...segment, ...anycast });
    }
    [from, links] = [to, []];
  });
  return segments;
}

/** Undefined unless the segments are SRv6's. */
export function compressedSidsOf(segments: Segment[] | undefined): string[] | undefined {
  return segments?.[0]?.sid === undefined ? undefined : compress(segments as EndSid[])?.entries;
}
