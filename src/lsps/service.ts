import { setImmediate } from 'node:timers/promises';
import { CairnError } from '../base/errors.js';
import type { Bookings } from '../paths/constraints.js';
import type { LspStore, LspWriter } from './queries.js';
import type { SnapshotSource } from '../ted/snapshot.js';
import { bookingsOf, creditOf } from './bookings.js';
import { type Compute, Transaction } from './transaction.js';
import { Ledger } from './ledger.js';
import type { Lsp, LspChange, RouterState } from './model.js';
import { type Report, report, withRouterState } from './reports.js';

const MAX_WAITING_WRITES = 20_000;
/** Writes that wait at the same time share one transaction, and so one flush to disk, for about this long. */
const GROUP_MS = 100;
const TURN_MS = 8;

type Listener = (after: Lsp | undefined, before: Lsp | undefined) => void;
type Work<T> = (draft: Transaction, writer: LspWriter) => T | Promise<T>;

interface Write {
  work: Work<unknown>;
  resolve: (result: unknown) => void;
  reject: (error: unknown) => void;
}

/** The LSPs of this process: read from memory, and changed only through the store, one transaction at a time. */
export class LspService {
  /** What the store holds, up to the change numbered `position`. */
  readonly ledger = new Ledger();
  /** Told of each entry of the log, as it is stored or learnt of. */
  onChange: (change: LspChange) => void = () => {};
  private position = 0;
  private readonly waiting: Write[] = [];
  private turn: Promise<unknown> = Promise.resolve();
  private refreshing: Promise<void> | undefined;
  private turnStartMs = 0;
  private readonly listeners = new Set<Listener>();

  /** In place of a store, the refusal says why there is none. */
  constructor(
    private readonly store: LspStore | CairnError,
    private readonly ted: SnapshotSource,
    private readonly compute: Compute,
  ) {}

  byName(name: string): Lsp | undefined {
    return this.ledger.byName(name);
  }

  all(): Lsp[] {
    return this.ledger.all();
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
      void this.inTurn(() => this.writeGroup());
    });
  }

  /** Does the work on a draft that is then dropped. */
  dryRun<T>(work: (draft: Transaction) => Promise<T>): Promise<T> {
    return this.inTurn(() => work(this.draftOn(this.ledger)));
  }

  /** Takes in what the store holds and this process does not know yet. */
  refresh(): Promise<void> {
    return (this.refreshing ??= this.inTurn(async () => {
      this.refreshing = undefined;
      if (!(this.store instanceof CairnError)) await this.catchUp(this.store);
    }));
  }

  history(id: string, before: number, limit: number): ReturnType<LspStore['history']> {
    return this.requireStore().history(id, before, limit);
  }

  /** Resolves when the writes asked for so far have ended. */
  idle(): Promise<void> {
    return this.inTurn(() => Promise.resolve());
  }

  /** Long work calls this between its steps, so that hellos and requests get their turn. */
  async breathe(): Promise<void> {
    if (performance.now() - this.turnStartMs < TURN_MS) return;
    await setImmediate();
    this.turnStartMs = performance.now();
  }

  private requireStore(): LspStore {
    if (this.store instanceof CairnError) throw this.store;
    return this.store;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => {});
    return result;
  }

  private draftOn(ledger: Ledger): Transaction {
    return new Transaction(new Ledger(ledger), this.ted.snapshot(), async (...question) => {
      await this.breathe();
      return this.compute(...question);
    });
  }

  private async writeGroup(): Promise<void> {
    if (this.waiting.length === 0) return;
    // Requests that are on their way in join the group.
    await setImmediate();
    const taken: { write: Write; result: unknown }[] = [];
    let group: Ledger;
    try {
      group = await this.requireStore().transaction(async (writer) => {
        await this.catchUp(writer);
        const drafts = new Ledger(this.ledger);
        for (const startMs = performance.now(); this.waiting.length > 0 && performance.now() - startMs < GROUP_MS;) {
          const write = this.waiting.shift()!;
          const draft = this.draftOn(drafts);
          try {
            taken.push({ write, result: await write.work(draft, writer) });
            drafts.merge(draft.ledger);
          } catch (error) {
            // Anything but a refusal may have come from the store, and then the transaction is spoilt.
            if (error instanceof CairnError) write.reject(error);
            else throw (taken.push({ write, result: undefined }), error);
          }
        }
        await writer.append(this.position, drafts.changes, drafts.touched(), () => this.breathe());
        return drafts;
      });
    } catch (error) {
      // With none taken, the store could not be reached, and it will be no nearer for the others.
      for (const { reject } of taken.length > 0 ? taken.map(({ write }) => write) : this.waiting.splice(0))
        reject(error);
      return;
    }
    this.apply(this.position + group.changes.length, group.touched(), group.changes);
    for (const { write, result } of taken) write.resolve(result);
  }

  private async catchUp(store: Pick<LspStore, 'since'>): Promise<void> {
    const { position, lsps, changes, isWhole } = await store.since(this.position, () => this.breathe());
    if (isWhole) for (const { id } of this.ledger.all()) if (!lsps.has(id)) lsps.set(id, undefined);
    this.apply(position, lsps, changes);
  }

  private apply(position: number, lsps: Iterable<[string, Lsp | undefined]>, changes: LspChange[]): void {
    this.position = position;
    const differences = [...lsps].flatMap(([id, after]) => {
      const before = this.ledger.get(id);
      if (before?.revision === after?.revision) return [];
      this.ledger.set(id, after);
      return { after, before };
    });
    for (const change of changes) this.onChange(change);
    for (const listener of this.listeners) for (const { after, before } of differences) listener(after, before);
  }
}
