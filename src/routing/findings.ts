// What is wrong with the flexible algorithms: definitions that clash, and routers that one cuts off.
import { distances } from '../../algorithms/tree.js';
import { sameJson } from '../base/same-json.js';
import type { Reporter } from '../ted/findings.js';
import type { Snapshot } from '../ted/snapshot.js';
import { type Candidate, elect, takesPart } from './flex-algorithm.js';
import { routingOf } from './routing.js';
import type { RoutingPlane, SpfScope } from './scopes.js';

const MOST_NAMED = 10;

export function checkAlgorithms(snapshot: Snapshot, { name, report }: Reporter): void {
  const defined = new Set<number>();
  for (const { segmentRouting } of snapshot.nodes)
    for (const { algorithm } of segmentRouting?.definitions ?? []) defined.add(algorithm);
  const names = (ids: string[]): string =>
    ids.slice(0, MOST_NAMED).map(name).join(', ') + (ids.length > MOST_NAMED ? ' and others' : '');
  const content = ({ definition }: Candidate): unknown => ({ ...definition, priority: 0, protocol: 0, area: 0 });

  for (const algorithm of defined) {
    const routing = routingOf(snapshot);
    const [base, plane] = [routing.book().plane, routing.book(algorithm).plane];
    base.scopes.forEach((scope, index) => {
      const where = [scope.igp, scope.name.area, scope.name.topology && `topology ${scope.name.topology}`]
        .filter(Boolean)
        .join(' ');
      const [subject, topic] = [`algorithm ${algorithm} in ${where}`, `${algorithm}-${where.replaceAll(' ', '-')}`];
      for (const { members, candidates } of elect(base, scope, routing, algorithm)) {
        const [winner] = candidates;
        if (!winner) continue;
        const losers = candidates
          .filter((other) => !sameJson(content(other), content(winner)))
          .map(({ node }) => node.id);
        if (losers.length > 0) {
          const message = `${subject}: the definition of ${name(winner.node.id)} wins over a different one of ${names(losers)}`;
          report('definitions-clash', message, { nodes: [winner.node.id, ...losers], topic });
        }
        if (winner.definition.unsupported || typeof winner.definition.metricType === 'number') {
          report(
            'definition-unsupported',
            `${subject} has a metric or a constraint that Cairn does not know, so it has no routes here`,
            { nodes: [winner.node.id], topic },
          );
          continue;
        }
        const routers = members.filter((node) => !base.isLan[node] && takesPart(routing.nodes[node], algorithm));
        const nodes = cutOff(plane, plane.scopes[index]!, routers).map((node) => routing.numbering.nodeIds[node]!);
        if (nodes.length > 0) report('cut-off-by-algorithm', `${subject} cuts off ${names(nodes)}`, { nodes, topic });
      }
    });
  }
}

/** Those outside the largest part in which all reach each other. */
function cutOff({ graph }: RoutingPlane, { weight }: SpfScope, routers: number[]): number[] {
  let largest: number[] = [];
  for (let rest = routers; rest.length > largest.length;) {
    const [from, to] = [false, true].map((backward) => distances(graph, { origin: rest[0]!, weight, backward }));
    const isJoined = (node: number): boolean => from![node]! + to![node]! < Infinity;
    if (rest.filter(isJoined).length > largest.length) largest = rest.filter(isJoined);
    rest = rest.filter((node) => !isJoined(node));
  }
  const kept = new Set(largest);
  return routers.filter((node) => !kept.has(node));
}
