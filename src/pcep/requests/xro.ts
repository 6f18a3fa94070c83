// An XRO's subobjects as the nodes, links and risk groups of the TED (RFC 5521 section 2.1).
import type { Exclusions } from '../../paths/diverse/exclusions.js';
import { inRange } from '../../wire/session/ranges.js';
import { findLinks, findNode } from '../../ted/directory.js';
import type { Link } from '../../ted/model.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { canonicalAddress, isIpv6 } from '../../wire/address.js';
import { PcepError } from '../codec/errors.js';
import { EXCLUDED, type Subobject } from '../codec/subobjects.js';
import { linksFrom } from './addresses.js';

/** A prefix costs a pass over the whole TED. */
const MAX_EXCLUDED_PREFIXES = 8;

type Prefix = Extract<Subobject, { kind: 'prefix' }>;

export const isHost = ({ address, prefixLength }: Prefix): boolean => prefixLength === (isIpv6(address) ? 128 : 32);

/** What the TED does not hold is on no path, and needs no excluding. */
export function exclusionsOf(snapshot: Snapshot, hops: Subobject[]): Exclusions {
  if (hops.filter((hop) => hop.kind === 'prefix' && !isHost(hop)).length > MAX_EXCLUDED_PREFIXES) {
    throw new PcepError('unsupported-parameter', `an XRO with more than ${MAX_EXCLUDED_PREFIXES} prefixes`);
  }
  const [nodes, links, srlgs] = [new Set<string>(), new Set<string>(), new Set<number>()];
  for (const hop of hops) {
    if (hop.kind === 'srlg') {
      srlgs.add(hop.srlg);
    } else if ((hop.kind === 'prefix' || hop.kind === 'unnumbered') && (hop.attribute ?? 0) <= EXCLUDED.srlg) {
      const named =
        hop.kind === 'prefix' ? inPrefix(snapshot, hop) : atInterface(snapshot, hop.routerId, hop.interfaceId);
      // A router's own address stands for all its interfaces.
      const interfaces =
        named.links.length > 0 || hop.kind === 'unnumbered'
          ? named.links
          : named.nodes.flatMap((id) => linksFrom(snapshot, id));
      if (hop.attribute === EXCLUDED.node) for (const id of named.nodes) nodes.add(id);
      else if (hop.attribute !== EXCLUDED.srlg) for (const { id } of interfaces) links.add(id);
      else for (const srlg of interfaces.flatMap((link) => link.srlgs ?? [])) srlgs.add(srlg);
    } else if (!hop.loose) {
      throw new PcepError('unsupported-parameter', 'the XRO must exclude something that the TED cannot name');
    }
  }
  return { nodes: [...nodes], links: [...links], srlgs: [...srlgs] };
}

function inPrefix(snapshot: Snapshot, hop: Prefix): { nodes: string[]; links: Link[] } {
  if (isHost(hop)) {
    const node = findNode(snapshot, hop.address);
    return { nodes: node ? [node.id] : [], links: findLinks(snapshot, hop.address) };
  }
  const covers = (text: string | undefined): boolean =>
    text !== undefined && canonicalAddress(text) !== undefined && inRange(text, `${hop.address}/${hop.prefixLength}`);
  const links = [...snapshot.links].filter((link) => covers(link.localAddress) || covers(link.localIpv6Address));
  const owners = [...snapshot.nodes].filter(({ id, addresses = [] }) => covers(id) || addresses.some(covers));
  return { nodes: [...owners.map(({ id }) => id), ...links.map(({ from }) => from)], links };
}

function atInterface(snapshot: Snapshot, routerId: string, interfaceId: number): { nodes: string[]; links: Link[] } {
  const node = findNode(snapshot, routerId);
  if (!node) return { nodes: [], links: [] };
  return { nodes: [node.id], links: linksFrom(snapshot, node.id).filter(({ localId }) => localId === interfaceId) };
}
