import { trace } from '../../src/routing/trace.js';
import { routesAt } from '../../src/routing/routing.js';

/** Both directions of each `[a, b, metric, more]`. */
export const wires = (...spans) =>
  spans.flatMap(([a, b, igpMetric, more]) => [
    { id: `${a}-${b}`, from: a, to: b, igpMetric, ...more },
    { id: `${b}-${a}`, from: b, to: a, igpMetric, ...more },
  ]);

export const routeOf = (snapshot, router, prefix, algorithm) =>
  [...routesAt(snapshot, snapshot.nodes.get(router), algorithm)].find((route) => route.prefix === prefix);

export const branchesOf = (snapshot, request) =>
  trace(snapshot, request).branches.map(({ nodes, outcome }) => `${nodes.join(' ')} ${outcome}`);

/** IPv4 prefix to what `read` gives of each next hop, sorted; without the router's own and attached prefixes. */
export const tableOf = (routes, read = ({ address }) => address) =>
  Object.fromEntries(
    routes
      .filter(({ prefix, nextHops }) => nextHops.length > 0 && !prefix.includes(':'))
      .map(({ prefix, nextHops }) => [prefix, nextHops.map(read).sort()]),
  );

/**
 * The same by neighbour. Of parallel IS-IS links to one neighbour, FRR gives the best metric to whichever adjacency came
 * up first (docs/routing.md). In the labs, an address ends in the number of its router.
 */
export const byNeighbor = (table) =>
  Object.fromEntries(
    Object.entries(table).map(([prefix, hops]) => [
      prefix,
      [...new Set(hops.map((address) => address.split('.')[3]))].sort(),
    ]),
  );
