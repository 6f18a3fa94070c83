import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildGraph } from '../../algorithms/graph.js';
import { distances } from '../../algorithms/tree.js';
import { Hubs } from '../../algorithms/paths/hubs.js';
import { FAR, Landmarks } from '../../algorithms/paths/landmarks.js';
import { shortestPath } from '../../algorithms/paths/shortest-path.js';

const NODES = 10;
const ALL = [...Array(NODES).keys()];
const weight = fc.oneof({ weight: 9, arbitrary: fc.nat(12) }, fc.constant(NaN));
const arcs = fc.array(fc.tuple(fc.nat(NODES - 1), fc.nat(NODES - 1), weight), { minLength: 12, maxLength: 40 });

function floydWarshall({ tail, head }, weights) {
  const distance = ALL.map((from) => ALL.map((to) => (from === to ? 0 : FAR)));
  weights.forEach(
    (length, arc) => length < distance[tail[arc]][head[arc]] && (distance[tail[arc]][head[arc]] = length),
  );
  for (const by of ALL)
    for (const from of ALL)
      for (const to of ALL) distance[from][to] = Math.min(distance[from][to], distance[from][by] + distance[by][to]);
  return distance;
}

test('through any changes, hubs stay exact for the lowest weights seen, and no guide changes a path', () => {
  fc.assert(
    fc.property(
      arcs,
      fc.array(fc.tuple(fc.nat(), weight), { maxLength: 12 }),
      fc.nat(40),
      (list, changes, earlySteps) => {
        list.sort(([a], [b]) => a - b);
        const graph = buildGraph(
          NODES,
          list.map(([tail]) => tail),
          list.map(([, head]) => head),
        );
        const weights = Float64Array.from(list, ([, , length]) => length);
        const lowest = weights.slice();
        const [hubs, landmarks] = [new Hubs(graph, weights), new Landmarks(graph, weights)];
        for (let step = 0; step < earlySteps; step++)
          [hubs, landmarks].forEach((guide) => guide.isComplete || guide.grow());
        for (const [choice, length] of changes) {
          const arc = choice % list.length;
          weights[arc] = length;
          if (!(lowest[arc] <= length) && length >= 0) lowest[arc] = length;
          for (const guide of [hubs, landmarks]) guide.lower(arc, length);
        }
        while (!hubs.isComplete) hubs.grow();

        expect(ALL.map((from) => ALL.map((to) => (hubs.aimAt(to), hubs.distanceFrom(from))))).toEqual(
          floydWarshall(graph, lowest),
        );
        const capacity = Float32Array.from(list, (_, arc) => arc % 5);
        const pathsWith = (guides) =>
          ALL.flatMap((from) =>
            ALL.map((to) => shortestPath({ graph, from, to, capacity, need: 1, cost: { weight: weights, ...guides } })),
          );
        expect([pathsWith({ hubs }), pathsWith({ landmarks })]).toEqual([pathsWith({}), pathsWith({})]);
      },
    ),
    { numRuns: 400 },
  );
});

test('a sweep gives the distances of Bellman and Ford, whatever the scale of the weights', () => {
  const anyScale = fc.oneof(weight, fc.nat(5000), fc.constantFrom(1e-9, 3e-7, 0.1, 2 ** 24, 1e18, Infinity));
  const list = fc.array(fc.tuple(fc.nat(NODES - 1), fc.nat(NODES - 1), anyScale), { minLength: 12, maxLength: 40 });
  fc.assert(
    fc.property(list, fc.boolean(), (arcs, backward) => {
      const [tails, heads, lengths] = [0, 1, 2].map((field) => arcs.sort(([a], [b]) => a - b).map((arc) => arc[field]));
      const [near, far] = backward ? [heads, tails] : [tails, heads];
      const least = ALL.map((node) => (node === 0 ? 0 : Infinity));
      for (let round = 0; round < NODES; round++)
        lengths.forEach(
          (length, arc) => least[near[arc]] + length < least[far[arc]] && (least[far[arc]] = least[near[arc]] + length),
        );
      const sweep = { origin: 0, backward, weight: Float64Array.from(lengths) };
      expect([...distances(buildGraph(NODES, tails, heads), sweep)]).toEqual(least);
    }),
    { numRuns: 500 },
  );
});
