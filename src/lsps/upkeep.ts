// The elected replica's background work: repairs after topology changes, and reoptimisation on a timer.
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../base/errors.js';
import type { Log } from '../base/log.js';
import type { Snapshot, SnapshotSource } from '../ted/snapshot.js';
import type { Transaction } from './transaction.js';
import type { Lsp } from './model.js';
import { reoptimize } from './operations.js';
import { affectedBy, byClaim, repair } from './repair.js';
import type { LspService } from './service.js';

const POLL_MS = 25;
const RETRY_MS = 2000;
const LSPS_IN_WRITE = 200;

export interface UpkeepOptions {
  lsps: LspService;
  ted: SnapshotSource;
  /** Whether every source is in sync. */
  isReady: () => boolean;
  isLeader: () => boolean;
  reoptimizeSeconds?: number;
  thresholdPercent: number;
  log: Log;
}

/** Works through LSPs in the order of their claims, in writes short enough to let others in between. */
export async function forEachLsp(
  service: LspService,
  lsps: Iterable<Lsp>,
  work: (transaction: Transaction, id: string) => Promise<void>,
  mayGoOn: (snapshot: Snapshot) => boolean = () => true,
): Promise<Lsp[]> {
  const sorted = [...lsps].sort(byClaim);
  const changed: Lsp[] = [];
  for (let start = 0, goesOn = true; goesOn && start < sorted.length; start += LSPS_IN_WRITE) {
    goesOn = await service.write(async (transaction) => {
      if (!mayGoOn(transaction.snapshot)) return false;
      for (const { id } of sorted.slice(start, start + LSPS_IN_WRITE)) {
        await work(transaction, id);
        await service.breathe();
      }
      for (const [, lsp] of transaction.ledger.touched()) changed.push(lsp!);
      return true;
    });
  }
  return changed;
}

/** Returns the function that stops it. */
export function startUpkeep(options: UpkeepOptions): () => Promise<void> {
  const { lsps, ted, log, reoptimizeSeconds = Infinity } = options;
  const stopping = new AbortController();
  const { signal } = stopping;
  /** The topology against which every LSP was last checked. */
  let checked: Snapshot | undefined;
  /** Changed since, perhaps by a replica whose topology differs. */
  const changedIds = new Set<string>();
  let reoptimizedMs = performance.now();
  let mayHaveFreed = false;
  const unsubscribe = lsps.subscribe((after, before) => {
    if (checked) changedIds.add((after ?? before)!.id);
    mayHaveFreed ||= before !== undefined;
  });

  async function keepUp(): Promise<void> {
    // Taking a snapshot costs something while the network floods, so it waits until there is an LSP.
    if (lsps.ledger.size === 0 && !checked) return;
    const snapshot = ted.snapshot();
    let wasCutShort = false;
    // A stale or half-loaded database lacks links that exist, so it must tear nothing down.
    const mayGoOn = ({ stale, nodes }: Snapshot): boolean => {
      wasCutShort ||= signal.aborted || stale || nodes.size === 0 || !options.isReady() || !options.isLeader();
      return !wasCutShort;
    };
    const since = checked;
    if (!mayGoOn(snapshot) || lsps.ledger.size === 0) return void (checked = undefined);

    if (snapshot !== since || changedIds.size > 0) {
      const { ledger } = lsps;
      const changed = [...changedIds].flatMap((id) => ledger.get(id) ?? []);
      const waiting = snapshot !== since || mayHaveFreed ? ledger.notUp() : [];
      const suspects = since ? new Set([...affectedBy(ledger, since, snapshot), ...changed, ...waiting]) : ledger.all();
      changedIds.clear();
      mayHaveFreed = false;
      checked = snapshot;
      await forEachLsp(lsps, suspects, repair, mayGoOn);
    }
    if (performance.now() - reoptimizedMs > 1000 * reoptimizeSeconds) {
      await forEachLsp(
        lsps,
        lsps.all(),
        (transaction, id) => reoptimize(transaction, id, options.thresholdPercent),
        mayGoOn,
      );
      reoptimizedMs = performance.now();
    }
    if (wasCutShort) checked = undefined;
  }

  const pause = (ms: number): Promise<unknown> => sleep(ms, null, { signal, ref: false }).catch(() => {});
  const running = (async () => {
    for (; !signal.aborted; await pause(POLL_MS)) {
      try {
        await keepUp();
      } catch (error) {
        checked = undefined;
        log.warn({}, `LSPs could not be checked, and will be again: ${messageOf(error)}`);
        await pause(RETRY_MS);
      }
    }
  })();

  return () => {
    unsubscribe();
    stopping.abort();
    return running;
  };
}
