// Utilisation as results show it.
import { compareText } from '../ted/snapshot.js';
import type { NumberedNetwork } from './network.js';
import type { LinkLoad } from './results.js';

/** Utilisation by link id, as a share of 1. */
export type Loads = Map<string, number>;

export const toPercent = (share: number): number => Math.round(share * 1e6) / 1e4;

export function loadsOf(network: NumberedNetwork, capacity: Float64Array, used: (link: number) => number): Loads {
  return new Map(
    network.links.flatMap(({ id }, link) => (capacity[link]! > 0 ? [[id, used(link) / capacity[link]!]] : [])),
  );
}

export function compareLoads(network: NumberedNetwork, before: Loads, after: Loads) {
  const percentIn = (loads: Loads, id: string): number | undefined =>
    loads.has(id) ? toPercent(loads.get(id)!) : undefined;
  const peakIn = (loads: Loads): number => toPercent([...loads.values()].reduce((a, b) => Math.max(a, b), 0));
  const links = [...new Set([...before.keys(), ...after.keys()])].map((id): LinkLoad => {
    const { from, to } = network.snapshot.links.get(id)!;
    const label = `${network.nameOf(from)} → ${network.nameOf(to)}`;
    return { id, label, beforePercent: percentIn(before, id), afterPercent: percentIn(after, id) };
  });
  links.sort((a, b) => (b.afterPercent ?? -1) - (a.afterPercent ?? -1) || compareText(a.id, b.id));
  return { peakUtilizationPercent: peakIn(after), peakBeforePercent: peakIn(before), links };
}
