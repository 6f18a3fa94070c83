// The elected replica's background work: repairs after topology changes, and reoptimisation on a timer.
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../base/errors.js';
import type { Log } from '../base/log.js';
import { forEachInTurns, mapInTurns, sortInTurns } from '../base/turns.js';
import type { Snapshot, SnapshotSource } from '../ted/snapshot.js';
import { capacityOf, isOverbooked } from './bookings.js';
import { holdOf, type Ledger, PRIORITIES } from './ledger.js';
import { isAdvertised, linksOf, type Lsp } from './model.js';
import { reoptimize } from './operations.js';
import { affectedBy, byClaim, repair } from './repair.js';
import type { LspService } from './service.js';
import type { Transaction } from './transaction.js';
import { type PastTopology, pinStoredLsps } from './upgrade.js';

const POLL_MS = 25;
const RETRY_MS = 2000;
const LONGEST_RETRY_MS = 300_000;
const LSPS_IN_WRITE = 200;
const WRITE_MS = 200;
/** By then a router has flooded what it has reserved, however little (LSRefreshTime, RFC 2328 appendix B). */
const FLOODED_WITHIN_MS = 1_800_000;
const SETTLE_EVERY_MS = 60_000;

export interface UpkeepOptions {
  lsps: LspService;
  ted: SnapshotSource;
  isLeader: () => boolean;
  pastTopology?: PastTopology;
  reoptimizeSeconds?: number;
  thresholdPercent: number;
}

/** Works through LSPs in the order of their claims, in writes short enough to let others in between. */
export async function forEachLsp(
  service: LspService,
  lsps: Iterable<Lsp>,
  work: (transaction: Transaction, id: string) => unknown,
  mayGoOn: (transaction: Transaction) => boolean = () => true,
): Promise<Lsp[]> {
  const sorted = await sortInTurns(lsps, byClaim);
  const changed: Lsp[] = [];
  for (let next = 0, goesOn = true; goesOn && next < sorted.length;) {
    goesOn = await service.write(async (transaction) => {
      if (!mayGoOn(transaction)) return false;
      const [end, endMs] = [Math.min(sorted.length, next + LSPS_IN_WRITE), performance.now() + WRITE_MS];
      do {
        await work(transaction, sorted[next++]!.id);
        await service.breathe();
      } while (next < end && performance.now() < endMs);
      for (const [, lsp] of transaction.ledger.touched()) changed.push(lsp!);
      return true;
    });
  }
  return changed;
}

/** The LSPs on links where these have left no room for weaker ones, as a replica may that has not heard of a change. */
async function squeezedBy(lsps: Lsp[], ledger: Ledger, snapshot: Snapshot): Promise<Lsp[]> {
  const strongest = new Map<string, number>();
  await forEachInTurns(lsps, (lsp) => {
    for (const id of holdOf(lsp) < PRIORITIES - 1 ? linksOf(lsp) : [])
      strongest.set(id, Math.min(holdOf(lsp), strongest.get(id) ?? PRIORITIES));
  });
  const onShortLinks = await mapInTurns(strongest, ([id, hold]) => {
    const link = snapshot.links.get(id);
    const isShort = link?.unreservedBandwidth?.some(
      (_, at) => at >= hold && isOverbooked(link, ledger.figuresOf(id), at),
    );
    return isShort ? ledger.across(id) : [];
  });
  return onShortLinks.flat();
}

export class Upkeep {
  /** The topology against which every LSP was last checked. */
  private checked: Snapshot | undefined;
  /** Changed since, perhaps by a replica whose topology differs. */
  private readonly changedIds = new Set<string>();
  /** Up, but on what is being drained. Like those that are not up, they try again when there may be room. */
  private readonly strandedIds = new Set<string>();
  private mayHaveFreed = false;
  private isStopped = false;
  private wasCutShort = false;
  private reoptimizedMs = performance.now();
  private settledMs = -Infinity;
  /** When the LSPs whose searches ran out of time try again, and after how long the next time. */
  private retry: { atMs: number; afterMs: number } | undefined;
  private readonly unsubscribe: () => void;

  constructor(private readonly options: UpkeepOptions) {
    this.unsubscribe = options.lsps.subscribe((after, before) => {
      if (this.checked) this.changedIds.add((after ?? before)!.id);
      this.mayHaveFreed ||= before !== undefined;
    });
  }

  stop(): void {
    this.isStopped = true;
    this.unsubscribe();
  }

  /** Does what is due. Resolves to whether any LSP was checked: then more may have become due. */
  async keepUp(): Promise<boolean> {
    const { lsps, ted, isLeader, pastTopology, reoptimizeSeconds = Infinity, thresholdPercent } = this.options;
    await lsps.settled();
    const since = this.checked;
    // Taking a snapshot costs something while the network floods, so it waits until there is an LSP.
    if (lsps.ledger.size === 0 || !lsps.isInSync() || !isLeader()) {
      this.checked = undefined;
      return false;
    }
    try {
      this.wasCutShort = false;
      if (!since) await pinStoredLsps(lsps, pastTopology);
      const suspects = await this.suspects(since, (this.checked = ted.snapshot()));
      await this.forEach(suspects, async (transaction, id) => {
        if ((await repair(transaction, id)) && transaction.ledger.get(id)!.state === 'up') this.strandedIds.add(id);
      });
      if (suspects.length > 0 || this.retry?.atMs === Infinity) this.planRetry();
      if (performance.now() - this.settledMs > SETTLE_EVERY_MS) await this.settle();
      if (performance.now() - this.reoptimizedMs > 1000 * reoptimizeSeconds) {
        await this.forEach(lsps.all(), (transaction, id) => reoptimize(transaction, id, thresholdPercent));
        this.reoptimizedMs = performance.now();
      }
      if (this.wasCutShort) this.checked = undefined;
      return suspects.length > 0;
    } catch (error) {
      this.checked = undefined;
      throw error;
    }
  }

  private async suspects(since: Snapshot | undefined, snapshot: Snapshot): Promise<Lsp[]> {
    const { ledger } = this.options.lsps;
    const isRetryDue = this.retry !== undefined && performance.now() >= this.retry.atMs;
    if (snapshot === since && this.changedIds.size === 0 && !isRetryDue) return [];
    const mayHaveRoom = snapshot !== since || this.mayHaveFreed;
    const ids = mayHaveRoom ? [...this.changedIds, ...this.strandedIds] : [...this.changedIds];
    const waiting = mayHaveRoom ? ledger.notUp() : isRetryDue ? this.undecided() : [];
    if (mayHaveRoom) this.strandedIds.clear();
    this.changedIds.clear();
    this.mayHaveFreed = false;
    if (isRetryDue) this.retry!.atMs = Infinity;
    if (!since) return ledger.all();
    const changed = (await mapInTurns(ids, (id) => ledger.get(id))).filter((lsp) => lsp !== undefined);
    const suspects = await affectedBy(ledger, since, snapshot);
    for (const more of [changed, await squeezedBy(changed, ledger, snapshot), waiting])
      await forEachInTurns(more, (lsp) => suspects.add(lsp));
    return [...suspects];
  }

  private undecided(): Lsp[] {
    return this.options.lsps.ledger.notUp().filter(({ reason }) => reason?.code === 'timeout');
  }

  /** Running out of time proves nothing, but each new try holds up the writes, so they become rarer. */
  private planRetry(): void {
    const { atMs = Infinity, afterMs = RETRY_MS } = this.retry ?? {};
    if (this.undecided().length === 0) this.retry = undefined;
    else if (atMs === Infinity)
      this.retry = { atMs: performance.now() + afterMs, afterMs: Math.min(2 * afterMs, LONGEST_RETRY_MS) };
  }

  /** A ceiling goes out of date as others release their reservations, so it is dropped once it has served. */
  private async settle(): Promise<void> {
    const longAgo = new Date(Date.now() - FLOODED_WITHIN_MS).toISOString();
    const settled = (lsp: Lsp | undefined, { links }: Snapshot): Lsp | undefined => {
      if (!lsp?.linkCeilings || !isAdvertised(lsp) || lsp.updatedAt > longAgo) return undefined;
      const all = Object.entries(lsp.linkCeilings);
      const kept = all.filter(([id]) => links.get(id) && capacityOf(links.get(id)!) === undefined);
      if (kept.length === all.length) return undefined;
      return { ...lsp, linkCeilings: kept.length > 0 ? Object.fromEntries(kept) : undefined };
    };
    const [due, snapshot] = [[] as Lsp[], this.options.ted.snapshot()];
    await forEachInTurns(this.options.lsps.all(), (lsp) => settled(lsp, snapshot) && due.push(lsp));
    await this.forEach(due, (transaction, id) => {
      const lsp = settled(transaction.ledger.get(id), transaction.snapshot);
      if (lsp) transaction.amend(lsp);
    });
    this.settledMs = performance.now();
  }

  private async forEach(lsps: Lsp[], work: Parameters<typeof forEachLsp>[2]): Promise<void> {
    await forEachLsp(this.options.lsps, lsps, work, ({ isInSync }) => {
      this.wasCutShort ||= this.isStopped || !isInSync || !this.options.isLeader();
      return !this.wasCutShort;
    });
  }
}

/** Returns the function that stops it. */
export function startUpkeep(options: UpkeepOptions & { log: Log }): () => Promise<void> {
  const upkeep = new Upkeep(options);
  const stopping = new AbortController();
  const { signal } = stopping;
  const pause = (ms: number): Promise<unknown> => sleep(ms, null, { signal, ref: false }).catch(() => {});
  const running = (async () => {
    for (; !signal.aborted; await pause(POLL_MS)) {
      try {
        await upkeep.keepUp();
      } catch (error) {
        options.log.warn({}, `LSPs could not be checked, and will be again: ${messageOf(error)}`);
        await pause(RETRY_MS);
      }
    }
  })();

  return () => {
    upkeep.stop();
    stopping.abort();
    return running;
  };
}
