import { applyChanges } from '../../src/planning/changes.js';
import { resolveDemand } from '../../src/planning/demands/resolve.js';
import { optimize } from '../../src/planning/optimize.js';
import { UNLIMITED } from '../../algorithms/placement/problem.js';
import { snapshotOf } from '../support/topology.js';

/** A document from `{ ab: attributes }`: routers a and b, link "ab" and link "ba", 10G and cost 10 unless told. */
export function documentOf(links, nodes = {}) {
  const ids = [...new Set(Object.keys(links).flatMap((id) => [...id]))];
  return {
    nodes: ids.map((id) => ({ id, ...nodes[id] })),
    links: Object.entries(links).flatMap(([[a, b], attributes]) =>
      [a + b, b + a].map((id) => ({
        id,
        from: id[0],
        to: id[1],
        reverse: id[1] + id[0],
        teMetric: 10,
        reservableBandwidth: '10G',
        unreservedBandwidth: Array(8).fill(attributes.reservableBandwidth ?? '10G'),
        ...attributes,
      })),
    ),
  };
}

export const networkOf = (links, nodes, options) => snapshotOf(documentOf(links, nodes), options);

export const planned = (snapshot, demands) =>
  demands.map((demand) => ({ priority: 7, ...resolveDemand(snapshot, demand, '') }));

export function optimized(snapshot, demands, { overbook = false, changes = {} } = {}) {
  return optimize(applyChanges(snapshot, changes), planned(snapshot, demands), overbook, UNLIMITED);
}

/** A short, cheap way from a to d through b, and a long, dear one through c. */
export const DIAMOND = {
  ab: { delayUs: 1000, srlgs: [1] },
  bd: { delayUs: 1000, adminGroups: [3] },
  ac: { delayUs: 9000, teMetric: 20, srlgs: [1] },
  cd: { delayUs: 9000, teMetric: 20 },
};
