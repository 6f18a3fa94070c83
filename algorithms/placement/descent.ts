import { sumOf } from '../graph.js';
import type { Potential } from './potential.js';
import { type Control, type Route } from './problem.js';

/** A gain below this share of what the demand adds is rounding noise. */
const NOISE = 1e-9;
/** An offer costs far less than a search, and so is worth making for this share of the gain. */
const WORTH_AN_OFFER = 0.05;
/** Past this many demands each is so small that the share shrinks with them. */
const MANY_DEMANDS = 20_000;

/**
 * Offers each demand a better route once, and returns by how much the potential fell.
 *
 * The potential is convex, so a demand whose route is lightest under the slopes cannot gain: one tree for each source
 * settles most demands, and offers the others its own route. Where that fails, a demand that could gain at least
 * `searchAbove` gets a search of its own.
 */
export function descend(potential: Potential, groups: number[][], searchAbove: number, control: Control): number {
  const { assignment, tree } = potential;
  const offerAbove = searchAbove * WORTH_AN_OFFER * Math.min(1, MANY_DEMANDS / assignment.demands.length);
  let fall = 0;
  for (const group of groups) {
    if (control.isOutOfTime()) break;
    const { source, rules } = assignment.demands[group[0]!]!;
    const slopes = potential.slopes(rules);
    tree.grow({
      origin: source,
      weight: slopes,
      noTransit: rules.noTransit,
      target: group.length === 1 ? assignment.demands[group[0]!]!.target : -1,
    });
    const offers: { index: number; mostGain: number; route: Route }[] = [];
    for (const index of group) {
      const { target, bandwidth } = assignment.demands[index]!;
      const current = assignment.routes[index];
      if (!current || bandwidth === 0) continue;
      const excess = sumOf(slopes, current) - tree.distance[target]!;
      if (excess > NOISE * tree.distance[target]! && excess * bandwidth >= offerAbove) {
        offers.push({ index, mostGain: excess * bandwidth, route: tree.pathTo(target)! });
      }
    }
    for (const { index, mostGain, route } of offers) fall += reroute(potential, index, route, mostGain >= searchAbove);
  }
  return fall;
}

function reroute(potential: Potential, index: number, offered: Route, maySearch: boolean): number {
  const demand = potential.assignment.demands[index]!;
  const current = potential.assignment.routes[index]!;
  potential.assign(index, undefined);
  const present = potential.rise(demand, current);
  const gainOf = (route: Route | undefined): number => {
    const gain = route ? present - potential.rise(demand, route) : 0;
    return gain > NOISE * present ? gain : 0;
  };
  let route = potential.fits(demand, offered) ? offered : undefined;
  let gain = gainOf(route);
  if (gain === 0 && maySearch) gain = gainOf((route = potential.bestRoute(demand)));
  potential.assign(index, gain > 0 ? route : current);
  return gain;
}
