// Gives the TED the facts of one database, redoing only the routers whose LSAs have changed.
import type { Advertisement, Feed, FeedOpener, LinkFact, NodeFacts } from '../../ted/facts.js';
import { ANY_LAN, DuplicateDetector } from '../duplicates.js';
import { addressBytes, formatIpv4, parseIpv4 } from '../../wire/address.js';
import { octetsOf } from '../../wire/octets.js';
import { headerAt, isLive, type Lsdb, type StoredLsa } from './lsdb.js';
import { areaName } from './facts/keys.js';
import { type Lan, lansOf } from './facts/lan.js';
import type { SourcedLink } from './facts/links.js';
import { routerFacts } from './facts/router.js';
import { TeAddresses } from './facts/te-addresses.js';
import { scopeOf } from './lsa/header.js';
import { LINK_TYPE } from './lsa/model.js';

export interface Viewpoint {
  /** The routers that we hear, each in its area. */
  heard: { routerId: number; areaId: number }[];
  /** The router IDs of listeners, which appear nowhere in the topology. */
  listeners: number[];
  stale: boolean;
  /** Router IDs that are known to be used twice. */
  duplicates?: number[];
}

/** A router with more LSAs than this, such as one with many external routes, is not decoded again for each change. */
const MOST_DECODED_AGAIN = 256;

export class LsdbFeed {
  private readonly feed: Feed;
  private hidden = new Set<string>();
  /** By LAN key: each router that claims to be its designated router, with its facts. */
  private readonly claims = new Map<string, Map<number, { facts: NodeFacts; isOwner: boolean }>>();
  private readonly lansByRouter = new Map<number, string[]>();
  /** By router: the areas in which it has a live router LSA. */
  private readonly routerLsaAreas = new Map<number, number[]>();
  private readonly addresses = new TeAddresses((routerId) => this.database.changedRouters.add(routerId));
  private readonly duplicates = new DuplicateDetector();
  private nowMs = 0;

  constructor(
    ted: FeedOpener,
    readonly database: Lsdb,
    private readonly origin: 'live' | 'captures' | 'demo',
  ) {
    const { version, instanceId } = database.instance;
    const protocol = version === 2 ? 'ospfv2' : 'ospfv3';
    // The running network comes before captures of it.
    const name = `${protocol} ${instanceId ? `instance ${instanceId} ` : ''}${origin === 'captures' ? 'recorded' : origin}`;
    this.feed = ted.openFeed({
      protocol,
      name,
      scope: { instance: instanceId ? `${instanceId}` : undefined },
      advertisements: (behind) => this.list(protocol, behind),
    });
  }

  /** Call it for each new instance, to notice two routers that overwrite each other's router LSA. */
  noteInstalled(lsa: StoredLsa, former: StoredLsa | undefined): void {
    if (!former || !lsa.isTopology || (lsa.octets.length > 0 && lsa.hasBodyOf(former))) return;
    const { body, header, place, receivedMs } = lsa;
    if (body.kind !== 'router' || former.body.kind !== 'router') return;
    const neighborsOf = ({ links = [] }: typeof body): string[] =>
      links.flatMap(({ type, linkId }) =>
        type === LINK_TYPE.stub ? [] : type === LINK_TYPE.transit ? ANY_LAN : linkId,
      );
    const advertisement = `${place.areaId} ${header.linkStateId}`;
    this.duplicates.note(
      formatIpv4(header.advertisingRouter),
      advertisement,
      neighborsOf(former.body),
      neighborsOf(body),
      receivedMs,
    );
  }

  publish(nowMs: number, { heard, listeners, stale, duplicates = [] }: Viewpoint): void {
    const { database, feed } = this;
    this.nowMs = nowMs;
    const hidden = new Set(listeners.map(formatIpv4));
    const revealedOrHidden = [...hidden, ...this.hidden].filter((id) => hidden.has(id) !== this.hidden.has(id));
    for (const id of revealedOrHidden) {
      const octets = octetsOf(addressBytes(id));
      for (const lsa of database)
        if (lsa.octets.includes(octets)) database.changedRouters.add(lsa.header.advertisingRouter);
    }
    this.hidden = hidden;
    for (const id of this.duplicates.review(nowMs, duplicates.map(formatIpv4)))
      database.changedRouters.add(parseIpv4(id));

    for (const routerId of database.changedRouters) {
      this.publishRouter(routerId);
      database.changedRouters.delete(routerId);
    }
    const hasRouterLsa = ({ routerId, areaId }: Viewpoint['heard'][number]): boolean =>
      this.routerLsaAreas.get(routerId)?.includes(areaId) ?? false;
    feed.setVantages(
      heard.filter(hasRouterLsa).map(({ routerId, areaId }) => ({ key: formatIpv4(routerId), area: areaName(areaId) })),
    );
    feed.setStale(stale);
  }

  private publishRouter(routerId: number): void {
    const { database, feed, hidden } = this;
    const id = formatIpv4(routerId);
    const all = database.lsasOf(routerId);
    const lsas = all.filter(isWellFormed);
    const live = lsas.filter(isLive);
    const lans = lansOf(id, live, hidden);
    let interfaces: (string | undefined)[] = [];
    if (live.length === 0) {
      feed.delete(id);
      this.addresses.set(routerId, []);
      this.routerLsaAreas.delete(routerId);
    } else {
      this.routerLsaAreas.set(
        routerId,
        live.filter(({ body }) => body.kind === 'router').map(({ place }) => place.areaId),
      );
      const facts = this.factsOf(routerId, lsas, lans);
      this.addresses.set(routerId, facts.identities);
      if (this.duplicates.has(id)) {
        facts.node.faults = [
          { code: 'duplicate-id', message: 'two routers use this router ID, so its links are not used' },
        ];
        for (const link of facts.links) link.reason = 'duplicate-id';
      }
      for (const link of facts.links) {
        if (link.adjacencySids ?? link.srv6Sids) this.nameDesignatedRouter(link);
        link.parts = NO_PARTS;
      }
      feed.set(facts);
      if (lans.length > 0) interfaces = facts.links.map(({ localAddress }) => localAddress);
    }

    if (all.length <= MOST_DECODED_AGAIN) for (const lsa of all) lsa.forgetBody();
    if (lans.length > 0 || this.lansByRouter.has(routerId)) this.claimLans(routerId, lans, interfaces);
  }

  private factsOf(routerId: number, lsas: StoredLsa[], lans: Lan[]): ReturnType<typeof routerFacts> {
    return routerFacts(formatIpv4(routerId), lsas, {
      version: this.database.instance.version,
      instanceId: this.database.instance.instanceId,
      routerAt: (address) => this.addresses.routerAt(address, routerId),
      hidden: this.hidden,
      lans,
      isPartial: this.origin === 'captures',
    });
  }

  private claimLans(routerId: number, lans: Lan[], interfaces: (string | undefined)[]): void {
    const before = this.lansByRouter.get(routerId) ?? [];
    for (const key of before) this.claims.get(key)!.delete(routerId);
    const claimed = lans.filter(({ isTap }) => !isTap).map(({ facts }) => facts);
    for (const facts of claimed) {
      if (!this.claims.has(facts.key)) this.claims.set(facts.key, new Map());
      this.claims.get(facts.key)!.set(routerId, { facts, isOwner: interfaces.includes(facts.key.split('-')[1]) });
    }
    if (claimed.length > 0)
      this.lansByRouter.set(
        routerId,
        claimed.map(({ key }) => key),
      );
    else this.lansByRouter.delete(routerId);
    for (const key of new Set([...before, ...claimed.map(({ key }) => key)]))
      this.publishLan(key, !before.includes(key));
  }

  /** A router that changes its ID leaves a second network LSA behind. The one whose router is on the LAN counts. */
  private designatedRouterOf(key: string): number | undefined {
    const claims = [...(this.claims.get(key) ?? [])];
    return claims.sort(([idA, a], [idB, b]) => +b.isOwner - +a.isOwner || idB - idA)[0]?.[0];
  }

  private publishLan(key: string, hasNewClaim: boolean): void {
    const designated = this.designatedRouterOf(key);
    if (designated === undefined) {
      this.claims.delete(key);
      return this.feed.delete(key);
    }
    const { facts } = this.claims.get(key)!.get(designated)!;
    this.feed.set(facts);
    // The members' SIDs towards the designated router can be named now.
    if (hasNewClaim) for (const { to } of facts.links) this.database.changedRouters.add(parseIpv4(to));
  }

  private nameDesignatedRouter(link: LinkFact): void {
    const designated = this.designatedRouterOf(link.to);
    if (designated !== undefined)
      for (const sid of [...(link.adjacencySids ?? []), ...(link.srv6Sids ?? [])])
        sid.neighbor ??= formatIpv4(designated);
  }

  private *list(
    protocol: Advertisement['protocol'],
    behind?: { key: string; link?: LinkFact },
  ): Iterable<Advertisement> {
    const { database } = this;
    const designated = behind && this.designatedRouterOf(behind.key);
    const parts =
      behind?.link && designated === undefined ? this.partsOf(parseIpv4(behind.key), behind.link) : undefined;
    const isBehind = (lsa: StoredLsa): boolean => {
      if (designated !== undefined)
        return lansOf(formatIpv4(designated), [lsa], this.hidden)[0]?.facts.key === behind!.key;
      return !parts || ('links' in lsa.body && (lsa.body.links ?? []).some((link) => parts.includes(link)));
    };
    for (const routerId of behind ? [designated ?? parseIpv4(behind.key)] : database.routerIds()) {
      for (const lsa of database.lsasOf(routerId)) if (isLive(lsa) && isBehind(lsa)) yield this.describe(protocol, lsa);
    }
  }

  /** The parts of LSAs behind a link. Its fact does not hold on to them, so the router's facts are made again. */
  private partsOf(routerId: number, { to, area, localAddress, localId, igpMetric }: LinkFact): SourcedLink['parts'] {
    const lsas = this.database.lsasOf(routerId).filter(isWellFormed);
    const isSame = (link: LinkFact): boolean =>
      link.to === to &&
      link.area === area &&
      link.localAddress === localAddress &&
      link.localId === localId &&
      link.igpMetric === igpMetric;
    const links: SourcedLink[] = this.factsOf(routerId, lsas, []).links;
    return links.find(isSame)?.parts ?? [];
  }

  private describe(protocol: Advertisement['protocol'], lsa: StoredLsa): Advertisement {
    const { type, linkStateId, advertisingRouter, options, sequence, age, checksum } = headerAt(lsa, this.nowMs);
    const scope = scopeOf(type, this.database.instance.version);
    const area = scope === 'as' ? undefined : areaName(lsa.place.areaId);
    const { kind, ...body } = lsa.read();
    const [stateId, router] = [formatIpv4(linkStateId), formatIpv4(advertisingRouter)];
    return {
      id: [area ?? 'as', ...(scope === 'link' ? [lsa.place.link] : []), type, stateId, router].join('_'),
      protocol,
      area,
      type: kind,
      advertisingRouter: router,
      sequence: sequence >>> 0,
      ageSeconds: age,
      checksum,
      body: { lsType: type, linkStateId: stateId, options, ...body },
    };
  }
}

const NO_PARTS: SourcedLink['parts'] = [];
const isWellFormed = ({ body }: StoredLsa): boolean => body.kind !== 'malformed';
