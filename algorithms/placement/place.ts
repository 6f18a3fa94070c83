import { balance } from './balance.js';
import { cheapen } from './cheapen.js';
import { Assignment } from './assignment.js';
import { Potential } from './potential.js';
import { type Control, type Demand, type Network, UNLIMITED } from './problem.js';
import { Tree } from '../tree.js';

export interface Placement {
  assignment: Assignment;
  /** No placement of the demands that were placed has a lower peak. */
  lowerBound: number;
}

/** Places the demands. Unless `mayOverbook`, those for which there is no room stay without a route. */
export function place(network: Network, demands: Demand[], mayOverbook: boolean, control = UNLIMITED): Placement {
  const assignment = new Assignment(network, demands);
  const tree = new Tree(network);
  let lowerBound = balance(assignment, tree, part(control, 0, 0.6));
  assignment.mayOverbook = mayOverbook;
  if (!mayOverbook && assignment.isOverbooked()) {
    const balanced = [...assignment.routes];
    assignment.restore(demands.map(() => undefined));
    admit(assignment, tree, balanced);
    lowerBound = balance(assignment, tree, part(control, 0.6, 0.7));
  }
  // Moves can open room for a demand that was left out. More demands can only raise the optimum, so the bound holds.
  do cheapen(assignment, tree, part(control, 0.7, 1));
  while (admit(assignment, tree, []) > 0);
  return { assignment, lowerBound };
}

/** Adds the demands that have no route, as far as they fit. Returns how many did. */
function admit(assignment: Assignment, tree: Tree, preferred: Assignment['routes']): number {
  const { demands, routes } = assignment;
  const waiting = [...demands.keys()].filter((index) => !routes[index]);
  waiting.sort((a, b) => byClaim(demands[a]!, demands[b]!));
  const potential = new Potential(assignment, tree, { steepness: 4, reference: 1, costWeight: 0 });
  for (const index of waiting) {
    const [demand, route] = [demands[index]!, preferred[index]];
    potential.assign(index, route && potential.fits(demand, route) ? route : potential.bestRoute(demand));
  }
  return waiting.filter((index) => routes[index]).length;
}

/** The strongest first. Among equals the shortest, since they carry most for the room that they take. */
function byClaim(a: Demand, b: Demand): number {
  return a.level - b.level || a.route.length - b.route.length || b.bandwidth - a.bandwidth;
}

/** The control for a step that covers this range of the progress. */
export function part(control: Control, start: number, end: number): Control {
  return {
    progress: (share) => control.progress(start + share * (end - start)),
    isOutOfTime: () => control.isOutOfTime(),
  };
}
