// What a router says about itself. Where its fragments disagree, the lowest one counts.
import type { NodeFacts } from '../../../ted/facts.js';
import type { Prefix, PrefixSid, SegmentRouting } from '../../../ted/model.js';
import { IPV6_TOPOLOGY } from '../../../ted/scope.js';
import { isIpv6 } from '../../../wire/address.js';
import { distinctDefinitions } from '../../te/flex-algorithm.js';
import { srv6Of } from '../../te/srv6.js';
import { isUnicast } from '../../te/topologies.js';
import type { LspContent, ReachablePrefix, RouterCapability, Srv6Locator } from '../lsp/model.js';

/** A prefix with a higher metric is not for routing (RFC 5305 section 4). */
const MAX_PATH_METRIC = 0xfe000000;

const firstOf = <T, K extends keyof T>(items: T[], key: K): T[K] | undefined =>
  items.find((item) => item[key] !== undefined)?.[key];
const isAddress = (text: string | undefined): text is string =>
  text !== undefined && text !== '0.0.0.0' && text !== '::';
const orAbsent = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

export function describeRouter(
  systemId: string,
  fragments: LspContent[],
  area: string,
): Pick<NodeFacts, 'node' | 'identities'> {
  const teRouterId = fragments.map((fragment) => fragment.teRouterId).find(isAddress);
  // A capability that is flooded through the whole domain may be another router's, passed on (RFC 7981 section 3).
  const capabilities = fragments
    .flatMap((fragment) => fragment.capabilities)
    .filter(({ domainWide, routerId }) => !domainWide || routerId === teRouterId);
  const identities = [...new Set([teRouterId, capabilities[0]?.routerId, firstOf(fragments, 'ipv6TeRouterId')])].filter(
    isAddress,
  );
  const onLinks = new Set(fragments.flatMap(({ neighbors }) => neighbors.flatMap((entry) => entry.localAddresses)));
  const others = fragments.flatMap(({ addresses }) => addresses).filter((own) => isAddress(own) && !onLinks.has(own));
  const prefixes = fragments.flatMap((fragment) => fragment.prefixes).filter(isUnicast);
  const locators = fragments.flatMap((fragment) => fragment.locators ?? []).filter(isUnicast);
  const own = locators.filter(({ down, attributeFlags }) => !down && !attributeFlags?.readvertised);
  return {
    identities,
    node: {
      id: teRouterId ?? systemId,
      kind: 'router',
      name: firstOf(fragments, 'hostname'),
      addresses: orAbsent([...new Set([...identities, ...others])]),
      areas: [area],
      systemId,
      ...flagsOf(fragments, area),
      segmentRouting: segmentRouting(capabilities, prefixes, area),
      srv6: srv6Of(
        own.map(({ prefix, algorithm, attributeFlags, endSids }) => ({
          prefix,
          algorithm: algorithm || undefined,
          anycast: attributeFlags?.anycast,
          sids: endSids,
        })),
        firstOf(capabilities, 'srv6Depths'),
      ),
      prefixes: orAbsent(routes([...locators, ...prefixes], area)),
    },
  };
}

/** Only the first fragment's bits count. Those in its header are the standard topology's (RFC 5120 section 4). */
function flagsOf(fragments: LspContent[], area: string): Pick<NodeFacts['node'], 'overloaded' | 'scopes'> {
  const { overloaded, attached, topologies } = fragments[0]!;
  const inIpv6 = topologies.find(({ id }) => id === IPV6_TOPOLOGY);
  const hasStandard = !inIpv6 || fragments.some(({ neighbors }) => neighbors.some(({ topology }) => !topology));
  const all = [...(hasStandard ? [{ id: 0, overloaded, attached }] : []), ...(inIpv6 ? [inIpv6] : [])];
  const isEverywhere = all.every((topology) => topology.overloaded);
  const scopes = all
    .map((topology) => ({
      area,
      topology: topology.id || undefined,
      overloaded: (topology.overloaded && !isEverywhere) || undefined,
      attached: (topology.attached && area === 'level-1') || undefined,
    }))
    .filter((scope) => scope.overloaded ?? scope.attached);
  return { overloaded: isEverywhere || undefined, scopes: orAbsent(scopes) };
}

/** A prefix can be there twice, with a narrow and a wide metric, or as a locator too. */
function routes(prefixes: (ReachablePrefix & Partial<Srv6Locator>)[], area: string): Prefix[] {
  const best = new Map<string, Prefix>();
  for (const {
    prefix,
    metric,
    topology,
    external,
    externalMetric,
    down,
    attributeFlags,
    sids,
    algorithm,
    algorithmMetrics,
  } of prefixes) {
    const isRelayed = attributeFlags?.readvertised ?? sids?.some(({ readvertised }) => readvertised);
    const kind = external ? 'external' : down || isRelayed ? 'inter-area' : 'intra-area';
    const key = `${prefix} ${kind} ${topology}`;
    if (metric > Math.min(MAX_PATH_METRIC, best.get(key)?.metric ?? Infinity)) continue;
    const relayed =
      isRelayed || down
        ? sids?.flatMap(({ index, algorithm }) =>
            index === undefined ? [] : { index, algorithm: algorithm || undefined },
          )
        : undefined;
    best.set(key, {
      prefix,
      kind,
      metric,
      area,
      topology,
      externalType: externalMetric && 2,
      down: external && down,
      algorithm: algorithm || undefined,
      algorithmMetrics,
      sids: relayed,
    });
  }
  return [...best.values()];
}

function segmentRouting(
  capabilities: RouterCapability[],
  prefixes: ReachablePrefix[],
  area: string,
): SegmentRouting | undefined {
  const algorithms = firstOf(capabilities, 'algorithms');
  const found = {
    srgb: firstOf(capabilities, 'srgb'),
    srlb: firstOf(capabilities, 'srlb'),
    algorithms,
    msd: firstOf(capabilities, 'msd'),
    definitions: distinctDefinitions(
      capabilities.flatMap(({ definitions = [] }) =>
        definitions.map((each) => ({ ...each, protocol: 'isis' as const, area })),
      ),
      true,
    ),
    prefixSids: orAbsent(prefixes.flatMap((prefix) => prefixSids(prefix, algorithms ?? [0]))),
  };
  return Object.values(found).some((value) => value !== undefined) ? found : undefined;
}

/** RFC 8667 section 2.1. A SID that was passed on from another level belongs to another router. */
function prefixSids({ prefix, sids = [], attributeFlags }: ReachablePrefix, algorithms: number[]): PrefixSid[] {
  return sids.flatMap(({ label, index, algorithm, noPhp, explicitNull, ...flags }) => {
    const { readvertised, node } = attributeFlags ?? flags;
    if (readvertised || !algorithms.includes(algorithm)) return [];
    const isHost = prefix.endsWith(isIpv6(prefix) ? '/128' : '/32');
    const popping = { noPhp, explicitNull: noPhp && explicitNull };
    return [{ prefix, label, index, algorithm: algorithm || undefined, node: isHost ? node : undefined, ...popping }];
  });
}
