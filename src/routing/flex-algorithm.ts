// Flexible algorithms (RFC 9350): which definition wins, who takes part, and what is left of each scope's graph.
import { distances } from '../../algorithms/tree.js';
import type { Link, LinkAttributes, Node } from '../ted/model.js';
import { attributesFor } from '../ted/applications.js';
import { localIdOf } from '../ted/directory.js';
import type { FlexAlgorithmDefinition } from '../ted/segment-routing.js';
import { compareText } from '../ted/snapshot.js';
import type { Elements, RoutingPlane, SpfScope } from './scopes.js';

export const FIRST_FLEX_ALGORITHM = 128;

export interface Candidate {
  node: Node;
  definition: FlexAlgorithmDefinition;
}

/** A part of a scope through which advertisements flood, with its definitions, the winner first. */
export interface Electorate {
  members: number[];
  candidates: Candidate[];
}

export function takesPart(node: Node | undefined, algorithm: number): boolean {
  return node?.kind === 'network' || (node?.segmentRouting?.algorithms?.includes(algorithm) ?? false);
}

/** Section 5.3: the highest priority, then the highest system ID or router ID. Each level-1 area elects its own. */
export function elect(plane: RoutingPlane, scope: SpfScope, { nodes }: Elements, algorithm: number): Electorate[] {
  const idOf = (node: Node): string =>
    (scope.igp === 'isis' && node.systemId) || localIdOf(node).replace(/\d+/g, (part) => part.padStart(3, '0'));
  const offered = nodes.flatMap((node, index) =>
    (node?.segmentRouting?.definitions ?? [])
      .filter((definition) => definition.algorithm === algorithm && (definition.protocol ?? scope.igp) === scope.igp)
      .filter(({ area }) => area === undefined || area === scope.name.area)
      .map((definition) => ({ node: node!, definition, index })),
  );
  offered.sort((a, b) => b.definition.priority - a.definition.priority || compareText(idOf(b.node), idOf(a.node)));
  const electorates: Electorate[] = [];
  const waiting = scope.members.slice();
  for (let origin = waiting.indexOf(1); origin >= 0; origin = waiting.indexOf(1, origin)) {
    const reach = distances(plane.graph, { origin, weight: scope.weight });
    const members = [...reach.keys()].filter((node) => reach[node]! < Infinity);
    for (const node of members) waiting[node] = 0;
    const isHeard = ({ node, definition, index }: (typeof offered)[number]): boolean =>
      reach[index]! < Infinity || (definition.area === undefined && node.domain === scope.name.domain);
    electorates.push({ members, candidates: offered.filter(isHeard) });
  }
  return electorates;
}

/** Section 12: only what is advertised for this application counts, or what its L flag refers to. */
function attributesOf(link: Link): LinkAttributes {
  const own = attributesFor(link, 'flex-algo');
  if (own) return own.legacy ? link : own;
  // A document has one set of attributes for all purposes, and often one delay.
  return (link.protocols?.includes('document') ?? true) ? { ...link, minDelayUs: link.minDelayUs ?? link.delayUs } : {};
}

/** Section 13, rules 1 to 5. NaN prunes the link. */
function weightIn(definition: FlexAlgorithmDefinition, link: Link, igpMetric: number): number {
  const { excludeAny, includeAny, includeAll, excludeSrlgs, metricType } = definition;
  const { adminGroups = [], srlgs = [], minDelayUs, teMetric } = attributesOf(link);
  const has = (bit: number): boolean => adminGroups.includes(bit);
  if (excludeAny?.some(has) || excludeSrlgs?.some((srlg) => srlgs.includes(srlg))) return NaN;
  if ((includeAny?.length && !includeAny.some(has)) || includeAll?.every(has) === false) return NaN;
  return (metricType === 'igp' ? igpMetric : metricType === 'delay' ? minDelayUs : teMetric) ?? NaN;
}

export function compileAlgorithm(base: RoutingPlane, elements: Elements, algorithm: number): RoutingPlane {
  const { tail, head } = base.graph;
  const scopes = base.scopes.map((scope): SpfScope => {
    const definitions: SpfScope['definitions'] = [];
    for (const { members, candidates } of elect(base, scope, elements, algorithm)) {
      const winner = candidates[0]?.definition;
      // Section 5.3: a router that cannot follow the winning definition stops taking part.
      if (!winner || winner.unsupported || typeof winner.metricType === 'number') continue;
      for (const node of members) if (takesPart(elements.nodes[node], algorithm)) definitions[node] = winner;
    }
    const weight = scope.weight.map((igpMetric, arc) => {
      const definition = definitions[tail[arc]!];
      if (Number.isNaN(igpMetric) || !definition || !definitions[head[arc]!]) return NaN;
      return base.isLan[tail[arc]!] ? 0 : weightIn(definition, elements.links[arc]!, igpMetric);
    });
    return { ...scope, weight, definitions };
  });
  return { ...base, scopes, algorithm };
}
