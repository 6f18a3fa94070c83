// The LSPs of one level, as one source knows them. An interface's mirror keeps their content undecoded.
import type { LspContent } from './lsp/model.js';
import { systemIdOf } from './packet/ids.js';
import type { LspEntry } from './packet/model.js';

/** A network of 10,000 routers has some tens of thousands. */
export const MAX_LSPS = 200_000;
/** How long a purge is remembered: ZeroAgeLifetime, ISO 10589 section 7.3.16.4. */
const ZERO_AGE_MS = 60_000;

export interface StoredLsp<Content = LspContent> extends LspEntry {
  receivedMs: number;
  /** When a live LSP turns into a purge, or a purge is forgotten. */
  expiresMs: number;
  content: Content;
}

export const isPurge = (entry: LspEntry): boolean => entry.lifetimeSeconds === 0;

/**
 * Positive where `a` is the newer instance (ISO 10589 section 7.3.16). Routers purge two instances that differ in their
 * checksum alone; until they do, the higher checksum counts, so that the order of arrival does not.
 */
export function compareInstances(a: LspEntry, b: LspEntry): number {
  if (a.sequence !== b.sequence) return a.sequence - b.sequence;
  if (isPurge(a) || isPurge(b)) return Number(isPurge(a)) - Number(isPurge(b));
  return a.checksum - b.checksum;
}

export interface DatabaseObserver<Content = LspContent> {
  /** This LSP of this system came, went or changed. A refresh is no change. */
  changed(systemId: string, id: string): void;
  replaced(before: StoredLsp<Content>, after: StoredLsp<Content>): void;
}

export class Lsdb<Content = LspContent> {
  /** By system ID, and then by LSP ID. */
  readonly bySystem = new Map<string, Map<string, StoredLsp<Content>>>();
  private readonly byId = new Map<string, StoredLsp<Content>>();
  private nextExpiryMs = Infinity;

  constructor(
    private readonly observer: DatabaseObserver<Content>,
    private readonly capacity = MAX_LSPS,
  ) {}

  get size(): number {
    return this.byId.size;
  }

  get(id: string): StoredLsp<Content> | undefined {
    return this.byId.get(id);
  }

  all(): Iterable<StoredLsp<Content>> {
    return this.byId.values();
  }

  systems(): Iterable<string> {
    return this.bySystem.keys();
  }

  /** The fragments of a router and of its pseudonodes, in no order. */
  ofSystem(systemId: string): StoredLsp<Content>[] {
    return [...(this.bySystem.get(systemId)?.values() ?? [])];
  }

  hasRoomFor(id: string): boolean {
    return this.byId.size < this.capacity || this.byId.has(id);
  }

  /** Replaces whatever instance is held: the caller has compared them. */
  install({ id, sequence, lifetimeSeconds, checksum }: LspEntry, content: Content, nowMs: number): void {
    const lsp = { id, sequence, lifetimeSeconds, checksum, content, receivedMs: nowMs, expiresMs: 0 };
    const systemId = systemIdOf(id);
    const before = this.byId.get(id);
    this.byId.set(id, lsp);
    this.bySystem.set(systemId, (this.bySystem.get(systemId) ?? new Map<string, StoredLsp<Content>>()).set(id, lsp));
    this.expireAfter(lsp, nowMs);
    if (before?.content !== content || isPurge(before) !== isPurge(lsp)) this.observer.changed(systemId, id);
    if (before) this.observer.replaced(before, lsp);
  }

  /** The same instance was seen again. It lives as long as the best of its copies, unless it was frozen. */
  confirm(held: StoredLsp<Content>, { lifetimeSeconds }: LspEntry, nowMs: number): void {
    if (held.expiresMs !== Infinity && nowMs + 1000 * lifetimeSeconds <= held.expiresMs) return;
    Object.assign(held, { lifetimeSeconds, receivedMs: nowMs });
    this.expireAfter(held, nowMs);
  }

  delete(id: string): void {
    if (!this.byId.delete(id)) return;
    const systemId = systemIdOf(id);
    const lsps = this.bySystem.get(systemId)!;
    lsps.delete(id);
    if (lsps.size === 0) this.bySystem.delete(systemId);
    this.observer.changed(systemId, id);
  }

  clear(): void {
    for (const id of this.byId.keys()) this.delete(id);
  }

  age(nowMs: number): void {
    if (nowMs < this.nextExpiryMs) return;
    this.nextExpiryMs = Infinity;
    for (const lsp of this.byId.values()) {
      if (lsp.expiresMs <= nowMs && !isPurge(lsp) && nowMs < lsp.expiresMs + ZERO_AGE_MS)
        this.install({ ...lsp, lifetimeSeconds: 0 }, lsp.content, lsp.expiresMs);
      else if (lsp.expiresMs <= nowMs) this.delete(lsp.id);
      // Rounded up, so that a database whose LSPs expire one by one is scanned once a second at most.
      else this.nextExpiryMs = Math.min(this.nextExpiryMs, 1000 * Math.ceil(lsp.expiresMs / 1000));
    }
  }

  /** What is held now stays, as the last known state, until it is confirmed, replaced or deleted. */
  freeze(): void {
    for (const lsp of this.byId.values()) lsp.expiresMs = Infinity;
  }

  private expireAfter(lsp: StoredLsp<Content>, nowMs: number): void {
    lsp.expiresMs = nowMs + (isPurge(lsp) ? ZERO_AGE_MS : 1000 * lsp.lifetimeSeconds);
    this.nextExpiryMs = Math.min(this.nextExpiryMs, 1000 * Math.ceil(lsp.expiresMs / 1000));
  }
}
