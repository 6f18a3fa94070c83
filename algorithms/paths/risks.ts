import type { Graph } from '../graph.js';
import type { Risks } from './problem.js';

/** Gives links, nodes and risk groups one range of numbers, and finds the arcs that each would take down. */
export class RiskIndex {
  private readonly arcsByRisk = new Map<number, number[]>();

  constructor(
    private readonly graph: Graph,
    private readonly risks: Risks,
  ) {}

  ofArc(arc: number): number[] {
    const { arcCount, nodeCount, tail, head } = this.graph;
    const { link, node, groups } = this.risks;
    const found = link[arc]! >= 0 ? [link[arc]!] : [];
    for (const end of [tail[arc]!, head[arc]!]) if (node[end]) found.push(arcCount + end);
    if (groups) {
      for (let at = groups.first[arc]!; at < groups.first[arc + 1]!; at++)
        found.push(arcCount + nodeCount + groups.ids[at]!);
    }
    return found;
  }

  ofPath(arcs: readonly number[]): Set<number> {
    return new Set(arcs.flatMap((arc) => this.ofArc(arc)));
  }

  shared(a: readonly number[], b: readonly number[]): number[] {
    const ofB = this.ofPath(b);
    return [...this.ofPath(a)].filter((risk) => ofB.has(risk));
  }

  arcsAtRisk(risk: number): number[] {
    if (!this.arcsByRisk.has(risk)) this.arcsByRisk.set(risk, this.findArcs(risk));
    return this.arcsByRisk.get(risk)!;
  }

  private findArcs(risk: number): number[] {
    const { arcCount, nodeCount, tail } = this.graph;
    if (risk < arcCount) return this.arcsAround(tail[risk]!).filter((arc) => this.risks.link[arc] === risk);
    if (risk < arcCount + nodeCount) return this.arcsAround(risk - arcCount);
    const { first, ids } = this.risks.groups!;
    const group = risk - arcCount - nodeCount;
    const arcs: number[] = [];
    for (let at = ids.indexOf(group), arc = 0; at >= 0; at = ids.indexOf(group, at + 1)) {
      while (first[arc + 1]! <= at) arc++;
      arcs.push(arc);
    }
    return arcs;
  }

  private arcsAround(node: number): number[] {
    const { firstOut, firstIn, inArc } = this.graph;
    const leaving = Array.from(
      { length: firstOut[node + 1]! - firstOut[node]! },
      (_, offset) => firstOut[node]! + offset,
    );
    return [...leaving, ...inArc.subarray(firstIn[node], firstIn[node + 1])];
  }
}
