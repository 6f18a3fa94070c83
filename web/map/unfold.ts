// A rough layout in a few passes. From random places a large network's links cross the whole screen, which takes a
// slow graphics card many seconds to draw, and the force layout as long to untangle.
import type { Network } from '../state/network.js';

export interface Point {
  x: number;
  y: number;
}

/** Each axis is the difference between the hops from two nodes that lie far apart. `spacing` is the length of a hop. */
export function unfold({ nodes, links }: Network, spacing: number): Map<string, Point> {
  const ids = [...nodes.keys()].sort();
  const index = new Map(ids.map((id, position) => [id, position]));
  const neighbors = ids.map((): number[] => []);
  for (const { from, to } of links.values()) if (index.has(to)) neighbors[index.get(from)!]!.push(index.get(to)!);

  const hopsFrom = (origin: number): Int32Array => {
    const hops = new Int32Array(ids.length);
    const queue = [origin];
    hops[origin] = 1;
    for (const node of queue) {
      for (const next of neighbors[node]!) {
        if (hops[next]) continue;
        hops[next] = hops[node]! + 1;
        queue.push(next);
      }
    }
    return hops;
  };
  const highest = (score: (node: number) => number): number =>
    ids.reduce((best, _, node) => (score(node) > score(best) ? node : best), 0);
  const farthestFrom = (...known: Int32Array[]): Int32Array =>
    hopsFrom(highest((node) => Math.min(...known.map((hops) => hops[node]!))));

  const west = farthestFrom(hopsFrom(highest((node) => neighbors[node]!.length)));
  const east = farthestFrom(west);
  const south = farthestFrom(west, east);
  const north = farthestFrom(west, east, south);
  const between = (low: Int32Array, high: Int32Array, node: number): number =>
    (spacing * (low[node]! - high[node]!)) / 2;
  return new Map(ids.map((id, node) => [id, { x: between(west, east, node), y: between(south, north, node) }]));
}
