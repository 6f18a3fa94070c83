// The link-state database of one OSPF instance, in either version. Captures and live adjacencies both fill it.
import { sameJson } from '../../base/same-json.js';
import { fletcherIsValid } from '../../wire/checksum.js';
import { decodeLsaBody, type Instance } from './lsa/codec.js';
import { compareInstances, type LsaHeader, MAX_AGE, MAX_SEQUENCE, readLsaHeader, scopeOf } from './lsa/header.js';
import type { LsaBody } from './lsa/model.js';
import type { LsaName } from './packet/model.js';

export const MAX_LSAS = 2_000_000;
/** For this long a flushed LSA keeps late copies of its older instances out. Then its router may start over. */
const FLUSH_MEMORY_MS = 5000;

/** Where an LSA was heard. */
export interface Place {
  areaId: number;
  link: string;
}

export interface StoredLsa {
  /** Sorts the LSAs of one router. */
  key: number;
  place: Place;
  header: LsaHeader;
  /** Infinity while it does not age. */
  receivedMs: number;
  body: LsaBody;
}

export type Installation =
  | { outcome: 'newer'; lsa: StoredLsa; former?: StoredLsa }
  | { outcome: 'duplicate' | 'older' | 'bad-checksum' | 'over-limit'; lsa?: undefined };

export const isLive = ({ header }: StoredLsa): boolean => header.age < MAX_AGE;

export class Lsdb {
  /** The routers whose LSAs have changed in content. Whoever publishes them clears it. */
  readonly changedRouters = new Set<number>();
  size = 0;
  private readonly routers = new Map<number, Map<number, StoredLsa>>();
  /** Numbers each combination of scope and LS type, so that a key is one number. */
  private readonly kinds = new Map<number | string, number>();
  private nextExpiryMs = Infinity;

  constructor(
    readonly instance: Instance,
    private readonly maxLsas = MAX_LSAS,
  ) {}

  /** The held instance, with its age at this time. */
  find(place: Place, name: LsaName, nowMs: number): LsaHeader | undefined {
    const lsa = this.routers.get(name.advertisingRouter)?.get(this.keyOf(place, name));
    return lsa && headerAt(lsa, nowMs);
  }

  /** Flushed ones too, in an order that does not depend on their arrival. */
  lsasOf(routerId: number): StoredLsa[] {
    return [...(this.routers.get(routerId)?.values() ?? [])].sort(
      (a, b) =>
        a.header.type - b.header.type || a.place.areaId - b.place.areaId || a.header.linkStateId - b.header.linkStateId,
    );
  }

  routerIds(): number[] {
    return [...this.routers.keys()].sort((a, b) => a - b);
  }

  /** RFC 2328 section 13, steps 1 and 5. With `force` it replaces even a more recent instance. */
  install(place: Place, bytes: Uint8Array, nowMs: number, force = false): Installation {
    // The checksum cannot be 0 (section 12.1.7), and all zeros would pass.
    if (!fletcherIsValid(bytes, 2, bytes.length) || (bytes[16] === 0 && bytes[17] === 0))
      return { outcome: 'bad-checksum' };
    const header = readLsaHeader(bytes, this.instance.version);
    const key = this.keyOf(place, header);
    let lsas = this.routers.get(header.advertisingRouter);
    const former = lsas?.get(key);
    if (former && !force) {
      const order = compareInstances(header, headerAt(former, nowMs));
      // Section 12.1.6: after the highest sequence number is flushed, numbering starts over at once.
      const hasWrapped = former.header.sequence === MAX_SEQUENCE && header.sequence < 0;
      const isForgotten = !isLive(former) && (hasWrapped || Math.abs(nowMs - former.receivedMs) > FLUSH_MEMORY_MS);
      if (order === 0 || (order < 0 && !isForgotten)) return { outcome: order === 0 ? 'duplicate' : 'older' };
    }
    if (!former && this.size >= this.maxLsas) return { outcome: 'over-limit' };

    const body = decodeLsaBody(this.instance, header, bytes);
    // Section 13.2: a refresh changes nothing.
    const isRefresh = former && isLive(former) && header.age < MAX_AGE && sameJson(former.body, body);
    const lsa = { key, place, header, receivedMs: nowMs, body: isRefresh ? former.body : body };
    if (!lsas) this.routers.set(header.advertisingRouter, (lsas = new Map<number, StoredLsa>()));
    lsas.set(key, lsa);
    if (!former) this.size++;
    if (!isRefresh) this.changedRouters.add(header.advertisingRouter);
    this.nextExpiryMs = Math.min(this.nextExpiryMs, expiryOf(lsa));
    return { outcome: 'newer', lsa, former };
  }

  remove({ key, header: { advertisingRouter } }: StoredLsa): void {
    const lsas = this.routers.get(advertisingRouter);
    if (!lsas?.delete(key)) return;
    if (lsas.size === 0) this.routers.delete(advertisingRouter);
    this.size--;
    this.changedRouters.add(advertisingRouter);
  }

  *[Symbol.iterator](): Iterator<StoredLsa> {
    for (const lsas of this.routers.values()) yield* lsas.values();
  }

  /** Section 14: what reaches MaxAge goes, unless it is spared. The database is walked only when something is due. */
  age(nowMs: number, isSpared: (lsa: StoredLsa) => boolean = () => false): void {
    if (nowMs < this.nextExpiryMs) return;
    this.nextExpiryMs = Infinity;
    for (const lsa of this) {
      if (expiryOf(lsa) <= nowMs && !isSpared(lsa)) this.remove(lsa);
      else this.nextExpiryMs = Math.min(this.nextExpiryMs, Math.max(expiryOf(lsa), nowMs + 1000));
    }
  }

  /** Stops the clock of everything held, as at the end of a capture. */
  freeze(nowMs: number): void {
    for (const lsas of this.routers.values()) {
      for (const lsa of lsas.values()) {
        lsa.header.age = ageAt(lsa, nowMs);
        if (isLive(lsa)) lsa.receivedMs = Infinity;
      }
    }
  }

  private keyOf({ areaId, link }: Place, { type, linkStateId }: LsaName): number {
    const scope = scopeOf(type, this.instance.version);
    const kind = scope === 'link' ? `${type} ${areaId} ${link}` : scope === 'as' ? -type : areaId * 0x10000 + type;
    let number = this.kinds.get(kind);
    if (number === undefined) this.kinds.set(kind, (number = this.kinds.size));
    return number * 2 ** 32 + linkStateId;
  }
}

function ageAt({ header, receivedMs }: StoredLsa, nowMs: number): number {
  if (header.doNotAge || header.age === MAX_AGE) return header.age;
  // What is still held past its time is spared, and must not pass for a flush.
  return Math.min(MAX_AGE - 1, header.age + Math.max(0, Math.floor((nowMs - receivedMs) / 1000)));
}

export function headerAt(lsa: StoredLsa, nowMs: number): LsaHeader {
  return { ...lsa.header, age: ageAt(lsa, nowMs) };
}

/** A flush is remembered for an hour, which tells a withdrawn LSA from one that a capture never held. */
function expiryOf({ header, receivedMs }: StoredLsa): number {
  if (header.age === MAX_AGE) return receivedMs + 1000 * MAX_AGE;
  return header.doNotAge ? Infinity : receivedMs + 1000 * (MAX_AGE - header.age);
}
