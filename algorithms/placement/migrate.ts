// Improves an assignment that already carries traffic, by a limited number of moves that can be made one after another.
import { sumOf } from '../graph.js';
import { Assignment } from './assignment.js';
import { part, place } from './place.js';
import { Potential } from './potential.js';
import { type Control, type Demand, type Network, type Route, sameRoute, UNLIMITED } from './problem.js';
import { Tree } from '../tree.js';

export interface Move {
  demand: number;
  route: Route;
}

export interface Migration {
  /** After all the moves. */
  assignment: Assignment;
  /** In an order in which each finds room. A move shares bandwidth with the route that it leaves. */
  moves: Move[];
  /** It holds however many demands move. */
  lowerBound: number;
}

type Plan = Omit<Migration, 'lowerBound'>;

const SHARPNESS = 64;
/** How many of the largest demands on the fullest link compete for each move. */
const CANDIDATES = 24;

/** Each demand starts on its `route` and moves at most once. The peak never ends higher than it began. */
export function migrate(network: Network, demands: Demand[], maxMoves: number, control = UNLIMITED): Migration {
  const tree = new Tree(network);
  const start = (): Plan => {
    const assignment = new Assignment(network, demands);
    assignment.mayOverbook = false;
    return { assignment, moves: [] };
  };
  const stepwise = start();
  relieve(stepwise, tree, maxMoves, control);

  const ideal = place(network, demands, true, part(control, 0.1, 1));
  const towardsIdeal = start();
  approach(towardsIdeal, withFewerMoves(ideal.assignment), maxMoves);

  const plans = [stepwise, towardsIdeal];
  for (const plan of plans) economize(plan, tree, maxMoves, control);
  plans.sort(
    (a, b) =>
      compare(a.assignment.peak(), b.assignment.peak()) ||
      compare(a.assignment.cost(), b.assignment.cost()) ||
      a.moves.length - b.moves.length,
  );
  return { ...plans[0]!, lowerBound: ideal.lowerBound };
}

function compare(a: number, b: number): number {
  return Math.abs(a - b) <= 1e-9 * Math.max(a, b) ? 0 : a - b;
}

/** Takes from the fullest link, again and again, the demand whose move helps most. */
function relieve({ assignment, moves }: Plan, tree: Tree, maxMoves: number, control: Control): void {
  const { demands } = assignment;
  const unmoved = new Set([...demands.keys()].sort((a, b) => demands[b]!.bandwidth - demands[a]!.bandwidth));
  let best = { peak: assignment.peak(), moveCount: 0 };
  while (moves.length < maxMoves && best.peak > 0 && !control.isOutOfTime()) {
    const [link, peak] = [assignment.peakLink(), assignment.peak()];
    const costWeight = 1e-3 / (assignment.cost() || 1);
    const potential = new Potential(assignment, tree, { steepness: SHARPNESS / peak, reference: peak, costWeight });
    const crossing = [...unmoved].filter((index) => demands[index]!.route.includes(link));
    const [choice] = ranked(crossing.slice(0, CANDIDATES).map((index) => bestMove(potential, index, link)));
    if (!choice) break;
    assignment.assign(choice.demand, choice.route);
    moves.push(choice);
    unmoved.delete(choice.demand);
    if (assignment.peak() < best.peak) best = { peak: assignment.peak(), moveCount: moves.length };
  }
  for (const { demand } of moves.splice(best.moveCount)) assignment.assign(demand, demands[demand]!.route);
}

interface Option extends Move {
  gain: number;
}

function bestMove(potential: Potential, index: number, avoidedLink?: number): Option | undefined {
  const demand = potential.assignment.demands[index]!;
  potential.assign(index, undefined);
  const route = potential.bestRoute(demand, avoidedLink);
  const gain = route ? compare(potential.rise(demand, demand.route), potential.rise(demand, route)) : 0;
  potential.assign(index, demand.route);
  return route && gain > 0 ? { demand: index, route, gain } : undefined;
}

function ranked(options: (Option | undefined)[]): Option[] {
  return options.filter((option) => option !== undefined).sort((a, b) => b.gain - a.gain);
}

/** The moves that lead to the assignment, less those that lower neither its peak nor its cost. */
function withFewerMoves(target: Assignment): Move[] {
  target.ceiling = target.peak();
  return target.demands.flatMap((demand, index) => {
    const route = target.routes[index]!;
    if (sameRoute(route, demand.route)) return [];
    target.assign(index, undefined);
    const mayStay =
      sumOf(demand.rules.cost, demand.route) <= sumOf(demand.rules.cost, route) &&
      demand.route.every((link) => target.takes(link, demand));
    target.assign(index, mayStay ? demand.route : route);
    return mayStay ? [] : [{ demand: index, route }];
  });
}

/** Makes the moves as room for them appears. Those that wait for each other in a circle are never made. */
function approach({ assignment, moves }: Plan, wanted: Move[], maxMoves: number): void {
  if (wanted.length > maxMoves) return;
  for (let waiting = wanted, before = Infinity; waiting.length < before;) {
    before = waiting.length;
    waiting = waiting.filter((move) => !tryMove({ assignment, moves }, move));
  }
}

/** Spends the moves that are left on cheaper routes under the same peak. */
function economize(plan: Plan, tree: Tree, maxMoves: number, control: Control): void {
  const { assignment, moves } = plan;
  if (moves.length >= maxMoves) return;
  assignment.ceiling = assignment.peak();
  const potential = new Potential(assignment, tree, { steepness: 0, reference: 0, costWeight: 1 });
  const moved = new Set(moves.map(({ demand }) => demand));
  const options = assignment.demands.map((_, index) =>
    moved.has(index) || control.isOutOfTime() ? undefined : bestMove(potential, index),
  );
  for (const move of ranked(options)) if (moves.length < maxMoves) tryMove(plan, move);
}

function tryMove({ assignment, moves }: Plan, move: Move): boolean {
  const demand = assignment.demands[move.demand]!;
  assignment.assign(move.demand, undefined);
  const fits = move.route.every((link) => assignment.takes(link, demand));
  assignment.assign(move.demand, fits ? move.route : demand.route);
  if (fits) moves.push(move);
  return fits;
}
