// The link-state routes that one peer, or one speaker in a capture, has given us.
import type { Advertisement, Feed, FeedOpener, LinkFact } from '../../ted/facts.js';
import { MalformedError, u16At } from '../../wire/reader.js';
import { toHex } from '../../wire/tlv.js';
import { BgpError } from './codec/errors.js';
import { decodeNlri, type Nlri, PROTOCOL_ID } from './codec/nlri.js';
import { decodeRoute, type Route } from './codec/route.js';
import type { Update } from './codec/update.js';
import { factsOf, IGP_OF, keyOf, linkFactOf } from './facts.js';
import { peeringFactsOf, peeringLinkOf, speakerKeyOf } from './peering.js';

const DEFAULT_MAX_ROUTES = 2_000_000;
export const MAX_IGP_INSTANCES = 64;

/** All BGP peerings are one instance, whatever their ASes. By its name it comes after the IGPs. */
const PEERINGS = 'peerings';

/** As the TED prefers the protocols themselves. */
const PREFERENCE = (['ospfv2', 'isisLevel2', 'isisLevel1', 'ospfv3', 'direct', 'static'] as const).map(
  (name): number => PROTOCOL_ID[name],
);

/** Where the database tells what it made of an update. */
export interface UpdateReport {
  count(counter: string): void;
  warn(kind: string, message: string): void;
}

interface Entry {
  route: Route;
  /** The synchronisation in which it was last announced. */
  epoch: number;
}

/** One IGP instance is one feed, so that the TED merges two IGPs' views of a network as it does when it hears them. */
interface Instance {
  feed: Feed;
  /** By the advertising node's key, then by the NLRI in hexadecimal. */
  nodes: Map<string, Map<string, Entry>>;
  changed: Set<string>;
  /** Of the peerings: the keys that the feed has. */
  published?: string[];
}

export class LinkStateDatabase {
  size = 0;
  private readonly instances = new Map<string, Instance>();
  private epoch = 0;
  private announcedInEpoch = 0;

  constructor(
    private readonly ted: FeedOpener,
    private readonly name: string,
    private readonly maxRoutes = DEFAULT_MAX_ROUTES,
  ) {}

  /** How many different routes have been announced since `beginSync`. */
  get syncedRoutes(): number {
    return this.announcedInEpoch;
  }

  /** Throws a BgpError past a limit. */
  apply({ withdrawn, announced, linkState, unknownAttributes = [] }: Update, report: UpdateReport): void {
    for (const code of unknownAttributes) notUnderstood(report, 'unknownAttributes', `the BGP path attribute ${code}`);
    for (const bytes of withdrawn) {
      const nlri = tolerating('malformedNlris', report, () => decodeNlri(bytes));
      const instance = nlri && this.instances.get(instanceName(nlri));
      if (instance && this.remove(instance, nodeKeyOf(nlri), toHex(bytes))) report.count('withdrawals');
    }
    for (const bytes of announced) {
      const nlri = tolerating('malformedNlris', report, () => decodeNlri(bytes) ?? null);
      if (nlri === null)
        notUnderstood(report, 'skippedNlris', `the NLRI type ${u16At(bytes, 0)} of protocol ${bytes[4] ?? 0}`);
      if (!nlri) continue;
      report.count('announcements');
      const route = tolerating('malformedAttributes', report, () => decodeRoute(nlri, linkState));
      for (const { type } of route?.attribute.unknown ?? [])
        notUnderstood(report, 'unknownTlvs', `the ${nlri.kind} attribute TLV ${type}`);
      this.add(toHex(bytes), route ?? decodeRoute(nlri));
    }
  }

  /** A new session starts. What it does not announce again goes at `endSync`. */
  beginSync(): void {
    this.epoch++;
    this.announcedInEpoch = 0;
  }

  endSync(): void {
    for (const instance of this.instances.values()) {
      for (const [key, entries] of instance.nodes) {
        for (const [id, { epoch }] of entries) if (epoch !== this.epoch) this.remove(instance, key, id);
      }
    }
    this.setStale(false);
    this.publish();
  }

  setStale(stale: boolean): void {
    for (const { feed } of this.instances.values()) feed.setStale(stale);
  }

  /** Takes its routes out of the TED. */
  clear(): void {
    this.beginSync();
    this.endSync();
  }

  /** Whether the others, between them, know every node that this one does. */
  isCoveredBy(others: LinkStateDatabase[]): boolean {
    return [...this.instances].every(([name, { nodes }]) =>
      [...nodes.keys()].every((key) => others.some((other) => other.instances.get(name)?.nodes.has(key))),
    );
  }

  /** Gives the TED what changed. */
  publish(): void {
    for (const [name, instance] of this.instances) {
      const { feed, nodes, changed } = instance;
      if (name === PEERINGS && changed.size > 0) publishPeerings(instance);
      for (const key of changed) {
        const entries = nodes.get(key);
        if (entries) feed.set(factsOf(sorted(entries).map(([, { route }]) => route)));
        else feed.delete(key);
      }
      changed.clear();
    }
  }

  private add(id: string, route: Route): void {
    const { nodes, changed } = this.instanceOf(route);
    const key = nodeKeyOf(route);
    const entries = nodes.get(key) ?? new Map<string, Entry>();
    const known = entries.get(id);
    if (!known && this.size >= this.maxRoutes) {
      throw new BgpError('too-many-routes', `more than the limit of ${this.maxRoutes} routes`);
    }
    if (!known) this.size++;
    if (known?.epoch !== this.epoch) this.announcedInEpoch++;
    nodes.set(key, entries.set(id, { route, epoch: this.epoch }));
    changed.add(key);
  }

  private remove({ nodes, changed }: Instance, key: string, id: string): boolean {
    const entries = nodes.get(key);
    if (!entries?.delete(id)) return false;
    if (entries.size === 0) nodes.delete(key);
    changed.add(key);
    this.size--;
    return true;
  }

  private instanceOf(nlri: Nlri): Instance {
    const name = instanceName(nlri);
    const known = this.instances.get(name);
    if (known) return known;
    if (this.instances.size >= MAX_IGP_INSTANCES) {
      throw new BgpError('too-many-routes', `more than the limit of ${MAX_IGP_INSTANCES} IGP instances`);
    }
    const nodes: Instance['nodes'] = new Map();
    const feed = this.ted.openFeed({
      protocol: 'bgp-ls',
      name: `bgp-ls ${this.name} ${name}`,
      ...(name !== PEERINGS && {
        scope: { protocol: IGP_OF[nlri.protocolId], instance: nlri.instance === '0' ? undefined : nlri.instance },
        as: nlri.local.asn,
      }),
      advertisements: (behind) => advertisements(nodes, behind),
    });
    const instance = { feed, nodes, changed: new Set<string>() };
    this.instances.set(name, instance);
    return instance;
  }
}

/** One end's routes make the facts of both, so all are made again; there are few. */
function publishPeerings(instance: Instance): void {
  const { feed, nodes, changed, published = [] } = instance;
  const all = peeringFactsOf(sorted(nodes).flatMap(([, entries]) => sorted(entries).map(([, { route }]) => route)));
  const keys = new Set(all.map(({ key }) => key));
  for (const key of published) if (!keys.has(key)) feed.delete(key);
  for (const facts of all) feed.set(facts);
  instance.published = [...keys];
  changed.clear();
}

const isPeering = ({ protocolId }: Nlri): boolean => protocolId === PROTOCOL_ID.bgp;
const nodeKeyOf = (nlri: Nlri): string => (isPeering(nlri) ? speakerKeyOf(nlri.local) : keyOf(nlri.local.routerId));

function instanceName({ instance, protocolId, local }: Nlri): string {
  if (protocolId === PROTOCOL_ID.bgp) return PEERINGS;
  return `${instance}.${PREFERENCE.indexOf(protocolId)}${local.asn === undefined ? '' : ` AS${local.asn}`}`;
}

/** By key, so that the order of arrival cannot matter. */
function sorted<T>(map: Map<string, T>): [string, T][] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1));
}

function notUnderstood(report: UpdateReport, counter: string, what: string): void {
  report.count(counter);
  report.warn(what, `${what} is not understood, and what it says is not in the topology`);
}

function tolerating<T>(counter: string, report: UpdateReport, decode: () => T): T | undefined {
  try {
    return decode();
  } catch (fault) {
    if (!(fault instanceof MalformedError)) throw fault;
    report.count(counter);
    report.warn(counter, `discarded part of a BGP-LS update: ${fault.message}`);
    return undefined;
  }
}

function* advertisements(nodes: Instance['nodes'], behind?: { key: string; link?: LinkFact }): Iterable<Advertisement> {
  const isSameLink = (a: LinkFact, b: LinkFact): boolean =>
    a.to === b.to && a.localAddress === b.localAddress && a.localId === b.localId;
  for (const key of behind ? [behind.key] : [...nodes.keys()].sort()) {
    for (const [id, { route }] of sorted(nodes.get(key) ?? new Map<string, Entry>())) {
      if (
        behind?.link &&
        !(route.kind === 'link' && isSameLink((isPeering(route) ? peeringLinkOf : linkFactOf)(route), behind.link))
      )
        continue;
      yield { id, protocol: 'bgp-ls', area: route.local.area, type: route.kind, advertisingRouter: key, body: route };
    }
  }
}
