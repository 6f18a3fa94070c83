// Bandwidth in a file that a person wrote. What came from a router is left as the router advertised it.
import { formatBandwidth } from '../../base/units.js';
import type { Warn } from '../../formats/faults.js';
import type { Link } from '../../ted/model.js';

/** No backbone link is this slow, and every speed that is meant in Mbit/s or Gbit/s is below it. */
const ABSURD_BELOW = 1e6;

type WrittenLink = Pick<
  Link,
  'from' | 'to' | 'protocols' | 'maxBandwidth' | 'reservableBandwidth' | 'unreservedBandwidth'
>;

const someLinks = (links: WrittenLink[]): string =>
  `${links.length === 1 ? '1 link' : `${links.length} links`}, such as ${links[0]!.from} to ${links[0]!.to}`;

/** Makes a link with only a capacity carry that much. `asWritten` has the same links, with the units that they had. */
export function completeBandwidth(links: WrittenLink[], asWritten: object[], warn: Warn): void {
  const assumed: WrittenLink[] = [];
  const absurd: WrittenLink[] = [];
  const capacityOf = (link: WrittenLink) =>
    link.reservableBandwidth ?? link.maxBandwidth ?? link.unreservedBandwidth?.[0];
  links.forEach((link, index) => {
    const capacity = capacityOf(link);
    if (capacity === undefined || link.protocols?.some((protocol) => protocol !== 'document')) return;
    if (capacity > 0 && capacity < ABSURD_BELOW && Number(capacityOf(asWritten[index] as WrittenLink)) > 0)
      absurd.push(link);
    if (link.unreservedBandwidth) return;
    link.reservableBandwidth = capacity;
    link.unreservedBandwidth = Array<number>(8).fill(capacity);
    assumed.push(link);
  });
  if (assumed.length > 0) {
    warn(
      `no unreserved bandwidth on ${someLinks(assumed)}; assumed that all of the capacity can be reserved, and none is`,
    );
  }
  if (absurd.length > 0) {
    const bits = formatBandwidth(capacityOf(absurd[0]!)!);
    warn(
      `a bandwidth without a unit is bit/s, which leaves ${someLinks(absurd)}, with only ${bits}; write a unit, as in "10G" or a column "Mbps"`,
    );
  }
}
