// LSPs. The ledger holds them in memory, with what they take of each link. An operation works on a transaction: a draft
// of the ledger and one topology. This service stores drafts one after another and follows the other replicas
// (replication.ts), and upkeep.ts repairs in the background. bookings.ts has the rule for what counts against a link.
import { setImmediate } from 'node:timers/promises';
import { CairnError } from '../base/errors.js';
import { sameJson } from '../base/same-json.js';
import { forEachInTurns, queue } from '../base/turns.js';
import type { Bookings } from '../paths/constraints.js';
import type { Snapshot, SnapshotSource } from '../ted/snapshot.js';
import { bookingsOf, creditOf } from './bookings.js';
import { Ledger } from './ledger.js';
import type { Lsp, LspChange, RouterState } from './model.js';
import type { LspStore, LspTables } from './queries.js';
import { append, type Bookmark, type News, readAll, readNews } from './replication.js';
import { type Report, report, withRouterState } from './reports.js';
import { type Compute, Transaction } from './transaction.js';

const MAX_WAITING_WRITES = 20_000;
/** Writes that wait at the same time share one transaction, and so one flush to disk, for about this long. */
const GROUP_MS = 100;
const TURN_MS = 8;

type Listener = (after: Lsp | undefined, before: Lsp | undefined) => void;
type Work<T> = (draft: Transaction, tables: LspTables) => T | Promise<T>;

interface Write {
  work: Work<unknown>;
  resolve: (result: unknown) => void;
  reject: (error: unknown) => void;
}

export interface LspServiceOptions {
  /** Whether every source is in sync. */
  isReady?: () => boolean;
  /** For dry runs, whose searches must not hold up those of writes. */
  computeForReaders?: Compute;
}

export class LspService {
  /** What the store holds, up to the bookmark. Do not keep it: it is replaced at times. */
  ledger = new Ledger();
  /** Told of each change, as it is stored or learnt of. */
  onChange: (change: LspChange) => void = () => {};
  /** Told when the LSPs were read anew, so that changes are missing: the store has gone back, or far ahead. */
  onReset: () => void = () => {};
  private bookmark: Bookmark | undefined;
  private readonly waiting: Write[] = [];
  private readonly inWritingTurn = queue();
  /** Only in this turn does the ledger change. It never waits for a search or a lock. */
  private readonly inLedgerTurn = queue();
  private refreshing: Promise<void> | undefined;
  private turnStartMs = 0;
  private readonly listeners = new Set<Listener>();

  /** In place of a store, the refusal says why there is none. */
  constructor(
    private readonly store: Pick<LspStore, 'read' | 'transaction'> | CairnError,
    private readonly ted: SnapshotSource,
    private readonly compute: Compute,
    private readonly options: LspServiceOptions = {},
  ) {}

  byName(name: string): Lsp | undefined {
    return this.ledger.byName(name);
  }

  all(): Lsp[] {
    return this.ledger.all();
  }

  /** A topology that is stale or half loaded lacks links that exist, so no LSP may be moved on the strength of it. */
  isInSync(): boolean {
    if (this.options.isReady?.() === false) return false;
    const { stale, nodes } = this.ted.snapshot();
    return !stale && nodes.size > 0;
  }

  /** For path requests; absent while there are no LSPs. A path that replaces an LSP shares that LSP's bandwidth. */
  bookings(replacedId?: string): Bookings | undefined {
    if (this.ledger.size === 0) return undefined;
    if (replacedId === undefined) return bookingsOf(this.ledger);
    const others = new Ledger(this.ledger);
    others.set(replacedId, undefined);
    return bookingsOf(others, 0, creditOf(this.ledger.get(replacedId)));
  }

  /** Told of every change once it is stored, by whichever replica. Returns the function that unsubscribes. */
  subscribe(listener: Listener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  report(reported: Report): Promise<Lsp> {
    return this.write((draft) => report(draft, reported));
  }

  setRouterState(id: string, router: RouterState | undefined): Promise<void> {
    return this.write((draft) => {
      const lsp = draft.ledger.get(id);
      if (lsp) draft.save(withRouterState(lsp, router), 'reported');
    });
  }

  /** Deletes an LSP that its router has removed. */
  forget(id: string): Promise<void> {
    return this.write((draft) => {
      const lsp = draft.ledger.get(id);
      if (lsp) draft.delete(lsp);
    });
  }

  /** Resolves once the draft is on disk. If the work throws, nothing of it is kept. */
  write<T>(work: Work<T>): Promise<T> {
    if (this.waiting.length >= MAX_WAITING_WRITES)
      return Promise.reject(new CairnError('busy', `${MAX_WAITING_WRITES} changes of LSPs are waiting`));
    return new Promise<T>((resolve, reject) => {
      this.waiting.push({ work, resolve: resolve as Write['resolve'], reject });
      void this.inWritingTurn(() => this.writeGroup());
    });
  }

  /**
   * Does the work on a draft that is then dropped, on the topology as it is or might be. Writes go on beneath it, so its
   * outcome promises nothing.
   */
  dryRun<T>(work: (draft: Transaction) => Promise<T>, whatIf?: Snapshot): Promise<T> {
    return work(this.draftOn(this.ledger, this.options.computeForReaders, whatIf));
  }

  /** Takes in what the store holds and this process does not know yet. */
  refresh(): Promise<void> {
    return (this.refreshing ??= this.inLedgerTurn(async () => {
      this.refreshing = undefined;
      if (!(this.store instanceof CairnError)) await this.store.read((tables) => this.catchUp(tables));
    }));
  }

  history(id: string, before: number, limit: number): ReturnType<LspTables['history']> {
    return this.requireStore().read((tables) => tables.history(id, before, limit));
  }

  /** Resolves when the writes asked for so far have ended. */
  idle(): Promise<void> {
    return this.inWritingTurn(() => this.settled());
  }

  /** Resolves when the ledger has taken in what is stored. Until then, listing it is slow. */
  settled(): Promise<void> {
    return this.inLedgerTurn(() => Promise.resolve());
  }

  /** Long work calls this between its steps, so that hellos and requests get their turn. */
  async breathe(): Promise<void> {
    if (performance.now() - this.turnStartMs < TURN_MS) return;
    await setImmediate();
    this.turnStartMs = performance.now();
  }

  private requireStore(): Pick<LspStore, 'read' | 'transaction'> {
    if (this.store instanceof CairnError) throw this.store;
    return this.store;
  }

  private draftOn(ledger: Ledger, compute = this.compute, whatIf?: Snapshot): Transaction {
    const setting = { isInSync: whatIf !== undefined || this.isInSync(), breathe: () => this.breathe() };
    return new Transaction(new Ledger(ledger), whatIf ?? this.ted.snapshot(), compute, setting);
  }

  private async writeGroup(): Promise<void> {
    if (this.waiting.length === 0) return;
    // Requests that are on their way in join the group.
    await setImmediate();
    const taken: { write: Write; result: unknown }[] = [];
    try {
      const { base, ...news } = await this.requireStore().transaction(async (tables) => {
        await this.inLedgerTurn(() => this.catchUp(tables));
        const [ledger, base] = [this.ledger, this.bookmark!];
        const group = new Ledger(ledger);
        const endMs = performance.now() + GROUP_MS;
        // At least one, however long the process was held up: nothing else would come back for it.
        do {
          const write = this.waiting.shift()!;
          const draft = this.draftOn(group);
          try {
            taken.push({ write, result: await write.work(draft, tables) });
            await group.merge(draft.ledger);
          } catch (error) {
            // Anything but a refusal may have come from the store, and then the transaction is spoilt.
            if (error instanceof CairnError) write.reject(error);
            else throw (taken.push({ write, result: undefined }), error);
          }
        } while (this.waiting.length > 0 && performance.now() < endMs);
        return { base, draft: group, bookmark: await append(tables, base, ledger, group) };
      });
      // A refresh may have read it from the store already.
      await this.inLedgerTurn(async () => this.bookmark === base && this.adopt(news));
    } catch (error) {
      // With none taken, the store could not be reached, and it will be no nearer for the others.
      for (const { reject } of taken.length > 0 ? taken.map(({ write }) => write) : this.waiting.splice(0))
        reject(error);
      return;
    }
    for (const { write, result } of taken) write.resolve(result);
  }

  private async catchUp(tables: LspTables): Promise<void> {
    const news = this.bookmark && (await readNews(tables, this.ledger, this.bookmark));
    if (news) return this.adopt(news);
    const [old, isFirst] = [this.ledger, !this.bookmark];
    ({ bookmark: this.bookmark, ledger: this.ledger } = await readAll(tables));
    if (!isFirst) this.onReset();
    await forEachInTurns(old.all(), (before) => this.ledger.get(before.id) ?? this.tell(undefined, before));
    await forEachInTurns(this.all(), (after) => this.tell(after, old.get(after.id)));
  }

  /** Readers see all of a write at once: the draft stands in for the ledger, while that takes it in bit by bit. */
  private async adopt({ bookmark, draft }: News): Promise<void> {
    if (bookmark === this.bookmark) return;
    const { ledger } = this;
    const differences: Parameters<Listener>[] = [];
    [this.ledger, this.bookmark] = [draft, bookmark];
    await forEachInTurns(draft.touched(), ([id, after]) => {
      differences.push([after, ledger.get(id)]);
      ledger.set(id, after);
    });
    this.ledger = ledger;
    await forEachInTurns(draft.changes, (change) => this.onChange(change));
    await forEachInTurns(differences, (difference) => this.tell(...difference));
  }

  private tell(after: Lsp | undefined, before: Lsp | undefined): void {
    if (this.listeners.size === 0 || (after?.revision === before?.revision && sameJson(after, before))) return;
    for (const listener of this.listeners) listener(after, before);
  }
}
