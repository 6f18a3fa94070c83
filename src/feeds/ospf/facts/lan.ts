import type { NodeFacts } from '../../../ted/facts.js';
import type { Prefix } from '../../../ted/model.js';
import { formatIpv4, formatIpv4Prefix, parseIpv4 } from '../../../wire/address.js';
import type { StoredLsa } from '../lsdb.js';
import { areaName, lanKey } from './keys.js';
import { intraAreaPrefixes, isAboutLan } from './prefixes.js';

export interface Lan {
  facts: NodeFacts;
  /** Whether the listener is the designated router's only company there, so that it is no LAN of the network. */
  isTap: boolean;
}

/** The LANs of which a router is the designated one, from its live LSAs. */
export function lansOf(routerId: string, lsas: StoredLsa[], hidden: ReadonlySet<string>): Lan[] {
  const lans = new Map<string, Lan>();
  for (const { body, header, place } of lsas) {
    if (body.kind !== 'network') continue;
    const { areaId } = place;
    const area = areaName(areaId);
    const key = body.mask
      ? lanKey(areaId, formatIpv4(header.linkStateId))
      : lanKey(areaId, routerId, header.linkStateId);
    // RFC 8362 section 6.2: in sparse mode the plain LSA, which sorts first, gives the topology.
    if (lans.has(key)) continue;
    const prefixes: Prefix[] = body.mask
      ? [{ prefix: formatIpv4Prefix(header.linkStateId, parseIpv4(body.mask)), kind: 'intra-area', metric: 0, area }]
      : lsas.flatMap((other) =>
          other.body.kind === 'intra-area-prefix' &&
          isAboutLan(other.body) &&
          other.place.areaId === areaId &&
          other.body.referencedLinkStateId === header.linkStateId
            ? intraAreaPrefixes(other.body, area)
            : [],
        );
    const members = [...new Set(body.attachedRouters)].filter((member) => !hidden.has(member)).sort();
    const id = prefixes[0] ? `lan-${prefixes[0].prefix.replace(/[:/]+/g, '-')}` : key;
    lans.set(key, {
      facts: {
        key,
        node: { id, kind: 'network', areas: [area], prefixes },
        identities: [],
        links: members.map((to) => ({ to, area })),
      },
      isTap: members.length < 2 && body.attachedRouters.some((member) => hidden.has(member)),
    });
  }
  return [...lans.values()];
}
