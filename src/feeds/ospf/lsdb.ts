// The link-state database of one OSPF instance, in either version. Captures and live adjacencies both fill it.
import { fletcherIsValid } from '../../wire/checksum.js';
import { bytesOf, octetsOf } from '../../wire/octets.js';
import { decodeLsaBody, type Instance } from './lsa/codec.js';
import { compareInstances, type LsaHeader, MAX_AGE, MAX_SEQUENCE, readLsaHeader, scopeOf } from './lsa/header.js';
import type { LsaBody } from './lsa/model.js';
import { OPAQUE_TYPE } from './lsa/v2.js';
import { LSA_HEADER_SIZE, type LsaName } from './packet/model.js';

export const MAX_LSAS = 2_000_000;
/** For this long a flushed LSA keeps late copies of its older instances out. Then its router may start over. */
const FLUSH_MEMORY_MS = 5000;
/** RFC 5187 section 2.1. */
const V3_GRACE_LSA = 0x000b;
/** Router and network LSAs, in OSPFv3 also in their extended forms. */
const TOPOLOGY_LSA_TYPES = { 2: [1, 2], 3: [0x2001, 0x2002, 0xa021, 0xa022] };

/** Where an LSA was heard. */
export interface Place {
  areaId: number;
  link: string;
}

/** It is kept as it came, and decoded when someone asks for its body. */
export class StoredLsa {
  /** Why it is malformed, or null; undefined until it has been decoded. */
  private knownFault: string | null | undefined = undefined;

  constructor(
    private readonly instance: Instance,
    /** Tells the LSAs of one router apart. */
    readonly key: number,
    readonly place: Place,
    readonly header: LsaHeader,
    readonly octets: string,
    /** Infinity while it does not age. */
    public receivedMs: number,
    private decoded?: LsaBody,
  ) {}

  get body(): LsaBody {
    return (this.decoded ??= this.read());
  }

  /** Why it is malformed, if it is. */
  get fault(): string | undefined {
    if (this.knownFault === undefined) this.read();
    return this.knownFault ?? undefined;
  }

  /** The body, without keeping it. */
  read(): LsaBody {
    const body = this.decoded ?? decodeLsaBody(this.instance, this.header, bytesOf(this.octets));
    this.knownFault = body.kind === 'malformed' ? body.fault! : null;
    return body;
  }

  /** A body takes several times the room of its bytes. */
  forgetBody(): void {
    if (this.octets.length > 0) this.decoded = undefined;
  }

  get isTopology(): boolean {
    return TOPOLOGY_LSA_TYPES[this.instance.version].includes(this.header.type);
  }

  get isGrace(): boolean {
    const { type, linkStateId } = this.header;
    return this.instance.version === 2 ? type === 9 && linkStateId >>> 24 === OPAQUE_TYPE.grace : type === V3_GRACE_LSA;
  }

  hasBodyOf({ octets }: StoredLsa): boolean {
    return octets.length === this.octets.length && octets.slice(LSA_HEADER_SIZE) === this.octets.slice(LSA_HEADER_SIZE);
  }

  /** A refresh is not decoded again. */
  inherit({ decoded, knownFault }: StoredLsa): void {
    this.decoded = decoded;
    this.knownFault = knownFault;
  }
}

export interface LsdbOptions {
  maxLsas?: number;
  /** A flush that is remembered tells a withdrawn LSA from one that was never held. */
  flushMemorySeconds?: number;
  /** Numbers each combination of scope and LS type, so that a key is one number. Who shares it has the same keys. */
  kinds?: Map<number | string, number>;
  /** Hears of each instance that comes or goes, in place of `changedRouters`. */
  onChange?: (lsa: StoredLsa | undefined, former: StoredLsa | undefined) => void;
}

export type Installation =
  | { outcome: 'newer'; lsa: StoredLsa; former?: StoredLsa }
  | { outcome: 'duplicate' | 'older' | 'bad-checksum' | 'over-limit'; lsa?: undefined };

export const isLive = ({ header }: StoredLsa): boolean => header.age < MAX_AGE;

export class Lsdb {
  /** The routers whose LSAs have changed in content. Whoever publishes them clears it. */
  readonly changedRouters = new Set<number>();
  size = 0;
  /** By advertising router, and then by key. */
  readonly routers = new Map<number, Map<number, StoredLsa>>();
  readonly maxLsas: number;
  private readonly kinds: Map<number | string, number>;
  private nextExpiryMs = Infinity;

  constructor(
    readonly instance: Instance,
    private readonly options: LsdbOptions = {},
  ) {
    this.maxLsas = options.maxLsas ?? MAX_LSAS;
    this.kinds = options.kinds ?? new Map<number | string, number>();
  }

  get(place: Place, name: LsaName): StoredLsa | undefined {
    return this.routers.get(name.advertisingRouter)?.get(this.keyOf(place, name));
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
    const former = this.get(place, header);
    if (former && !force) {
      const order = compareInstances(header, headerAt(former, nowMs));
      // Section 12.1.6: after the highest sequence number is flushed, numbering starts over at once.
      const hasWrapped = former.header.sequence === MAX_SEQUENCE && header.sequence < 0;
      const isForgotten = !isLive(former) && (hasWrapped || Math.abs(nowMs - former.receivedMs) > FLUSH_MEMORY_MS);
      if (order === 0 || (order < 0 && !isForgotten)) return { outcome: order === 0 ? 'duplicate' : 'older' };
    }
    if (!former && this.size >= this.maxLsas) return { outcome: 'over-limit' };
    return this.put(place, header, octetsOf(bytes), nowMs);
  }

  /** Replaces whatever instance is held, unchecked. An LSA from router output has a `body` and no octets. */
  put(
    place: Place,
    header: LsaHeader,
    octets: string,
    nowMs: number,
    body?: LsaBody,
  ): Extract<Installation, { outcome: 'newer' }> {
    const lsa = new StoredLsa(this.instance, this.keyOf(place, header), place, header, octets, nowMs, body);
    let lsas = this.routers.get(header.advertisingRouter);
    if (!lsas) this.routers.set(header.advertisingRouter, (lsas = new Map<number, StoredLsa>()));
    const former = lsas.get(lsa.key);
    lsas.set(lsa.key, lsa);
    if (!former) this.size++;
    // Section 13.2: a refresh changes nothing.
    const isRefresh = former && isLive(former) && isLive(lsa) && !body && lsa.hasBodyOf(former);
    if (isRefresh) lsa.inherit(former);
    if (this.options.onChange) this.options.onChange(lsa, former);
    else if (!isRefresh) this.changedRouters.add(header.advertisingRouter);
    this.nextExpiryMs = Math.min(this.nextExpiryMs, this.removalOf(lsa));
    return { outcome: 'newer', lsa, former };
  }

  remove(lsa: StoredLsa): void {
    const { advertisingRouter } = lsa.header;
    const lsas = this.routers.get(advertisingRouter);
    if (!lsas?.delete(lsa.key)) return;
    if (lsas.size === 0) this.routers.delete(advertisingRouter);
    this.size--;
    if (this.options.onChange) this.options.onChange(undefined, lsa);
    else this.changedRouters.add(advertisingRouter);
  }

  *[Symbol.iterator](): Iterator<StoredLsa> {
    for (const lsas of this.routers.values()) yield* lsas.values();
  }

  /** Section 14: what reaches MaxAge goes, unless it is spared. The database is walked only when something is due. */
  age(nowMs: number, isSpared: (lsa: StoredLsa) => boolean = () => false): void {
    if (nowMs < this.nextExpiryMs) return;
    this.nextExpiryMs = Infinity;
    for (const lsas of this.routers.values()) {
      for (const lsa of lsas.values()) {
        const removalMs = this.removalOf(lsa);
        if (removalMs <= nowMs && !isSpared(lsa)) this.remove(lsa);
        else this.nextExpiryMs = Math.min(this.nextExpiryMs, Math.max(removalMs, nowMs + 1000));
      }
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

  private removalOf(lsa: StoredLsa): number {
    return isLive(lsa) ? expiryOf(lsa) : lsa.receivedMs + 1000 * (this.options.flushMemorySeconds ?? MAX_AGE);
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

/** When a live LSA stops counting: at MaxAge, or at the end of its grace period (RFC 3623 section 3.1). */
function expiryOf(lsa: StoredLsa): number {
  const { header, receivedMs } = lsa;
  const period = lsa.isGrace && lsa.body.kind === 'grace' ? lsa.body.periodSeconds : undefined;
  if (header.doNotAge && period === undefined) return Infinity;
  return receivedMs + 1000 * (Math.min(period ?? MAX_AGE, MAX_AGE) - header.age);
}
