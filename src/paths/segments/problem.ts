// From a resolved `ecmp` request to a problem on typed arrays.
import type { ListProblem, ListSearch } from '../../../algorithms/segments/problem.js';
import { roundingOf, shareRoom } from '../admission.js';
import type { Constraints, Leg } from '../constraints.js';
import { toWeight } from '../metrics.js';
import { buildSearch } from '../problem.js';
import { risksOf } from '../risks.js';
import type { View } from '../view.js';
import type { Catalog } from './table.js';

export function buildListProblem(
  view: View,
  constraints: Constraints,
  catalog: Catalog,
  sharable?: Set<string>,
): ListProblem {
  const { request, legs } = constraints;
  const free = freeOf(view, constraints);
  const [lists, partner] = legs.map((leg) => buildListSearch(view, constraints, catalog, leg, free));
  return {
    lists: lists!,
    count: request.count ?? 1,
    margin: marginOf(constraints),
    pair: request.disjoint && { partner, risks: risksOf(view, constraints, sharable) },
    widest: request.objective === 'bandwidth',
  };
}

function marginOf({ request: { margin }, objective }: Constraints): ListProblem['margin'] {
  if (typeof margin === 'string') return { factor: 1 + parseFloat(margin) / 100, extra: 0 };
  return margin
    ? { factor: 1, extra: toWeight(objective, Math.min(margin, objective === 'lossPercent' ? 100 : margin)) }
    : undefined;
}

function freeOf(view: View, constraints: Constraints): Float64Array {
  const free = new Float64Array(view.links.length);
  if (constraints.bandwidth === 0 && constraints.request.objective !== 'bandwidth') return free;
  if (!constraints.bookings && view.applicationCount === 0) {
    view.capacity(constraints.priority).forEach((room, arc) => (free[arc] = room > 0 ? room + roundingOf(room) : 0));
    return free;
  }
  view.links.forEach(
    (link, arc) => link && (free[arc] = view.leavesLan(arc) ? Infinity : shareRoom(constraints, link)),
  );
  return free;
}

function buildListSearch(
  view: View,
  constraints: Constraints,
  catalog: Catalog,
  leg: Leg,
  free: Float64Array,
): ListSearch {
  const { graph, from, via, cost, limits, capacity, admits, segments } = buildSearch(view, constraints, leg);
  const usable = cost.weight.slice();
  for (let arc = 0; arc < usable.length; arc++) if (capacity[arc]! < 0) usable[arc] = NaN;
  // 0: not asked yet; 1: admitted; 2: refused.
  const verdicts = new Uint8Array(admits ? usable.length : 0);
  const toSid = leg.anycast ? catalog.sids.findLastIndex((sid) => sid?.prefix === leg.anycast) : -1;
  return {
    ...{ graph, from, via, free },
    sids: catalog.table,
    to: leg.ends.map(({ id }) => view.numbering.nodeIndex.get(id)!),
    toSid: toSid < 0 ? undefined : toSid,
    cost: usable,
    admits: admits && ((arc) => (verdicts[arc] ||= admits(arc) ? 1 : 2) === 1),
    limits: limits.map(({ weight, max }) => ({ weight, max })),
    need: constraints.bandwidth,
    depths: segments!.depths,
  };
}
