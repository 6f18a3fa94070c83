// From the hops that a router reports to one path over the links of the TED. A list of SIDs alone goes to routing/ whole;
// this is for RSVP-TE, and for segments that name what they stand for.
import { labelAt } from '../../routing/labels.js';
import { heaviestBranch, labelStep, routedStretch, type Stretch } from '../../routing/segment-list.js';
import type { Link, Node } from '../../ted/model.js';
import type { Snapshot } from '../../ted/snapshot.js';
import type { Subobject } from '../codec/subobjects.js';
import { linksFrom, routerAt } from '../requests/addresses.js';

/** A hop names the links that lead on from a router, or a router that the IGP leads to. */
type Step = { links: Link[] } | { towards: Node } | undefined;

const branchOf = (snapshot: Snapshot, stretch: Stretch | undefined): Link[] | undefined =>
  stretch && heaviestBranch(snapshot, [{ stretches: [stretch] }]).links;

/** The ids of the links from `from` to `to`; none where a hop is not in the TED. */
export function traceRoute(snapshot: Snapshot, from: string, to: string, hops: Subobject[]): string[] {
  const route: string[] = [];
  let at = from;
  const goTo = (target: string): boolean => {
    const links = target === at ? [] : branchOf(snapshot, routedStretch(snapshot, { from: at, to: target }));
    route.push(...(links ?? []).map(({ id }) => id));
    at = links?.at(-1)?.to ?? at;
    return at === target;
  };
  // Labels in an RRO and other hops of unknown kinds say nothing about the way.
  const known = hops.filter(({ kind }) => kind !== 'unknown' && kind !== 'srlg');
  for (const [index, hop] of known.entries()) {
    // Several hops may name one router: its id, and the interfaces by which the LSP arrives and leaves.
    const arrival = snapshot.links.get(route.at(-1) ?? '');
    if (hop.kind === 'prefix' && [arrival?.remoteAddress, arrival?.remoteIpv6Address].includes(hop.address)) continue;
    const node = snapshot.nodes.get(at);
    const step = node && stepOf(snapshot, node, hop);
    if (!step) return [];
    if ('towards' in step) {
      const following = hop.kind === 'prefix' && known[index + 1] && stepOf(snapshot, node, known[index + 1]!);
      const isNamedNext = following && 'links' in following && following.links.at(-1)!.to === step.towards.id;
      if (!isNamedNext && !goTo(step.towards.id)) return [];
      continue;
    }
    route.push(...step.links.map(({ id }) => id));
    at = step.links.at(-1)!.to;
  }
  return known.length > 0 && goTo(to) ? route : [];
}

function stepOf(snapshot: Snapshot, node: Node, hop: Subobject): Step {
  const towards = (target: Node | undefined): Step => target && { towards: target };
  const over = (isIt: (first: Link, last: Link) => boolean): Step => {
    const links = hopsFrom(snapshot, node).find((way) => isIt(way[0]!, way.at(-1)!));
    return links && { links };
  };
  const arrivingAt = (address: string): Step =>
    over((_, last) => last.remoteAddress === address || last.remoteIpv6Address === address);

  switch (hop.kind) {
    case 'prefix':
      // An RRO may list the interfaces by which the LSP leaves each router, where an ERO lists those by which it arrives.
      return (
        arrivingAt(hop.address) ??
        over(
          (first, last) =>
            first === last && (first.localAddress === hop.address || first.localIpv6Address === hop.address),
        ) ??
        towards(routerAt(snapshot, hop.address))
      );
    case 'unnumbered': {
      const owner = routerAt(snapshot, hop.routerId);
      if (owner?.id === node.id) return over((first) => first.localId === hop.interfaceId);
      return over((_, last) => last.to === owner?.id && last.remoteId === hop.interfaceId) ?? towards(owner);
    }
    case 'segment':
    case 'srv6': {
      const { nai } = hop;
      const label =
        hop.kind === 'srv6'
          ? undefined
          : (hop.label ?? (hop.index === undefined ? undefined : labelAt(node, hop.index)));
      const links = label === undefined ? undefined : branchOf(snapshot, labelStep(snapshot, node.id, label)?.stretch);
      if (links) return links.length > 0 ? { links } : { towards: node };
      if (nai?.localId !== undefined) return over((first) => first.localId === nai.localId);
      return nai && (nai.remote === undefined ? towards(routerAt(snapshot, nai.local)) : arrivingAt(nai.remote));
    }
    default:
      return undefined;
  }
}

/** Each way to a neighbouring router: one link, or two across a LAN. */
function hopsFrom(snapshot: Snapshot, node: Node): Link[][] {
  return linksFrom(snapshot, node.id).flatMap((link) => {
    if (snapshot.nodes.get(link.to)!.kind === 'router') return [[link]];
    return linksFrom(snapshot, link.to).flatMap((out) => (out.to === node.id ? [] : [[link, out]]));
  });
}
