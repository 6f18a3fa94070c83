import type { Random } from '../random.js';
import type { Potential } from './potential.js';
import type { Route } from './problem.js';

const MOST_LIFTED = 6;
const SAMPLES_FOR_A_CROSSING = 200;

/**
 * Large demands can block each other so that no single move helps. This lifts a few, among them some that cross the
 * link, and puts them back in a random order. It keeps the result unless the potential rose by more than `slack`.
 */
export function shake(potential: Potential, link: number, slack: number, random: Random): void {
  const { routes, demands } = potential.assignment;
  const lifted = new Map<number, Route>();
  let rise = 0;
  for (let count = 2 + random(MOST_LIFTED - 1); count > 0; count--) {
    const index = lifted.size === 0 || random(3) === 0 ? crossing(routes, link, random) : random(routes.length);
    const route = routes[index];
    if (!route) continue;
    lifted.set(index, route);
    potential.assign(index, undefined);
    rise -= potential.rise(demands[index]!, route);
  }

  const waiting = [...lifted.keys()];
  while (waiting.length > 0 && rise <= slack) {
    const index = waiting.splice(random(waiting.length), 1)[0]!;
    const demand = demands[index]!;
    const old = lifted.get(index)!;
    // Without a push, the first demand would mostly return to where it was.
    const avoided = waiting.length === lifted.size - 1 && random(2) === 0 ? old[random(old.length)] : undefined;
    const route = potential.bestRoute(demand, avoided);
    rise += route ? potential.rise(demand, route) : Infinity;
    potential.assign(index, route);
  }
  if (rise > slack) for (const [index, route] of lifted) potential.assign(index, route);
}

function crossing(routes: (Route | undefined)[], link: number, random: Random): number {
  let index = random(routes.length);
  for (let tries = 1; tries < SAMPLES_FOR_A_CROSSING && !routes[index]?.includes(link); tries++) {
    index = random(routes.length);
  }
  return index;
}
