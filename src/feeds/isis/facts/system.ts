// From one system's LSPs to the facts of its router, and of the LANs on which it is the designated router.
import type { NodeFacts } from '../../../ted/facts.js';
import { commonPrefixLength, isIpv6 } from '../../../wire/address.js';
import type { StoredLsp } from '../lsdb.js';
import type { LspContent } from '../lsp/model.js';
import { isFirstFragment, isPseudonode, nodeIdOf, systemIdOf } from '../packet/ids.js';
import { routerLinks } from './links.js';
import { describeRouter } from './router.js';

export interface FactsContext {
  area: string;
  isListener: (systemId: string) => boolean;
  isDuplicate: boolean;
}

/** `lsps` are alive, and in the order of their IDs. */
export function systemFacts(systemId: string, lsps: StoredLsp[], context: FactsContext): NodeFacts[] {
  const { area, isListener } = context;
  const fragmentsByNode = new Map<string, LspContent[]>();
  for (const { id, content } of lsps) {
    // Fragments count only while the first one is there (ISO 10589 section 7.2.5).
    if (isFirstFragment(id)) fragmentsByNode.set(nodeIdOf(id), []);
    fragmentsByNode.get(nodeIdOf(id))?.push(content);
  }

  const lans: { key: string; members: string[] }[] = [];
  /** LANs that exist only because Cairn is on them. */
  const ourLans = new Set<string>();
  for (const [key, fragments] of fragmentsByNode) {
    if (!isPseudonode(key)) continue;
    const listed = fragments.flatMap(({ neighbors }) => neighbors.map(({ neighbor }) => neighbor));
    const attached = [...new Set(listed.filter((id) => !isPseudonode(id)).map(systemIdOf))].sort();
    const members = attached.filter((id) => !isListener(id));
    if (members.length < attached.length && members.length <= 1) ourLans.add(key);
    else lans.push({ key, members });
  }

  const fragments = fragmentsByNode.get(`${systemId}.00`);
  const isShown = (nodeId: string): boolean => !ourLans.has(nodeId) && !isListener(systemIdOf(nodeId));
  const router = fragments && routerFacts(systemId, fragments, isShown, context);
  const lanFacts = lans.map(({ key, members }): NodeFacts => {
    const node = { id: lanId(key, router), kind: 'network' as const, areas: [area] };
    return {
      key,
      node,
      identities: [],
      areaAddresses: router?.areaAddresses,
      links: members.map((to) => ({ to, area })),
    };
  });
  return router ? [router, ...lanFacts] : lanFacts;
}

function routerFacts(
  systemId: string,
  fragments: LspContent[],
  isShown: (nodeId: string) => boolean,
  { area, isDuplicate }: FactsContext,
): NodeFacts {
  const { links, faults } = routerLinks(fragments, isShown, area);
  const { node, identities } = describeRouter(systemId, fragments, area);
  if (isDuplicate) {
    faults.push({ code: 'duplicate-id', message: `two routers keep overwriting each other's LSP as ${systemId}` });
    for (const link of links) link.reason = 'duplicate-id';
  }
  if (faults.length > 0) node.faults = faults;
  return {
    key: systemId,
    node,
    identities,
    areaAddresses: area === 'level-1' ? fragments[0]!.areas : undefined,
    links,
  };
}

/** Named after its subnet where the designated router tells it, so that the id outlives a new election. */
function lanId(key: string, designated: NodeFacts | undefined): string {
  const address = designated?.links.find(({ to }) => to === key)?.localAddress;
  const subnets = (designated?.node.prefixes ?? []).flatMap(({ prefix, kind }) => {
    const [network, length] = [prefix.slice(0, prefix.indexOf('/')), Number(prefix.slice(prefix.indexOf('/') + 1))];
    const isSubnet = kind === 'intra-area' && length > 0 && length < (isIpv6(network) ? 128 : 32);
    return isSubnet && address && commonPrefixLength(address, network) >= length ? [{ prefix, length }] : [];
  });
  const longest = subnets.sort((a, b) => b.length - a.length)[0];
  return `lan-${longest?.prefix.replace(/[/:]/g, '-') ?? key}`;
}
