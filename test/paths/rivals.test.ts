// The networks that `optimality` tries are mostly solved before any toll is set. These grids need tolls and branching.
import { expect, test } from 'vitest';
import { sumOf } from '../../algorithms/graph.js';
import { findCorridor } from '../../algorithms/paths/corridor.js';
import { Hubs } from '../../algorithms/paths/hubs.js';
import { Landmarks } from '../../algorithms/paths/landmarks.js';
import { atOnce } from '../../src/base/turns.js';
import { detach } from '../../algorithms/paths/problem.js';
import { solve } from '../../algorithms/paths/solve.js';
import { cheapestThrough } from '../../algorithms/paths/waypoints.js';
import { isValid, randomGrid } from './grids.js';
import { forManySeeds } from './random.js';

const never = () => false;

/** `slack` times the least that a path can use. */
function limitFor(search, weight, slack) {
  const [path = []] = solve({ search: { ...search, cost: { weight } }, count: 1 }, never).paths;
  return { weight, max: slack * sumOf(weight, path) };
}

/** Cheapest first. */
function everyPath(search) {
  const { graph, from, to, cost } = search;
  const paths = [];
  const walk = (node, path, visited) => {
    if (node === to) return isValid(search, path) && paths.push({ path, cost: sumOf(cost.weight, path) });
    for (let arc = graph.firstOut[node]; arc < graph.firstOut[node + 1]; arc++)
      if (!(visited & (1 << graph.head[arc]))) walk(graph.head[arc], [...path, arc], visited | (1 << graph.head[arc]));
  };
  walk(from, [], 1 << from);
  return paths.sort((a, b) => a.cost - b.cost);
}

test('legs under tolls give the cheapest path through waypoints, or prove that there is none', () => {
  const outcomes = new Set();
  forManySeeds(120, (dice) => {
    const { search } = randomGrid(dice, 4, 4, { extraPercent: 8, waypoints: 1 + dice.below(4) });
    const [best] = everyPath(search);
    const path = cheapestThrough(search, findCorridor(search), never);
    outcomes.add(best !== undefined);
    if (!best) return expect(path).toBeUndefined();
    expect(isValid(search, path)).toBe(true);
    expect(sumOf(search.cost.weight, path)).toBeCloseTo(best.cost, 8);
  });
  expect(outcomes.size).toBe(2);
});

test('a pair under bounds, with risk groups or with other ends, is that of brute force', () => {
  const outcomes = new Set();
  forManySeeds(200, (dice) => {
    const { arcs, search, risks, use, spare } = randomGrid(dice, 4, 3);
    if (dice.below(3) > 0) search.limits.push(limitFor(search, use, dice.pick(1.5, 2, 3)));
    const partner = dice.maybe(40, { ...search, from: dice.pick(search.from, spare[0]), to: spare[1] });
    const legs = [search, partner ?? search];
    if (dice.below(2))
      risks.node = risks.node.map((_, node) => +!legs.every(({ from, to }) => node === from || node === to));
    const risksOf = (path) =>
      path.flatMap((arc) => {
        const { wire, groups, tail, head } = arcs[arc];
        return [
          `wire ${wire}`,
          ...groups,
          ...[tail, head].filter((node) => risks.node[node]).map((node) => `node ${node}`),
        ];
      });
    const areDisjoint = (a, b) => !a.some((risk) => b.includes(risk));
    const [firsts, seconds] = legs.map((leg) =>
      everyPath(leg).map(({ path, cost }) => ({ cost, risks: risksOf(path) })),
    );
    let least = Infinity;
    for (const a of firsts)
      for (const b of seconds) if (a.cost + b.cost < least && areDisjoint(a.risks, b.risks)) least = a.cost + b.cost;

    const { paths, proved } = solve({ search, count: 1, pair: { partner, risks } }, never);
    outcomes.add(least < Infinity);
    expect([proved, paths.length]).toEqual([true, least < Infinity ? 2 : 0]);
    if (least === Infinity) return;
    expect([...paths.map((path, side) => isValid(legs[side], path)), areDisjoint(...paths.map(risksOf))]).toEqual([
      true,
      true,
      true,
    ]);
    expect(sumOf(search.cost.weight, paths.flat())).toBeCloseTo(least, 8);
  });
  expect(outcomes.size).toBe(2);
});

test('no guide changes which of several equal answers a hard search gives', () => {
  forManySeeds(12, (dice) => {
    const { search, risks, use, spare } = randomGrid(dice, 9, 9, { extraPercent: 40 });
    const weight = search.cost.weight.map(() => 1 + dice.below(2));
    const [hubs, landmarks] = [new Hubs(search.graph, weight), new Landmarks(search.graph, weight)];
    for (const guide of [hubs, landmarks]) while (!guide.isComplete) guide.grow();
    for (const cost of [
      { weight, hubs },
      { weight, landmarks },
    ]) {
      const guided = { ...search, cost };
      const problems = [
        { pair: { risks } },
        { pair: { risks: { ...risks, groups: undefined } } },
        { pair: { risks, partner: { ...guided, from: spare[0], to: spare[1] } } },
        { pair: { risks }, search: { ...guided, limits: [limitFor(search, use, 1.5)] } },
        { search: { ...guided, via: spare.slice(0, 2) } },
        { widths: (arc) => use[arc] },
      ].map((part) => ({ search: guided, count: 1, ...part }));
      for (const problem of problems) expect(solve(problem, never)).toEqual(solve(atOnce(detach(problem)), never));
    }
  });
});

test('with no time at all, there is still a path through waypoints, a path within two bounds, and a pair within one', () => {
  forManySeeds(15, (dice) => {
    const { search, risks, use } = randomGrid(dice, 14, 14, { extraPercent: 70, waypoints: 4 });
    const direct = { ...search, via: [] };
    const other = use.map(() => 1 + dice.below(20));
    const [balanced] = solve(
      { search: { ...direct, cost: { weight: use.map((value, arc) => value + other[arc]) } }, count: 1 },
      never,
    ).paths;
    const problems = [
      { search },
      { search: { ...search, limits: [limitFor(search, use, 1.3)] } },
      { search: { ...direct, limits: [use, other].map((weight) => ({ weight, max: 1.3 * sumOf(weight, balanced) })) } },
      { search: { ...direct, limits: [limitFor(direct, use, 8)] }, pair: { risks: { ...risks, groups: undefined } } },
    ];
    for (const problem of problems) {
      const { paths } = solve({ ...problem, count: 1 }, () => true);
      const validity = paths.map((path) => isValid(problem.search, path));
      expect(validity, `problem ${problems.indexOf(problem)}`).toEqual(problem.pair ? [true, true] : [true]);
    }
  });
});
