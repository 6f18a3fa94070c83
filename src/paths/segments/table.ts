// All the SIDs that a request may use, anycast ones too, and the routes of each: for lists that spread.
import type { SegmentRules } from '../../../algorithms/paths/segments.js';
import { ownersOf, type SidTable } from '../../../algorithms/segments/problem.js';
import { offersForLabel, offersForLocator } from '../../routing/plain-offers.js';
import { routingOf } from '../../routing/routing.js';
import type { View } from '../view.js';
import { claimsOf, ownSidOf } from './rules.js';
import { type RoutedSid, routedSidsOf, type SidWish } from './sids.js';

export interface Catalog {
  table: SidTable;
  /** By their numbers in the table. */
  sids: (RoutedSid | undefined)[];
  wish: SidWish;
  nodeIds: string[];
}

/** The view drops its rules when anything changes that a catalog depends on. */
const catalogs = new WeakMap<SegmentRules, Catalog>();

export function catalogOf(view: View, wish: SidWish): Catalog {
  const rules = view.segmentRules(wish);
  if (!catalogs.has(rules)) catalogs.set(rules, compileCatalog(view, rules, { ...wish, family: rules.family }));
  return catalogs.get(rules)!;
}

function compileCatalog({ snapshot }: View, rules: SegmentRules, wish: SidWish): Catalog {
  const routing = routingOf(snapshot);
  const { nodes } = routing;
  const book = routing.book(wish.algorithm);
  const { plane, srgbSize, hasAdjacencySid, lanCrossings, routesAdjacencies, sidIndex, sidScope } = rules;
  const sids = nodes.map((router, node) => (sidIndex[node]! >= 0 ? ownSidOf(router, wish) : undefined));

  const anycast: number[][] = [];
  const claimOf = claimsOf(nodes, wish);
  nodes.forEach((router, node) => {
    for (const sid of wish.protection === 'forbidden' ? [] : routedSidsOf(router, wish)) {
      const { owners, isClash } = claimOf(router!, sid);
      if (isClash || owners[0] !== node || (sid.isNode && owners.length === 1)) continue;
      anycast.push(owners);
      sids.push(sid);
    }
  });

  const flatScope = book.plane.scopes.findIndex((scope) => scope === routing.flat(wish));
  const kinds = new Map<string, number>();
  const kindOf = (srgb: string): number => kinds.get(srgb) ?? kinds.set(srgb, kinds.size).size - 1;
  const table: SidTable = {
    ...{ plane, srgbSize, hasAdjacencySid, lanCrossings, routesAdjacencies, anycast },
    index: Float64Array.from(sids, (sid) => sid?.index ?? -1),
    offers: new Map(),
    flat: plane.scopes[flatScope],
    isUniform: flatScope >= 0,
    srgbKind: Int32Array.from(nodes, (node) => (wish.srv6 ? 0 : kindOf(JSON.stringify(node?.segmentRouting?.srgb)))),
    unlabelled: new Set(),
  };
  const members = book.plane.scopes[flatScope]?.members;
  const smallestSrgb = srgbSize.reduce(
    (least, size, node) => (members?.[node] ? Math.min(least, size) : least),
    Infinity,
  );
  sids.forEach((sid, number) => {
    if (!sid) return;
    const owners = ownersOf(table, number);
    const isFlat = flatScope >= 0 && sidScope[number] === flatScope;
    if (!isFlat) table.offers.set(number, (wish.srv6 ? offersForLocator : offersForLabel)(book, sid.prefix, owners));
    table.isUniform &&= (isFlat || number >= nodes.length) && sid.index < smallestSrgb;
    for (const owner of owners.filter((each) => sid.index >= srgbSize[each]!)) {
      const own = routedSidsOf(nodes[owner], wish).find(({ prefix }) => prefix === sid.prefix);
      if (own?.keepsLabel) table.unlabelled.add(number * nodes.length + owner);
    }
  });
  return { table, sids, wish, nodeIds: routing.numbering.nodeIds };
}
