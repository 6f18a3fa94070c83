// The update process (ISO 10589 section 7.3.15) of a system that only listens, for one level while an adjacency is up.
// Since we never flood back, nothing would correct an LSP that only we hold. So the neighbour's summary decides: what
// it no longer lists goes, and what it lists replaces ours even with a lower sequence number.
import { compareInstances, isPurge, type Lsdb, MAX_LSPS } from '../lsdb.js';
import { FIRST_LSP_ID, LAST_LSP_ID } from '../packet/ids.js';
import type { Csnp, Level, LspEntry, Psnp } from '../packet/model.js';
import { Requests, Summary } from './exchange.js';

/** A CSNP may predate an LSP that we hold, or miss one that is still being flooded, by this much. */
const FLOODING_GRACE_MS = 30_000;
const ACKNOWLEDGE_EVERY_MS = 200;
const SOLICIT_EVERY_MS = 5000;
/** Longer than two retransmissions: a point-to-point neighbour that has nothing new for this long has sent it all. */
const QUIET_MS = 12_000;

export class Flooding {
  /** An LSP was turned away for want of room, since the last complete summary. */
  isOverfull = false;
  /** Held from before, and not yet confirmed: any instance replaces these. */
  private readonly doubted: Set<string>;
  private readonly requests = new Requests();
  private readonly acknowledgements = new Map<string, LspEntry>();
  private summary = new Summary();
  private isSummarized = false;
  private hasCaughtUp = false;
  /** Whether the router is known to send all that it has. After a short outage it may flood only what is new. */
  private isSendingAll: boolean;
  private lastNewsMs: number | undefined;
  private nextSolicitMs = -Infinity;
  private nextAcknowledgeMs = -Infinity;

  constructor(
    private readonly database: Lsdb<string>,
    private readonly level: Level,
    private readonly isPointToPoint: boolean,
  ) {
    this.doubted = new Set([...database.all()].map(({ id }) => id));
    this.isSendingAll = this.doubted.size === 0;
  }

  isStuck(nowMs: number): boolean {
    return this.requests.isStuck(nowMs);
  }

  isInSync(nowMs: number): boolean {
    return this.hasCaughtUp && !this.isOverfull && !this.isStuck(nowMs);
  }

  /** `content` is called only for an LSP that is kept. */
  receiveLsp(lsp: LspEntry, content: () => string, nowMs: number): void {
    const { id, sequence, lifetimeSeconds, checksum } = lsp;
    if (this.isPointToPoint) this.acknowledgements.set(id, { id, sequence, lifetimeSeconds, checksum });
    this.requests.settle(id, nowMs);
    const held = this.database.get(id);
    const wasDoubted = this.doubted.delete(id);
    if (!held || wasDoubted) this.lastNewsMs = nowMs;
    const order = held ? compareInstances(lsp, held) : 1;
    if (order === 0 && !this.isSendingAll && this.nextSolicitMs > -Infinity)
      [this.isSendingAll, this.lastNewsMs] = [true, nowMs];
    if (held && order === 0) return this.database.confirm(held, lsp, nowMs);
    if (sequence === 0 || (order < 0 && !wasDoubted) || (!held && isPurge(lsp))) return;
    if (this.database.hasRoomFor(id)) this.database.install(lsp, content(), nowMs);
    else this.isOverfull = true;
  }

  /** An LSP was refused. If it was no forgery, asking for it again will show that we are falling behind. */
  suspect(lsp: LspEntry, nowMs: number): void {
    const held = this.database.get(lsp.id);
    if (held && compareInstances(lsp, held) > 0) this.requests.add(held, nowMs);
  }

  receiveCsnp(csnp: Csnp, nowMs: number): void {
    this.nextSolicitMs = Infinity;
    this.receiveEntries(csnp.entries, nowMs);
    if (this.summary.size > 2 * MAX_LSPS) this.summary = new Summary();
    const listed = this.summary.add(csnp);
    if (!listed) return;
    for (const { id, receivedMs } of this.database.all()) {
      if (!listed.has(id) && (this.doubted.has(id) || nowMs - receivedMs >= FLOODING_GRACE_MS)) this.forget(id);
    }
    this.requests.keepOnly(listed, nowMs);
    this.isOverfull &&= listed.size > this.database.size;
    this.isSummarized = true;
  }

  /** The sequence number PDUs that are due. */
  poll(source: string, entriesPerPdu: number, nowMs: number): (Csnp | Psnp)[] {
    const { level } = this;
    const isAnswered = this.isSendingAll && this.lastNewsMs !== undefined;
    if (this.isPointToPoint && !this.isSummarized && isAnswered && nowMs - this.lastNewsMs! >= QUIET_MS) {
      // Some routers send their CSNPs once only, and those were lost.
      for (const id of this.doubted) this.forget(id);
      this.isSummarized = true;
    }
    this.hasCaughtUp ||= this.isSummarized && this.requests.size === 0;

    const pdus: (Csnp | Psnp)[] = [];
    if (this.isPointToPoint && !isAnswered && nowMs >= this.nextSolicitMs) {
      // A summary that lists nothing makes the router send everything, and offers it nothing.
      pdus.push({ kind: 'csnp', level, source, startId: FIRST_LSP_ID, endId: LAST_LSP_ID, entries: [] });
      this.nextSolicitMs = nowMs + SOLICIT_EVERY_MS;
    }
    const entries = [...this.dueAcknowledgements(entriesPerPdu, nowMs), ...this.requests.due(entriesPerPdu, nowMs)];
    for (let at = 0; at < entries.length; at += entriesPerPdu) {
      pdus.push({ kind: 'psnp', level, source, entries: entries.slice(at, at + entriesPerPdu) });
    }
    return pdus;
  }

  private receiveEntries(entries: LspEntry[], nowMs: number): void {
    for (const entry of entries) {
      const held = this.database.get(entry.id);
      if (entry.sequence === 0) continue;
      if (isPurge(entry) && (!held || isPurge(held))) {
        this.requests.settle(entry.id, nowMs);
      } else if (!held) {
        if (this.database.size + this.requests.size < MAX_LSPS) this.requests.add(entry, nowMs);
        else this.isOverfull = true;
      } else if (compareInstances(entry, held) === 0) {
        this.requests.settle(entry.id, nowMs);
        if (this.doubted.delete(entry.id)) this.database.confirm(held, entry, nowMs);
      } else {
        const isOursNewer = compareInstances(held, entry) > 0;
        if (isOursNewer && nowMs - held.receivedMs >= FLOODING_GRACE_MS) this.doubted.add(entry.id);
        if (!isOursNewer || this.doubted.has(entry.id)) this.requests.add(entry, nowMs);
      }
    }
  }

  private dueAcknowledgements(entriesPerPdu: number, nowMs: number): LspEntry[] {
    const { size } = this.acknowledgements;
    if (size === 0 || (size < entriesPerPdu && nowMs < this.nextAcknowledgeMs)) return [];
    const entries = [...this.acknowledgements.values()];
    this.acknowledgements.clear();
    this.nextAcknowledgeMs = nowMs + ACKNOWLEDGE_EVERY_MS;
    return entries;
  }

  private forget(id: string): void {
    this.doubted.delete(id);
    this.database.delete(id);
  }
}
