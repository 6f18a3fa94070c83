// Gives the TED the facts of one database, redoing only the routers whose LSAs have changed.
import type { Advertisement, Feed, FeedOpener, LinkFact, NodeFacts } from '../../ted/facts.js';
import { ANY_LAN, DuplicateDetector } from '../duplicates.js';
import { formatIpv4, parseIpv4 } from '../../wire/address.js';
import { headerAt, isLive, type Lsdb, type StoredLsa } from './lsdb.js';
import { areaName } from './facts/keys.js';
import { lansOf } from './facts/lan.js';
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
}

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
  noteInstalled({ body, header, place, receivedMs }: StoredLsa, former: StoredLsa | undefined): void {
    if (body.kind !== 'router' || former?.body.kind !== 'router' || former.body === body) return;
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

  publish(nowMs: number, { heard, listeners, stale }: Viewpoint): void {
    const { database, feed } = this;
    this.nowMs = nowMs;
    const hidden = new Set(listeners.map(formatIpv4));
    const revealedOrHidden = [...hidden, ...this.hidden].filter((id) => hidden.has(id) !== this.hidden.has(id));
    if (revealedOrHidden.length > 0)
      for (const lsa of database)
        if (mentions(lsa, revealedOrHidden)) database.changedRouters.add(lsa.header.advertisingRouter);
    this.hidden = hidden;
    for (const id of this.duplicates.expire(nowMs)) database.changedRouters.add(parseIpv4(id));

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
    const lsas = database.lsasOf(routerId).filter(({ body }) => body.kind !== 'malformed');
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
      const facts = routerFacts(id, lsas, {
        version: database.instance.version,
        instanceId: database.instance.instanceId,
        routerAt: (address) => this.addresses.routerAt(address, routerId),
        hidden,
        lans,
        isPartial: this.origin === 'captures',
      });
      this.addresses.set(routerId, facts.identities);
      if (this.duplicates.has(id)) {
        facts.node.faults = [
          { code: 'duplicate-id', message: 'two routers use this router ID, so its links are not used' },
        ];
        for (const link of facts.links) link.reason = 'duplicate-id';
      }
      for (const link of facts.links) if (link.adjacencySids ?? link.srv6Sids) this.nameDesignatedRouter(link);
      feed.set(facts);
      if (lans.length > 0) interfaces = facts.links.map(({ localAddress }) => localAddress);
    }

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
    const parts = (behind?.link as Partial<SourcedLink> | undefined)?.parts;
    const isBehind = (lsa: StoredLsa): boolean => {
      if (designated !== undefined)
        return lansOf(formatIpv4(designated), [lsa], this.hidden)[0]?.facts.key === behind!.key;
      return !parts || ('links' in lsa.body && (lsa.body.links ?? []).some((link) => parts.includes(link)));
    };
    for (const routerId of behind ? [designated ?? parseIpv4(behind.key)] : database.routerIds()) {
      for (const lsa of database.lsasOf(routerId)) if (isLive(lsa) && isBehind(lsa)) yield this.describe(protocol, lsa);
    }
  }

  private describe(protocol: Advertisement['protocol'], lsa: StoredLsa): Advertisement {
    const { type, linkStateId, advertisingRouter, options, sequence, age, checksum } = headerAt(lsa, this.nowMs);
    const scope = scopeOf(type, this.database.instance.version);
    const area = scope === 'as' ? undefined : areaName(lsa.place.areaId);
    const { kind, ...body } = lsa.body;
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

function mentions({ body }: StoredLsa, routerIds: string[]): boolean {
  if (body.kind === 'network') return body.attachedRouters.some((id) => routerIds.includes(id));
  return 'links' in body && (body.links ?? []).some(({ linkId }) => routerIds.includes(linkId!));
}
