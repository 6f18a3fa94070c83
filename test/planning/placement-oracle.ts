// Small random placement problems, and their exact optimum from HiGHS as an integer program over all simple paths.
import { buildGraph, sumOf } from '../../algorithms/graph.js';
import fc from 'fast-check';
import loadHighs from 'highs';

const highs = await loadHighs();
const between = (min, max) => fc.integer({ min, max });

function simplePaths(network, { source, target, rules }) {
  const extend = (node, seen) => {
    if (node === target) return [[]];
    if (node !== source && rules.noTransit[node]) return [];
    return [...network.tail.keys()]
      .filter(
        (link) => network.tail[link] === node && !seen.includes(network.head[link]) && rules.cost[link] < Infinity,
      )
      .flatMap((link) => extend(network.head[link], [...seen, network.head[link]]).map((rest) => [link, ...rest]));
  };
  return extend(source, [source]);
}

/** A ring with chords and parallel links. Each demand has `choices`, all of its allowed routes, and starts on one. */
export const problems = (capacities = [40, 100, 150]) =>
  between(4, 6)
    .chain((nodeCount) => {
      const ends = fc.tuple(between(0, nodeCount - 1), between(1, nodeCount - 1));
      const link = fc.record({
        capacity: fc.constantFrom(...capacities),
        reserved: between(0, 8),
        cost: between(1, 9),
      });
      const demand = fc.record({
        ends,
        bandwidth: between(1, 30),
        maxHops: between(1, 8),
        avoids: between(0, 60),
        start: fc.nat(),
      });
      return fc.record({
        nodeCount: fc.constant(nodeCount),
        chords: fc.array(ends, { minLength: 1, maxLength: 3 }),
        links: fc.array(link, { minLength: 18, maxLength: 18 }),
        demands: fc.array(demand, { minLength: 3, maxLength: 9 }),
        noTransit: between(0, 20),
      });
    })
    .map(build);

function build({ nodeCount, chords, links, demands, noTransit }) {
  const nodes = [...Array(nodeCount).keys()];
  const endsOf = ([from, step]) => [from, (from + step) % nodeCount];
  const pairs = [...nodes.map((node) => [node, 1]), ...chords]
    .map(endsOf)
    .flatMap((pair) => [pair, pair.toReversed()])
    .sort(([a], [b]) => a - b);
  const column = (read) => Float64Array.from(pairs, (_, link) => read(links[link], link));
  const room = column(({ capacity, reserved }) => capacity - reserved);
  const network = {
    ...buildGraph(
      nodeCount,
      pairs.map(([from]) => from),
      pairs.map(([, to]) => to),
    ),
    capacity: column(({ capacity }) => capacity),
    reserved: column(({ reserved }) => reserved),
    room: [room],
  };
  const rulesWithout = (avoided) => ({
    cost: column(({ cost }, link) => (link === avoided ? Infinity : cost)),
    largest: room,
    noTransit: Uint8Array.from(nodes, (node) => node === noTransit),
  });
  const common = rulesWithout(-1);
  return {
    network,
    demands: demands.flatMap(({ ends, bandwidth, maxHops, avoids, start }) => {
      const [source, target] = endsOf(ends);
      const rules = avoids < pairs.length ? rulesWithout(avoids) : common;
      const allow = (route) => route.length <= maxHops;
      const choices = simplePaths(network, { source, target, rules })
        .filter(allow)
        .filter((route) => route.every((link) => bandwidth <= room[link]));
      const lightest = (weights) => {
        const [route] = choices.toSorted((a, b) => sumOf(weights, a) - sumOf(weights, b) || 0);
        return sumOf(weights, route) < Infinity ? { route, exact: true } : undefined;
      };
      const route = choices[start % choices.length];
      return route ? [{ source, target, bandwidth, level: 0, rules, limits: { allow, lightest }, route, choices }] : [];
    }),
  };
}

function solve({ network, demands }, objective, peakBound) {
  const picks = demands.flatMap((demand, index) =>
    demand.choices.map((route, choice) => ({ demand, route, name: `x${index}_${choice}` })),
  );
  const sum = (list, factor) => list.map((pick) => `+ ${factor(pick)} ${pick.name}`).join(' ');
  const rows = [
    ...demands.map(
      (demand) =>
        `${sum(
          picks.filter((pick) => pick.demand === demand),
          () => 1,
        )} = 1`,
    ),
    ...[...network.capacity].map((capacity, link) => {
      const crossing = picks.filter(({ route }) => route.includes(link));
      return `${sum(crossing, ({ demand }) => demand.bandwidth)} - ${capacity} peak <= ${-network.reserved[link]}`;
    }),
  ];
  const cost = sum(picks, ({ demand, route }) => demand.bandwidth * sumOf(demand.rules.cost, route));
  const text = [
    ['Minimize', objective === 'peak' ? 'peak' : `0 peak ${cost}`],
    ['Subject To', ...rows],
    ['Bounds', `0 <= peak <= ${peakBound}`],
    ['Binary', ...picks.map(({ name }) => name), 'End'],
  ];
  const { Status, ObjectiveValue } = highs.solve(text.flat().join('\n'), { mip_rel_gap: 0 });
  if (Status !== 'Optimal') throw new Error(`HiGHS: ${Status}`);
  return ObjectiveValue;
}

export const leastPeak = (problem) => solve(problem, 'peak', 1000);
export const leastCostUnder = (problem, peak) => solve(problem, 'cost', peak + 1e-7);

/** Each link's utilisation under these routes, worked out afresh. */
export function utilizations({ network, demands }, routes) {
  const load = [...network.reserved];
  routes.forEach((route, index) => route?.forEach((link) => (load[link] += demands[index].bandwidth)));
  return load.map((bits, link) => bits / network.capacity[link]);
}
