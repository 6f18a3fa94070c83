// What one adjacency contributes to its mirror: its request list, and what its router has (RFC 2328 sections 10.9, 13).
import { formatIpv4 } from '../../../wire/address.js';
import { LINK_TYPE } from '../lsa/model.js';
import { headerAt, isLive, type Lsdb, type StoredLsa } from '../lsdb.js';
import { compareInstances, type LsaHeader, MAX_AGE, readLsaHeader, scopeOf } from '../lsa/header.js';
import { LSA_HEADER_SIZE, type LsaName } from '../packet/model.js';
import type { AreaType } from './settings.js';

export interface Peering {
  /** The interface's name. */
  link: string;
  areaId: number;
  areaType: AreaType;
  /** Ours. */
  routerId: number;
  neighborId: number;
}

/** What all adjacencies of one interface share. */
export interface Commons {
  database: Lsdb;
  floodings: Set<Flooding>;
  /** Called just before the adjacency counts as in sync. */
  completed(flooding: Flooding): void;
}

export interface Receipt {
  /** Its checksum is right. */
  isIntact: boolean;
  isOverLimit?: boolean;
  fault?: string;
}

/** OSPFv2's, OSPFv3's, and its extended form. */
const ROUTER_LSA_TYPES = [1, 0x2001, 0xa021];

/** Unique among the LSAs of one adjacency. */
const nameOf = ({ type, linkStateId, advertisingRouter }: LsaName): string =>
  `${type} ${linkStateId} ${advertisingRouter}`;

export class Flooding {
  isInSync = false;
  /** The grace period that the router announced before this adjacency, or 0. */
  readonly graceSeconds: number;
  /** The header of the router's own router LSA, once it has described or flooded one. */
  ownRouterLsa: Uint8Array | undefined;
  /** The router's instance of each LSA. Not needed once in sync, when flooding keeps us equal. */
  private listed = new Map<string, LsaHeader>();
  private readonly wanted = new Map<string, LsaHeader>();
  private readonly requested = new Set<string>();

  constructor(
    readonly peering: Peering,
    private readonly commons: Commons,
  ) {
    const periods = this.ownLsas((lsa) => lsa.isGrace).map(
      ({ body }) => (body.kind === 'grace' && body.periodSeconds) || 0,
    );
    this.graceSeconds = Math.min(Math.max(0, ...periods), MAX_AGE);
  }

  get missing(): number {
    return this.wanted.size;
  }

  get isAwaitingAnswer(): boolean {
    return this.requested.size > 0;
  }

  get overflow(): string | undefined {
    const { maxLsas } = this.commons.database;
    return this.listed.size > maxLsas ? `it describes more than ${maxLsas} LSAs, which is the limit` : undefined;
  }

  /**
   * A router in graceful restart has no router LSA at first, and then those from before, which list Cairn though the
   * adjacency is not Full. As designated router it lists Cairn in its network LSA, which may come a moment later.
   */
  get mayBeRestarting(): boolean {
    if (!this.ownRouterLsa) return true;
    const [us, it] = [formatIpv4(this.peering.routerId), formatIpv4(this.peering.neighborId)];
    const bodies = this.ownLsas((lsa) => lsa.isTopology).map(({ body }) => body);
    const links = bodies.flatMap((body) => (body.kind === 'router' ? (body.links ?? []) : []));
    const lans = bodies.flatMap((body) => (body.kind === 'network' ? body : []));
    const led = links.filter(({ type, linkId, linkData = it }) => type === LINK_TYPE.transit && linkId === linkData);
    return (
      links.some(({ type, linkId }) => type === LINK_TYPE.pointToPoint && linkId === us) ||
      lans.some(({ attachedRouters }) => attachedRouters.includes(us)) ||
      led.length > lans.length
    );
  }

  /** One header of a database description. */
  describe(bytes: Uint8Array, nowMs: number): void {
    const { database } = this.commons;
    const header = readLsaHeader(bytes, database.instance.version);
    const key = nameOf(header);
    // A description may be older than an update that overtook it.
    if (!this.list(key, header)) return;
    this.noteIfOwn(header, bytes);
    const lsa = database.get(this.peering, header);
    const held = lsa && headerAt(lsa, nowMs);
    const order = held ? compareInstances(header, held) : Number(header.age < MAX_AGE);
    if (order > 0 || (order < 0 && !this.othersVouchFor(key, held!))) this.wanted.set(key, header);
  }

  /** The unanswered requests, filled up to `count`. */
  request(count: number): LsaName[] {
    for (const key of this.wanted.keys()) {
      if (this.requested.size >= count) break;
      this.requested.add(key);
    }
    return [...this.requested].map((key) => this.wanted.get(key)!);
  }

  receive(bytes: Uint8Array, nowMs: number): Receipt {
    const { database, floodings } = this.commons;
    const header = readLsaHeader(bytes, database.instance.version);
    const held = database.get(this.peering, header);
    // The router floods only its current instance, so what follows a flush is new.
    const force = held !== undefined && (!isLive(held) || (!this.isInSync && this.overrules(header, held.header)));
    const { outcome } = database.install(this.peering, bytes, nowMs, force);
    if (outcome === 'bad-checksum') {
      const name = `type ${header.type} LSA ${formatIpv4(header.linkStateId)} of ${formatIpv4(header.advertisingRouter)}`;
      return { isIntact: false, fault: `${name} has a bad checksum` };
    }
    if (outcome === 'over-limit') return { isIntact: true, isOverLimit: true };
    if (!this.isInSync) this.list(nameOf(header), header);
    if (outcome !== 'older' || !this.isInSync) this.noteIfOwn(header, bytes);
    for (const each of floodings)
      if (each.missing > 0 && (each === this || outcome !== 'older')) each.satisfy(nameOf(header), header);
    return { isIntact: true };
  }

  /** Loading is done. A neighbour without a router LSA of its own proves nothing: it may be another listener. */
  complete(): void {
    if (!this.ownRouterLsa) return;
    const { database } = this.commons;
    for (const lsa of database) {
      const { header, place } = lsa;
      const key = nameOf(header);
      const isOfThisArea =
        place.areaId === this.peering.areaId || scopeOf(header.type, database.instance.version) === 'as';
      if (!isOfThisArea || (!this.listed.has(key) && !this.othersVouchFor(key, header))) database.remove(lsa);
    }
    this.listed = new Map();
    this.commons.completed(this);
    this.isInSync = true;
  }

  close(): void {
    this.commons.floodings.delete(this);
  }

  /**
   * We cannot send our newer instance back (section 13 step 8), so until we are in sync the router's latest is the truth:
   * a restarted router numbers from the start.
   */
  private overrules(header: LsaHeader, held: LsaHeader): boolean {
    const key = nameOf(header);
    const listed = this.listed.get(key);
    const isItsLatest = this.wanted.has(key) || !listed || compareInstances(header, listed) > 0;
    return isItsLatest && !this.othersVouchFor(key, held);
  }

  private ownLsas(isWanted: (lsa: StoredLsa) => boolean): StoredLsa[] {
    const found: StoredLsa[] = [];
    for (const lsa of this.commons.database.routers.get(this.peering.neighborId)?.values() ?? [])
      if (isWanted(lsa) && isLive(lsa)) found.push(lsa);
    return found;
  }

  private list(key: string, header: LsaHeader): boolean {
    const known = this.listed.get(key);
    if (known && compareInstances(known, header) >= 0) return false;
    this.listed.set(key, header);
    return true;
  }

  private noteIfOwn(header: LsaHeader, bytes: Uint8Array): void {
    const isOwn = header.advertisingRouter === this.peering.neighborId && ROUTER_LSA_TYPES.includes(header.type);
    if (isOwn && header.age < MAX_AGE) this.ownRouterLsa = Uint8Array.from(bytes.subarray(0, LSA_HEADER_SIZE));
  }

  /** Section 13.3 step 1b. */
  private satisfy(key: string, received: LsaHeader): void {
    const wanted = this.wanted.get(key);
    if (!wanted || compareInstances(received, wanted) < 0) return;
    this.wanted.delete(key);
    this.requested.delete(key);
  }

  /** Whether another adjacency has this instance, and would not send it again if we let it go. */
  private othersVouchFor(key: string, held: LsaHeader): boolean {
    for (const other of this.commons.floodings) {
      if (other === this) continue;
      const theirs = other.listed.get(key);
      if (other.isInSync || (theirs && compareInstances(theirs, held) >= 0)) return true;
    }
    return false;
  }
}
