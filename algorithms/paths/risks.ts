import type { Graph } from '../graph.js';
import type { RiskGroups, Risks } from './problem.js';

/** Groups outlive a request, so they are turned round once. */
const arcsByGroup = new WeakMap<RiskGroups, Map<number, number[]>>();

function membersOf(groups: RiskGroups): Map<number, number[]> {
  let members = arcsByGroup.get(groups);
  if (members) return members;
  arcsByGroup.set(groups, (members = new Map<number, number[]>()));
  const { first, ids } = groups;
  for (let arc = 0, at = 0; at < ids.length; at++) {
    while (first[arc + 1]! <= at) arc++;
    if (!members.get(ids[at]!)?.push(arc)) members.set(ids[at]!, [arc]);
  }
  return members;
}

/** Gives links, nodes and risk groups one range of numbers, and finds the arcs that each would take down. */
export class RiskIndex {
  private tollgates: Map<number, number[]> | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly risks: Risks,
  ) {}

  /** A risk may be listed more than once. */
  ofPath(arcs: readonly number[]): number[] {
    const { arcCount, nodeCount, tail, head } = this.graph;
    const { link, node, groups } = this.risks;
    const found: number[] = [];
    for (const arc of arcs) {
      if (link[arc]! >= 0) found.push(link[arc]!);
      if (node[tail[arc]!]) found.push(arcCount + tail[arc]!);
      if (node[head[arc]!]) found.push(arcCount + head[arc]!);
      if (!groups) continue;
      for (let at = groups.first[arc]!; at < groups.first[arc + 1]!; at++)
        found.push(arcCount + nodeCount + groups.ids[at]!);
    }
    return found;
  }

  shared(a: readonly number[], b: readonly number[]): number[] {
    const ofB = this.ofPath(b);
    return this.ofPath(a).filter((risk, at, ofA) => ofB.includes(risk) && ofA.indexOf(risk) === at);
  }

  arcsAtRisk(risk: number): number[] {
    const { arcCount, nodeCount, tail } = this.graph;
    if (risk < arcCount) return this.arcsAround(tail[risk]!).filter((arc) => this.risks.link[arc] === risk);
    if (risk < arcCount + nodeCount) return this.arcsAround(risk - arcCount);
    return membersOf(this.risks.groups!).get(risk - arcCount - nodeCount)!;
  }

  /** Arcs at this risk of which a path takes one at most, and one if it passes the risk; none if there is no such set. */
  tollgatesOf(risk: number): number[] {
    this.tollgates ??= new Map();
    let gates = this.tollgates.get(risk);
    if (gates) return gates;
    const { arcCount, nodeCount, tail, head } = this.graph;
    gates = this.arcsAtRisk(risk);
    const ends = new Set(gates.flatMap((arc) => [tail[arc], head[arc]]));
    if (risk >= arcCount && risk < arcCount + nodeCount) gates = gates.filter((arc) => head[arc] === risk - arcCount);
    else if (ends.size > 2) gates = [];
    this.tollgates.set(risk, gates);
    return gates;
  }

  /** The arcs that share a risk with the path. */
  arcsAtRiskWith(path: readonly number[]): number[] {
    const arcs: number[] = [];
    for (const risk of this.ofPath(path)) for (const arc of this.arcsAtRisk(risk)) arcs.push(arc);
    return arcs;
  }

  private arcsAround(node: number): number[] {
    const { firstOut, firstIn, inArc } = this.graph;
    const arcs: number[] = [];
    for (let arc = firstOut[node]!; arc < firstOut[node + 1]!; arc++) arcs.push(arc);
    for (let at = firstIn[node]!; at < firstIn[node + 1]!; at++) arcs.push(inArc[at]!);
    return arcs;
  }
}
