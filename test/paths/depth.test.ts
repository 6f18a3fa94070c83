// The networks that `optimality` tries are solved by label setting before the rounds of segments begin.
import { expect, test } from 'vitest';
import { sumOf } from '../../algorithms/graph.js';
import { findCorridor } from '../../algorithms/paths/corridor.js';
import { cheapestWithinDepth } from '../../algorithms/paths/depth.js';
import { solve } from '../../algorithms/paths/solve.js';
import { answerSteps } from '../../src/paths/compute.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import { BruteForce } from './brute-force.js';
import { isValid, randomGrid } from './grids.js';
import { forManySeeds, randomNetwork, randomRequest } from './random.js';

const never = () => false;
const byRounds = (search) => cheapestWithinDepth(search, findCorridor(search), never);

function withSegments(dice, search, depth, { sidPercent = 100, routesAdjacencies = false } = {}) {
  const { graph } = search;
  const byNode = (Type, value) => Type.from({ length: graph.nodeCount }, (_, node) => value(node));
  const weight = search.cost.weight.map(() => dice.pick(2, 3, 3, 5, 20));
  const rules = {
    plane: { graph, isLan: byNode(Uint8Array, () => 0), scopes: [{ weight, noTransit: byNode(Uint8Array, () => 0) }] },
    hasAdjacencySid: Uint8Array.from(weight, () => +dice.chance(sidPercent)),
    lanCrossings: new Set(),
    sidIndex: byNode(Float64Array, (node) => (dice.chance(sidPercent) ? node : -1)),
    sidScope: byNode(Int32Array, () => 0),
    contested: new Map(),
    srgbSize: byNode(Float64Array, () => graph.nodeCount),
    routesAdjacencies,
  };
  return { ...search, segments: { rules, depths: new Map(Array.from(weight, (_, arc) => [arc, depth])) } };
}

/** By Floyd and Warshall's algorithm with a count of shortest routes, and then a round for each segment. */
function leastCost({ graph, from, to, cost, segments: { rules, depths } }) {
  const nodes = [...Array(graph.nodeCount).keys()];
  const arcs = [...graph.tail.keys()].filter((arc) => graph.head[arc] !== from && graph.tail[arc] !== to);
  const routes = nodes.map(() => nodes.map(() => ({ length: Infinity, count: 0, cost: Infinity })));
  const consider = (route, length, count, cost) => {
    if (length < route.length) Object.assign(route, { length, count, cost });
    else if (length === route.length) route.count += count;
  };
  rules.plane.scopes[0].weight.forEach((length, arc) =>
    consider(routes[graph.tail[arc]][graph.head[arc]], length, 1, arcs.includes(arc) ? cost.weight[arc] : Infinity),
  );
  for (const by of nodes) {
    for (const a of nodes) {
      for (const b of nodes) {
        const [first, second] = [routes[a][by], routes[by][b]];
        if (a !== by && b !== by && a !== b)
          consider(routes[a][b], first.length + second.length, first.count * second.count, first.cost + second.cost);
      }
    }
  }
  let least = nodes.map((node) => (node === from ? 0 : Infinity));
  for (let depth = depths.get(0); depth > 0; depth--) {
    const isSole = (a, b) => rules.sidIndex[b] >= 0 && routes[a][b].count === 1;
    const routed = nodes.map((b) =>
      Math.min(least[b], ...nodes.map((a) => (isSole(a, b) ? least[a] + routes[a][b].cost : Infinity))),
    );
    const before = rules.routesAdjacencies ? [...routed] : least;
    for (const arc of arcs.filter((arc) => rules.hasAdjacencySid[arc]))
      routed[graph.head[arc]] = Math.min(routed[graph.head[arc]], before[graph.tail[arc]] + cost.weight[arc]);
    least = routed;
  }
  return least[to];
}

test('the rounds find the least cost within the depth, for MPLS and SRv6, also where some SIDs are missing', () => {
  const outcomes = new Set();
  forManySeeds(40, (dice) => {
    const options = { sidPercent: dice.pick(100, 70), routesAdjacencies: dice.chance(40) };
    const search = withSegments(dice, randomGrid(dice, 10, 6, { extraPercent: 40 }).search, 1 + dice.below(5), options);
    const [least, walk] = [leastCost(search), byRounds(search)];
    outcomes.add(least < Infinity);
    if (least === Infinity) expect(walk).toBeUndefined();
    else expect(sumOf(search.cost.weight, walk)).toBeCloseTo(least, 8);
  });
  expect(outcomes.size).toBe(2);
});

test('with LANs, overloaded routers and small SRGBs, they never miss what brute force finds, and seldom claim more', () => {
  const gaps = [];
  forManySeeds(300, (dice) => {
    const network = randomNetwork(dice, { sr: true });
    for (const node of network.nodes) if (node.kind === 'router' && dice.chance(10)) node.overloaded = true;
    const request = randomRequest(dice, network, ['sr']);
    const { search } = answerSteps(Snapshot.of(network), request, {}).next().value;
    const [best] = new BruteForce(network, request).best().scores;
    if (best) gaps.push(best[1] - sumOf(search.cost.weight, byRounds(search)));
  });
  expect(Math.min(...gaps)).toBe(0);
  expect(gaps.filter((gap) => gap > 0).length).toBeLessThan(gaps.length / 20);
});

test('with no time at all, there is still a path within the depth', () => {
  forManySeeds(10, (dice) => {
    const grid = { ...randomGrid(dice, 14, 14, { extraPercent: 70 }).search, from: 0, to: 195 };
    const search = withSegments(dice, grid, 6);
    const { paths } = solve({ search, count: 1 }, () => true);
    expect(paths.map((path) => isValid(search, path))).toEqual([true]);
  });
});
