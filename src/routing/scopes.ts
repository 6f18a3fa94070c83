// The graphs on which the routers run SPF, as weights on the one numbering of links.
import type { Plane, Scope as Weights } from '../../algorithms/forwarding.js';
import { distances } from '../../algorithms/tree.js';
import type { Link, Node } from '../ted/model.js';
import {
  type Igp,
  igpOf,
  instanceKey,
  IPV6_TOPOLOGY,
  isBackbone,
  type Scope,
  scopeKey,
  scopesOf,
} from '../ted/scope.js';
import type { FlexAlgorithmDefinition } from '../ted/segment-routing.js';
import type { Numbering } from './numbering.js';

export type Family = 4 | 6;

export interface SpfScope extends Weights {
  name: Scope;
  igp: Igp;
  /** Shared by the areas or levels between which routes pass: one topology of one running protocol. */
  instance: string;
  isBackbone: boolean;
  /** It takes no AS-external routes. */
  isStub: boolean;
  /** It carries a virtual link (RFC 2328 section 15). */
  isTransit: boolean;
  /** By node: 1 where it has a link in the scope. */
  members: Uint8Array;
  /** The routers that set the attached bit. */
  attached: number[];
  /** In a flexible algorithm, by node: the definition that it follows. */
  definitions?: (FlexAlgorithmDefinition | undefined)[];
}

export interface RoutingPlane extends Plane<SpfScope> {
  algorithm: number;
  byKey: Map<string, number>;
}

/** By node and arc; a link is absent where no adjacency is up. */
export interface Elements {
  numbering: Numbering;
  nodes: (Node | undefined)[];
  links: (Link | undefined)[];
}

export const instanceOf = (scope: Scope): string => `${instanceKey(scope)} ${scope.topology ?? 0}`;

/** The plane of algorithm 0. */
export function compileScopes({ numbering, nodes, links }: Elements): RoutingPlane {
  const { graph } = numbering;
  const isLan = Uint8Array.from(nodes, (node) => +(node?.kind === 'network'));
  const overloaded = Uint8Array.from(nodes, (node) => +!!node?.overloaded);
  const plane: RoutingPlane = { graph, isLan, scopes: [], algorithm: 0, byKey: new Map() };
  let last: SpfScope | undefined;
  const scopeFor = ({ domain, protocol, instance, area, topology }: Scope): SpfScope => {
    const known = last?.name;
    // Nearly every link is in the scope of the one before it.
    const isLast = known && known.area === area && known.protocol === protocol && known.topology === topology;
    if (isLast && known.domain === domain && known.instance === instance) return last!;
    const name = { domain, protocol, instance, area, topology };
    if (!plane.byKey.has(scopeKey(name))) {
      plane.byKey.set(scopeKey(name), plane.scopes.length);
      plane.scopes.push({
        name,
        igp: igpOf(name),
        instance: instanceOf(name),
        isBackbone: isBackbone(name),
        isStub: false,
        isTransit: false,
        weight: new Float64Array(graph.arcCount).fill(NaN),
        noTransit: overloaded.slice(),
        members: new Uint8Array(graph.nodeCount),
        attached: [],
      });
    }
    return (last = plane.scopes[plane.byKey.get(scopeKey(name))!]!);
  };
  links.forEach((link, arc) => {
    const near = graph.tail[arc]!;
    for (const scope of link ? scopesOf(link) : []) {
      const metric = isLan[near] ? 0 : scope.igpMetric;
      if (metric === undefined) continue;
      const { weight, members } = scopeFor(scope);
      weight[arc] = metric;
      members[near] = members[graph.head[arc]!] = 1;
    }
  });

  const virtualLinks: [backbone: SpfScope, from: number, to: number][] = [];
  nodes.forEach((node, index) => {
    for (const own of node?.scopes ?? []) {
      const scope = own.virtualLinks ? scopeFor(own) : plane.scopes[plane.byKey.get(scopeKey(own)) ?? -1];
      if (!scope) continue;
      if (own.overloaded) scope.noTransit[index] = 1;
      if (own.attached) scope.attached.push(index);
      if (own.stub && scope.members[index]) scope.isStub = true;
      for (const far of own.virtualLinks ?? []) virtualLinks.push([scope, index, numbering.nodeIndex.get(far) ?? -1]);
    }
  });
  for (const [backbone, from, to] of virtualLinks) if (to >= 0) spliceVirtualLink(plane, backbone, from, to);
  return plane;
}

/** RFC 2328 section 15: a virtual link is the transit area's shortest routes, so the backbone borrows their arcs. */
function spliceVirtualLink({ graph, scopes }: RoutingPlane, backbone: SpfScope, from: number, to: number): void {
  const [transit] = scopes
    .filter((scope) => scope.instance === backbone.instance && scope !== backbone && !scope.isStub)
    .filter(({ members }) => members[from] && members[to])
    .map((scope) => ({ scope, ahead: distances(graph, { ...scope, origin: from }) }))
    .filter(({ ahead }) => ahead[to]! < Infinity)
    .sort((a, b) => a.ahead[to]! - b.ahead[to]!);
  if (!transit) return;
  const { scope, ahead } = transit;
  const behind = distances(graph, { ...scope, origin: to, backward: true });
  scope.weight.forEach((weight, arc) => {
    const isOnRoute = ahead[graph.tail[arc]!]! + weight + behind[graph.head[arc]!]! === ahead[to];
    if (isOnRoute && !(backbone.weight[arc]! <= weight)) backbone.weight[arc] = weight;
  });
  scope.isTransit = true;
  backbone.members[from] = backbone.members[to] = 1;
}

/** The scopes that route a family; all of them where none is meant for it. */
export function scopesFor({ scopes }: RoutingPlane, family: Family): SpfScope[] {
  const hasIpv6Topology = ({ name }: SpfScope): boolean =>
    scopes.some((other) => other.name.topology === IPV6_TOPOLOGY && instanceKey(other.name) === instanceKey(name));
  const routes = (scope: SpfScope): boolean => {
    const { topology, instance } = scope.name;
    if (scope.igp === 'isis') return topology ? family === 6 : family === 4 || !hasIpv6Topology(scope);
    // RFC 5838 section 2.1: OSPFv3's instances from 64 to 127 are for IPv4.
    return (scope.igp === 'ospfv2' || Number(instance) >> 6 === 1) === (family === 4);
  };
  return scopes.some(routes) ? scopes.filter(routes) : scopes;
}
