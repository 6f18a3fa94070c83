// The links on which a request's SIDs are routed: those of its flexible algorithm, or of its address family.
import type { SegmentRules } from '../../../algorithms/paths/segments.js';
import { routingOf } from '../../routing/routing.js';
import { scopesFor } from '../../routing/scopes.js';
import { scopesOf } from '../../ted/scope.js';
import type { View } from '../view.js';
import { isFlexible, type SidWish } from './sids.js';

export interface SidPlane {
  /** The request field that narrows the network to it. */
  field: 'algorithm' | 'to' | 'setup';
  /** The ids of the links that are not in it. */
  without: Set<string>;
  /** By arc: its metric there. */
  weight: Float64Array;
}

const planes = new WeakMap<SegmentRules, SidPlane | undefined>();

/** Undefined where any link will do. */
export function planeOf(view: View, wish: SidWish): SidPlane | undefined {
  if (!isFlexible(wish.algorithm) && wish.family !== 6) return undefined;
  const rules = view.segmentRules(wish);
  if (!planes.has(rules)) planes.set(rules, compilePlane(view, { ...wish, family: rules.family }));
  return planes.get(rules);
}

function compilePlane(
  { snapshot, links, numbering }: View,
  { algorithm, family, srv6 }: SidWish,
): SidPlane | undefined {
  const { plane } = routingOf(snapshot).book(algorithm);
  const scopes = family ? scopesFor(plane, family) : plane.scopes;
  if (!isFlexible(algorithm) && scopes.length === plane.scopes.length) return undefined;
  const weight = new Float64Array(numbering.graph.arcCount).fill(NaN);
  for (const scope of scopes)
    scope.weight.forEach((metric, arc) => metric >= 0 && !(weight[arc]! <= metric) && (weight[arc] = metric));
  // A link to another AS is in no scope. Its SID carries either family, but no algorithm vouches for it.
  const outside = links.filter(
    (link, arc) => link && Number.isNaN(weight[arc]) && (isFlexible(algorithm) || scopesOf(link).length > 0),
  );
  const field = isFlexible(algorithm) ? 'algorithm' : srv6 ? 'setup' : 'to';
  return { field, without: new Set(outside.map((link) => link!.id)), weight };
}
