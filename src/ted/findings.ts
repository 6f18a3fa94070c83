// What an engineer wants to hear of before trusting paths on this topology.
import { z } from 'zod';
import { formatBandwidth } from '../base/units.js';
import type { Link, Node } from './model.js';
import { sharedSubnets } from './subnets.js';
import { byId, isUsable, type Snapshot } from './snapshot.js';

const SEVERITY = {
  'duplicate-id': 'error',
  'duplicate-address': 'error',
  'invalid-bandwidth': 'error',
  'sid-clash': 'error',
  'sid-out-of-range': 'error',
  'one-way-link': 'warning',
  'unreachable-router': 'warning',
  'ends-disagree': 'warning',
  'inconsistent-bandwidth': 'warning',
  'missing-te': 'warning',
  'anomalous-link': 'warning',
  'overbooked-link': 'warning',
  'default-bandwidth': 'warning',
  'duplicate-subnet': 'warning',
  'definitions-clash': 'warning',
  'definition-unsupported': 'warning',
  'cut-off-by-algorithm': 'warning',
} as const;

const FRR_DEFAULT_BANDWIDTH = 10e6;

type Code = keyof typeof SEVERITY;

export const findingSchema = z
  .strictObject({
    id: z.string().describe('The same for as long as the fault lasts'),
    severity: z.enum(['error', 'warning']),
    code: z.enum(Object.keys(SEVERITY) as [Code, ...Code[]]),
    message: z.string(),
    nodes: z.array(z.string()),
    links: z.array(z.string()),
  })
  .meta({ id: 'Finding' });

export type Finding = z.infer<typeof findingSchema>;

export interface Reporter {
  name: (nodeId: string) => string;
  report: (code: Code, message: string, about: { nodes?: string[]; links?: string[]; topic?: string }) => void;
}

type Check = (snapshot: Snapshot, reporter: Reporter) => void;

/** `others` are checks that need more than the TED. */
export function findFaults(snapshot: Snapshot, others: Check[] = []): Finding[] {
  return [...checksOf(snapshot, others)].flat();
}

export function reporterTo(findings: Finding[], snapshot: Snapshot): Reporter {
  return {
    name: (id) => snapshot.nodes.get(id)?.name ?? id,
    report(code, message, { nodes = [], links = [], topic }) {
      const id = [SEVERITY[code], code, links[0] ?? nodes[0], topic].filter(Boolean).join(':');
      findings.push({ id, severity: SEVERITY[code], code, message, nodes, links });
    },
  };
}

/** The findings of one check after another, so that a caller can pause in between. */
export function* checksOf(snapshot: Snapshot, others: Check[]): Iterable<Finding[]> {
  const findings: Finding[] = [];
  const reporter = reporterTo(findings, snapshot);
  const routers = [...snapshot.nodes].filter((node) => node.kind === 'router').sort(byId);
  for (const router of routers) checkRouter(router, reporter);
  for (const domain of new Set(routers.map((router) => router.domain))) {
    const own = routers.filter((router) => router.domain === domain);
    yield findings.splice(0);
    checkAddresses(snapshot, own, reporter);
    yield findings.splice(0);
    checkPrefixSids(own, reporter);
  }

  const links = [...snapshot.links].filter((link) => snapshot.nodes.get(link.from)?.kind === 'router');
  for (const link of links) {
    checkLink(link, link.reverse === undefined ? undefined : snapshot.links.get(link.reverse), reporter);
    yield findings.splice(0);
  }
  checkAdjacencySids(links.filter(isUsable), reporter);
  for (const shared of sharedSubnets(snapshot, links.filter(isUsable))) {
    if (shared) reportSubnet(...shared, reporter);
    yield findings.splice(0);
  }
  for (const check of others) {
    yield findings.splice(0);
    check(snapshot, reporter);
  }
  yield findings;
}

function checkRouter({ id, faults, reachable }: Node, { name, report }: Reporter): void {
  faults?.forEach(({ code, message }, index) =>
    report(code, `${name(id)}: ${message}`, { nodes: [id], topic: `${index}` }),
  );
  if (!reachable)
    report('unreachable-router', `${name(id)} has live advertisements but cannot be reached`, { nodes: [id] });
}

/** The keys that more than one holder claims, each with its holders. */
function contested<T>(claims: [key: string, holder: T][], identify: (holder: T) => string): [string, T[]][] {
  const holders = new Map<string, T[]>();
  for (const [key, holder] of claims) {
    if (holders.has(key)) holders.get(key)!.push(holder);
    else holders.set(key, [holder]);
  }
  return [...holders].filter(([, all]) => all.some((holder) => identify(holder) !== identify(all[0]!)));
}

function checkAddresses(snapshot: Snapshot, routers: Node[], { name, report }: Reporter): void {
  const claims = routers.flatMap(({ id, addresses = [] }) =>
    [...new Set([id, ...addresses])].map((address): [string, string] => [address, id]),
  );
  for (const [address, nodes] of contested(claims, String)) {
    const routesIt = (id: string): boolean =>
      !id.startsWith(address) && snapshot.prefixesOf(id).some(({ prefix }) => prefix.startsWith(`${address}/`));
    // Anycast: it is nobody's router ID, and all of them attract its traffic.
    if (nodes.every(routesIt)) continue;
    report('duplicate-address', `${nodes.map(name).join(' and ')} claim the address ${address}`, {
      nodes,
      topic: address,
    });
  }
}

function checkPrefixSids(routers: Node[], { name, report }: Reporter): void {
  const sids = routers.flatMap(({ id, segmentRouting }) =>
    (segmentRouting?.prefixSids ?? []).flatMap(({ index, prefix }) =>
      index === undefined ? [] : [{ id, index, prefix }],
    ),
  );
  // One prefix with one index on several routers is anycast, and no clash.
  for (const [index, holders] of contested(
    sids.map((sid) => [`${sid.index}`, sid]),
    ({ prefix }) => prefix,
  )) {
    const users = holders.map(({ id, prefix }) => `${prefix} on ${name(id)}`).join(' and ');
    report('sid-clash', `SID index ${index} stands for ${users}`, { nodes: holders.map(({ id }) => id), topic: index });
  }
  const highest = sids.reduce((most, { index }) => Math.max(most, index), -1);
  for (const { id, segmentRouting } of routers) {
    const size = segmentRouting?.srgb?.reduce((sum, range) => sum + range.size, 0) ?? Infinity;
    if (highest < size) continue;
    report('sid-out-of-range', `SID index ${highest} is in use, and the SRGB of ${name(id)} has ${size} labels`, {
      nodes: [id],
    });
  }
}

function checkAdjacencySids(links: Link[], { name, report }: Reporter): void {
  const claims = links.flatMap((link) =>
    (link.adjacencySids ?? []).flatMap(({ label, group }): [string, Link][] =>
      label === undefined || group ? [] : [[`${label} ${link.from}`, link]],
    ),
  );
  for (const [key, holders] of contested(claims, ({ id }) => id)) {
    const [label, { from }] = [key.split(' ')[0]!, holders[0]!];
    const ids = holders.map(({ id }) => id).sort();
    report('sid-clash', `${name(from)} gives the adjacency SID ${label} to ${ids.length} links`, {
      nodes: [from],
      links: ids,
      topic: label,
    });
  }
}

function reportSubnet(subnet: string, links: Link[], { name, report }: Reporter): void {
  const ids = new Set(links.map(({ id }) => id));
  const wires = links.filter(({ id, reverse = id }) => id <= reverse || !ids.has(reverse));
  const ends = wires.slice(0, 4).map(({ from, to }) => `${name(from)} to ${name(to)}`);
  report('duplicate-subnet', `${subnet} numbers more than one link: ${ends.join(', ')}`, {
    nodes: [...new Set(links.map(({ from }) => from))],
    links: [...ids].sort(),
    topic: subnet,
  });
}

export function labelOf({ from, to, localAddress }: Link, name: Reporter['name']): string {
  return `${name(from)} to ${name(to)}${localAddress ? ` (${localAddress})` : ''}`;
}

/** What describes the wire rather than one direction of it. */
const SYMMETRIC: [what: string, read: (link: Link) => string | undefined][] = [
  ['maximum bandwidth', ({ maxBandwidth }) => (maxBandwidth === undefined ? undefined : formatBandwidth(maxBandwidth))],
  ['SRLGs', ({ srlgs, maxBandwidth }) => (maxBandwidth === undefined ? undefined : srlgs?.join(' ') || 'none')],
  [
    'admin groups',
    ({ adminGroups, maxBandwidth }) => (maxBandwidth === undefined ? undefined : adminGroups?.join(' ') || 'none'),
  ],
];

function checkLink(link: Link, reverse: Link | undefined, { name, report }: Reporter): void {
  const flag = (code: Code, complaint: string, topic?: string, links = [link.id]): void => {
    report(code, `${labelOf(link, name)}: ${complaint}`, { nodes: [link.from, link.to], links, topic });
  };
  if (link.reason === 'one-way' || (isUsable(link) && !reverse))
    flag('one-way-link', 'the far end does not advertise the link');
  if (!isUsable(link)) return;

  const { unreservedBandwidth: unreserved, reservableBandwidth: reservable = Infinity } = link;
  if (!unreserved)
    flag('missing-te', 'no unreserved bandwidth is advertised, so it carries only requests that ask for none');
  if (unreserved?.some((bits, priority) => bits > (unreserved[priority - 1] ?? reservable))) {
    flag('inconsistent-bandwidth', 'unreserved bandwidth exceeds the reservable, or grows as priority falls');
  }
  if ([link.maxBandwidth, reservable, unreserved?.[7]].includes(FRR_DEFAULT_BANDWIDTH))
    flag('default-bandwidth', 'it advertises 10 Mbit/s, as FRR does until max-bw, max-rsv-bw and unrsv-bw are all set');
  if (link.anomalous) flag('anomalous-link', 'its delay or loss is marked anomalous');
  if (!reverse) return;
  const named = link.claimedRemoteAddress ?? link.remoteAddress;
  if (named && reverse.localAddress && named !== reverse.localAddress) {
    flag('ends-disagree', `it names the far end ${named}, which calls itself ${reverse.localAddress}`, 'address', [
      link.id,
      reverse.id,
    ]);
  }
  if (link.id > reverse.id) return;
  for (const [what, read] of SYMMETRIC) {
    const [near, far] = [read(link), read(reverse)];
    if (near === undefined || far === undefined || near === far) continue;
    flag('ends-disagree', `the ends differ in ${what}: ${near} against ${far}`, what.replace(' ', '-'), [
      link.id,
      reverse.id,
    ]);
  }
}
