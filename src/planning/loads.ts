// Utilisation as results show it.
import { compareText } from '../ted/snapshot.js';
import type { NumberedNetwork } from './network.js';
import type { LinkLoad } from './results.js';

/** The arrays are by link. One whose capacity is 0 has no utilisation. */
export interface Loaded {
  readonly network: NumberedNetwork;
  readonly capacity: Float64Array;
  readonly used: Float64Array;
}

export const toPercent = (share: number): number => Math.round(share * 1e6) / 1e4;

/** Rounded down, so that it stays a bound. */
export const toBoundPercent = (share: number): number => Math.floor(share * 1e4) / 100;

export function compareLoads(before: Loaded, after: Loaded) {
  const byId = new Map<string, LinkLoad>();
  const peakOf = ({ network, capacity, used }: Loaded, field: 'beforePercent' | 'afterPercent'): number =>
    network.links.reduce((peak, { id }, link) => {
      if (capacity[link] === 0) return peak;
      const percent = toPercent(Math.max(0, used[link]!) / capacity[link]!);
      byId.set(id, { id, label: network.labelOf(link), ...byId.get(id), [field]: percent });
      return Math.max(peak, percent);
    }, 0);
  const peakBeforePercent = peakOf(before, 'beforePercent');
  const peakUtilizationPercent = peakOf(after, 'afterPercent');
  const links = [...byId.values()].sort(
    (a, b) => (b.afterPercent ?? -1) - (a.afterPercent ?? -1) || compareText(a.id, b.id),
  );
  return { peakUtilizationPercent, peakBeforePercent, links };
}
