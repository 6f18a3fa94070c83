// The TE topology model (RFC 8345, RFC 8795) in the JSON encoding of RFC 7951.
import { isIPv4 } from 'node:net';
import { type Link, type Node, PROTECTION_TYPES, type SwitchingCapability, type Topology } from '../ted/model.js';
import { jsonPieces, LazyList } from './json.js';
import { printableOnly } from './text.js';

export const PROTECTION_IDENTITIES = ['extra-traffic', 'unprotected', 'shared', '1-for-1', '1-plus-1', 'enhanced'];

/** RFC 8776 has no identity for PSC-2 to PSC-4, which RFC 7074 withdrew. */
export const SWITCHING_IDENTITIES: Record<string, string> = {
  'psc-1': 'psc1',
  l2sc: 'l2sc',
  tdm: 'tdm',
  lsc: 'lsc',
  fsc: 'fsc',
};

export function* writeIetfTe({ nodes, links, inactiveLinks }: Topology): Iterable<string> {
  const leaving = new Map(nodes.map((node) => [node.id, [] as Link[]]));
  // A link needs both its ends, and the model's references to them are not checked.
  const listed = [...links, ...inactiveLinks.filter((link) => leaving.has(link.to))];
  for (const link of listed) leaving.get(link.from)!.push(link);
  const listedIds = new Set(listed.map((link) => link.id));

  const network = {
    'network-id': 'cairn',
    'network-types': { 'ietf-te-topology:te-topology': {} },
    'ietf-te-topology:te-topology-identifier': { 'provider-id': 0, 'client-id': 0, 'topology-id': 'cairn' },
    node: nodes.length > 0 ? new LazyList(nodes, (node) => teNode(node, leaving.get(node.id)!)) : undefined,
    'ietf-network-topology:link':
      listed.length > 0 ? new LazyList(listed, (link) => teLink(link, listedIds)) : undefined,
  };
  yield* jsonPieces({ 'ietf-network:networks': { network: [network] } });
}

function teNode(node: Node, leaving: Link[]): object {
  const teNodeId = [node.id, ...(node.addresses ?? [])].find(isIPv4);
  const { position } = node;
  return {
    'node-id': printableOnly(node.id),
    // A termination point is named after the link that leaves by it.
    'ietf-network-topology:termination-point': nonEmpty(
      leaving.map((link) => ({
        'tp-id': printableOnly(link.id),
        'ietf-te-topology:te-tp-id': link.localAddress ?? link.localId,
      })),
    ),
    'ietf-te-topology:te-node-id': teNodeId,
    'ietf-te-topology:te': teNodeId && {
      'te-node-attributes': {
        name: node.name && printableOnly(node.name),
        'signaling-address': nonEmpty(node.addresses),
      },
      'oper-status': node.reachable ? 'up' : 'down',
      geolocation: position && { latitude: position.latitude.toFixed(8), longitude: position.longitude.toFixed(8) },
    },
  };
}

function teLink(link: Link, listedIds: Set<string>): object {
  const farPoint = link.reverse !== undefined && listedIds.has(link.reverse) ? printableOnly(link.reverse) : undefined;
  const protection = PROTECTION_TYPES.findLastIndex((type) => link.protection?.includes(type));
  return {
    'link-id': printableOnly(link.id),
    source: { 'source-node': printableOnly(link.from), 'source-tp': printableOnly(link.id) },
    destination: { 'dest-node': printableOnly(link.to), 'dest-tp': farPoint },
    'ietf-te-topology:te': {
      'te-link-attributes': {
        'administrative-group': link.adminGroups && adminGroupBytes(link.adminGroups),
        'interface-switching-capability': nonEmpty(switchingCapabilities(link.switchingCapabilities ?? [])),
        'link-protection-type':
          protection < 0 ? undefined : `ietf-te-types:link-protection-${PROTECTION_IDENTITIES[protection]}`,
        'max-link-bandwidth': teBandwidth(link.maxBandwidth),
        'max-resv-link-bandwidth': teBandwidth(link.reservableBandwidth),
        'unreserved-bandwidth': link.unreservedBandwidth && byPriority(link.unreservedBandwidth),
        'te-default-metric': link.teMetric,
        'te-delay-metric': link.delayUs && Math.min(Math.round(link.delayUs), 0xffffffff),
        'te-igp-metric': link.igpMetric,
        'te-srlgs': nonEmpty(link.srlgs) && { value: link.srlgs },
      },
      'oper-status': link.reason ? 'down' : link.shuttingDown ? 'preparing-maintenance' : 'up',
    },
  };
}

/** The list's key is the type with the encoding, so of descriptors that share both the first stands. */
function switchingCapabilities(descriptors: SwitchingCapability[]): object[] {
  return descriptors
    .filter(({ type, encoding }) => type in SWITCHING_IDENTITIES && typeof encoding === 'string')
    .filter(
      (one, index, all) =>
        all.findIndex(({ type, encoding }) => type === one.type && encoding === one.encoding) === index,
    )
    .map(({ type, encoding, maxLspBandwidth }) => ({
      'switching-capability': `ietf-te-types:switching-${SWITCHING_IDENTITIES[type]}`,
      encoding: `ietf-te-types:lsp-encoding-${encoding}`,
      'max-lsp-bandwidth': byPriority(maxLspBandwidth),
    }));
}

/** The model counts bytes a second. */
function teBandwidth(bits: number | undefined): object | undefined {
  return bits === undefined ? undefined : { 'te-bandwidth': { generic: BigInt(Math.round(bits / 8)).toString() } };
}

function byPriority(bandwidths: number[]): object[] {
  return bandwidths.map((bits, priority) => ({ priority, ...teBandwidth(bits) }));
}

/** The words as routers advertise them: groups 0 to 31 first, with group 0 in the lowest bit (RFC 7308 section 2.2). */
function adminGroupBytes(groups: number[]): string {
  const bytes = Buffer.alloc(4 * (1 + Math.floor((groups.at(-1) ?? 0) / 32)));
  for (const group of groups) bytes[4 * (group >> 5) + 3 - ((group >> 3) & 3)]! |= 1 << (group & 7);
  return bytes.toString('hex').replace(/..(?!$)/g, '$&:');
}

function nonEmpty<T>(list: T[] | undefined): T[] | undefined {
  return list?.length ? list : undefined;
}
