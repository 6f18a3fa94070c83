// What one adjacency contributes to the database: its request list, and what its router has (RFC 2328 sections 10.9, 13).
import { formatIpv4 } from '../../../wire/address.js';
import type { Lsdb, Place, StoredLsa } from '../lsdb.js';
import { compareInstances, type LsaHeader, MAX_AGE, readLsaHeader, scopeOf } from '../lsa/header.js';
import type { LsaName, OspfVersion } from '../packet/model.js';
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

/** What all adjacencies of one instance share. */
export interface Commons {
  version: OspfVersion;
  database: Lsdb;
  maxLsas: number;
  synchronizations: ReadonlySet<Flooding>;
  installed(lsa: StoredLsa, former: StoredLsa | undefined): void;
  completed(synchronization: Flooding): void;
  closed(synchronization: Flooding): void;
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
  /** The router's instance of each LSA. Not needed once in sync, when flooding keeps us equal. */
  private listed = new Map<string, LsaHeader>();
  private listsItself = false;
  private readonly wanted = new Map<string, LsaHeader>();
  private readonly requested = new Set<string>();

  constructor(
    readonly peering: Peering,
    private readonly commons: Commons,
  ) {}

  get missing(): number {
    return this.wanted.size;
  }

  get isAwaitingAnswer(): boolean {
    return this.requested.size > 0;
  }

  get overflow(): string | undefined {
    const { maxLsas } = this.commons;
    return this.listed.size > maxLsas ? `it describes more than ${maxLsas} LSAs, which is the limit` : undefined;
  }

  /** One header of a database description. */
  describe(bytes: Uint8Array, nowMs: number): void {
    const { database, version } = this.commons;
    const header = readLsaHeader(bytes, version);
    const key = nameOf(header);
    // A description may be older than an update that overtook it.
    if (!this.list(key, header)) return;
    const held = database.find(this.peering, header, nowMs);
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
    const { database, version, synchronizations } = this.commons;
    const header = readLsaHeader(bytes, version);
    const key = nameOf(header);
    // Until we are in sync, what it floods counts like what it describes: a restarted router numbers from the start.
    const listed = this.listed.get(key);
    const isItsLatest = this.wanted.has(key) || (!this.isInSync && (!listed || compareInstances(header, listed) > 0));
    const held = isItsLatest ? database.find(this.peering, header, nowMs) : undefined;
    // We cannot send our newer instance back (section 13 step 8), so the router's own is the truth.
    const force = held !== undefined && !this.othersVouchFor(key, held);
    const installation = database.install(this.peering, bytes, nowMs, force);
    const { outcome, lsa } = installation;
    const what = (): string =>
      `type ${header.type} LSA ${formatIpv4(header.linkStateId)} of ${formatIpv4(header.advertisingRouter)}`;
    if (outcome === 'bad-checksum') return { isIntact: false, fault: `${what()} has a bad checksum` };
    if (outcome === 'over-limit') return { isIntact: true, isOverLimit: true };
    if (installation.outcome === 'newer') this.commons.installed(installation.lsa, installation.former);
    // The router floods only its current instance, so a flush need not be remembered, and what follows one is new.
    if (lsa && header.age === MAX_AGE) database.remove(lsa);
    if (!this.isInSync) this.list(key, header);
    for (const each of outcome === 'older' ? [this] : synchronizations)
      if (each === this || each.carries(header, this.peering)) each.satisfy(key, header);
    return {
      isIntact: true,
      fault: lsa?.body.kind === 'malformed' ? `${what()} is malformed: ${lsa.body.fault}` : undefined,
    };
  }

  /**
   * Loading is done. A neighbour without a router LSA of its own proves nothing: it is another listener, or a router in
   * graceful restart that has yet to learn the database again.
   */
  complete(): void {
    if (!this.listsItself) return;
    for (const lsa of this.commons.database) {
      const { header, place } = lsa;
      if (!this.carries(header, place)) continue;
      const key = nameOf(header);
      if (!this.listed.has(key) && !this.othersVouchFor(key, header)) this.commons.database.remove(lsa);
    }
    this.listed = new Map();
    this.isInSync = true;
    this.commons.completed(this);
  }

  close(): void {
    this.commons.closed(this);
  }

  private list(key: string, header: LsaHeader): boolean {
    const known = this.listed.get(key);
    if (known && compareInstances(known, header) >= 0) return false;
    this.listed.set(key, header);
    this.listsItself ||= header.advertisingRouter === this.peering.neighborId && ROUTER_LSA_TYPES.includes(header.type);
    return true;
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
    for (const other of this.commons.synchronizations) {
      if (other === this || !other.carries(held, this.peering)) continue;
      const theirs = other.listed.get(key);
      if (other.isInSync || (theirs && compareInstances(theirs, held) >= 0)) return true;
    }
    return false;
  }

  /** Whether an LSA that was heard at `origin` is flooded over this adjacency too. */
  carries({ type }: LsaHeader, origin: Place): boolean {
    const { link, areaId, areaType } = this.peering;
    const scope = scopeOf(type, this.commons.version);
    return scope === 'as'
      ? areaType === 'normal'
      : areaId === origin.areaId && (scope === 'area' || link === origin.link);
  }
}
