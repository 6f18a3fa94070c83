// Problems on typed arrays, too large or too tangled for the first and simplest search to solve.
import { buildGraph, sumOf } from '../../algorithms/graph.js';

/** A grid with some diagonals and parallel links, between random ends. Weights may tie, be zero or be fractions. */
export function randomGrid(dice, width, height, { extraPercent = 15, waypoints = 0 } = {}) {
  const wires = [];
  for (let node = 0; node < width * height; node++) {
    const [isRight, isBottom] = [node % width === width - 1, node >= width * (height - 1)];
    if (!isRight) wires.push([node, node + 1]);
    if (!isBottom) wires.push([node, node + width]);
    if (isRight || isBottom) continue;
    for (const extra of [
      [node, node + 1],
      [node, node + width + 1],
      [node + 1, node + width],
    ])
      if (dice.below(100) < extraPercent) wires.push(extra);
  }
  const weigh = dice.pick(
    () => 10 + dice.below(90),
    () => dice.below(3),
    () => 10 * (1 + dice.below(4)),
    () => dice.below(1000) / 7,
  );
  const arcs = wires
    .flatMap(([a, b], wire) => {
      const common = {
        wire,
        cost: weigh(),
        use: 1 + dice.below(20),
        groups: dice.some(8, [1, 2, 3, 1000 + a, 2000 + b]),
      };
      return [
        { ...common, tail: a, head: b },
        { ...common, tail: b, head: a, cost: dice.pick(common.cost, weigh()) },
      ];
    })
    .sort((a, b) => a.tail - b.tail);
  const column = (name) => arcs.map((arc) => arc[name]);
  const graph = buildGraph(width * height, column('tail'), column('head'));
  const [from, to, ...others] = dice.shuffled([...Array(graph.nodeCount).keys()]);
  const cost = { weight: Float64Array.from(column('cost')) };
  const search = {
    graph,
    from,
    to,
    via: others.slice(0, waypoints),
    cost,
    limits: [],
    capacity: new Float32Array(arcs.length),
    need: 0,
  };
  const first = Int32Array.from([0, ...column('groups').map(({ length }) => length)]);
  for (let arc = 0; arc < arcs.length; arc++) first[arc + 1] += first[arc];
  const risks = {
    link: Int32Array.from(arcs, ({ wire }) => arcs.findIndex((other) => other.wire === wire)),
    node: new Uint8Array(graph.nodeCount),
    groups: { first, ids: Uint32Array.from(column('groups').flat()) },
  };
  return { arcs, search, risks, use: Float64Array.from(column('use')), spare: others.slice(waypoints) };
}

export function isValid({ graph, from, to, via, limits }, path) {
  const nodes = [from, ...path.map((arc) => graph.head[arc])];
  return (
    path.every((arc, at) => graph.tail[arc] === nodes[at]) &&
    nodes.at(-1) === to &&
    new Set(nodes).size === nodes.length &&
    nodes.filter((node) => via.includes(node)).join() === via.join() &&
    limits.every(({ weight, max }) => sumOf(weight, path) <= max)
  );
}
