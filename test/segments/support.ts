import { computePath } from '../../src/paths/compute.js';
import { pathRequestSchema } from '../../src/paths/request.js';
import { Snapshot } from '../../src/ted/snapshot.js';

const numberOf = (id) => id.charCodeAt(0) - 96;

/**
 * Routers named by one letter, with the node SID 16000 + that letter's place, and both directions of each link "ab", with
 * the adjacency SID 24000 + the place of its far end. `routers` and `links` add to them, or replace their fields.
 */
export function srDocument(wires, { routers = () => ({}), links = () => ({}) } = {}) {
  const ids = [...new Set(wires.replaceAll(' ', ''))].sort();
  const nodes = ids.map((id) => {
    const { segmentRouting, anycast, ...more } = routers(id, numberOf(id)) ?? {};
    const prefixSids = [
      { prefix: `10.255.0.${numberOf(id)}/32`, index: numberOf(id), node: true },
      ...(segmentRouting?.prefixSids ?? []),
      ...(anycast ? [{ prefix: '10.254.0.1/32', index: 50 }] : []),
    ];
    const sr = { srgb: [{ start: 16000, size: 1000 }], ...segmentRouting, prefixSids };
    return { id, kind: 'router', reachable: true, segmentRouting: sr, ...more };
  });
  const direction = (from, to) => ({
    ...{ id: from + to, from, to, reverse: to + from, igpMetric: 10, teMetric: 10, delayUs: 1000 },
    ...{ maxBandwidth: 8e9, unreservedBandwidth: Array(8).fill(8e9) },
    adjacencySids: [{ label: 24000 + numberOf(to) }],
    ...links([from, to].sort().join(''), numberOf(from), numberOf(to)),
  });
  return { nodes, links: wires.split(' ').flatMap(([a, b]) => [direction(a, b), direction(b, a)]) };
}

export const srNetwork = (...given) => Snapshot.of(srDocument(...given));

export const ask = (snapshot, from, to, more, options) =>
  computePath(snapshot, pathRequestSchema.parse({ from, to, ...more }), options);

export const sidsOf = ({ paths }) => paths[0]?.segments.map(({ label, sid }) => label ?? sid);
