// Graphs that brute force can handle are solved before the Lagrangian bounds begin. These are not, and having no cycles,
// they let dynamic programming give the k best costs.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildGraph, sumOf } from '../../algorithms/graph.js';
import { solve } from '../../algorithms/paths/solve.js';

const [NODES, FAN_OUT, REACH, COUNT] = [90, 4, 5, 3];
const ARCS = (NODES - 1) * FAN_OUT;

function bestCosts({ graph, cost, limits }) {
  const byUse = Array.from({ length: NODES }, () => new Map());
  byUse[0].set(limits.map(() => 0).join(), [0]);
  const cheapest = (costs) => costs.sort((a, b) => a - b).slice(0, COUNT);
  for (let arc = 0; arc < ARCS; arc++) {
    const further = byUse[graph.head[arc]];
    for (const [before, costs] of byUse[graph.tail[arc]]) {
      const after = before.split(',').map((spent, limit) => Number(spent) + limits[limit].weight[arc]);
      if (after.some((spent, limit) => spent > limits[limit].max)) continue;
      const extended = costs.map((sum) => sum + cost.weight[arc]);
      further.set(after.join(), cheapest([...(further.get(after.join()) ?? []), ...extended]));
    }
  }
  return cheapest([...byUse.at(-1).values()].flat());
}

test('the k best costs under one or two bounds equal those of dynamic programming', () => {
  const arc = fc.record({ span: fc.integer({ min: 1, max: REACH }), use: fc.nat(6), noise: fc.nat(25) });
  const arcs = fc.array(fc.noBias(arc), { minLength: ARCS, maxLength: ARCS });
  fc.assert(
    fc.property(
      arcs,
      fc.integer({ min: 25, max: 75 }),
      fc.option(fc.integer({ min: 20, max: 28 })),
      (list, maxUse, maxHops) => {
        const tails = list.map((_, at) => Math.floor(at / FAN_OUT));
        const heads = list.map(({ span }, at) => Math.min(NODES - 1, tails[at] + span));
        const limits = [{ weight: Float64Array.from(list, ({ use }) => use), max: maxUse }];
        if (maxHops) limits.push({ weight: new Float64Array(ARCS).fill(1), max: maxHops });
        // What is cheap uses much, so that few partial paths beat one another.
        const cost = { weight: Float64Array.from(list, ({ span, use, noise }) => 60 * span + 20 * (6 - use) + noise) };
        const graph = buildGraph(NODES, tails, heads);
        const search = {
          graph,
          from: 0,
          to: NODES - 1,
          via: [],
          cost,
          limits,
          capacity: new Float32Array(ARCS),
          need: 0,
        };

        const { paths, proved } = solve({ search, count: COUNT }, () => false);
        expect([proved, paths.map((path) => sumOf(cost.weight, path))]).toEqual([true, bestCosts(search)]);
        for (const path of paths)
          for (const { weight, max } of limits) expect(sumOf(weight, path)).toBeLessThanOrEqual(max);
      },
    ),
    { numRuns: 40, endOnFailure: true },
  );
});
