import { shownOn, upTo } from '../lsps/bookings.js';
import { Transaction } from '../lsps/transaction.js';
import { FIGURE, Ledger } from '../lsps/ledger.js';
import type { Lsp } from '../lsps/model.js';
import { affectedBy, byClaim, repair } from '../lsps/repair.js';
import { computePath } from '../paths/compute.js';
import { sameJson } from '../base/same-json.js';
import type { Snapshot } from '../ted/snapshot.js';

export const linkIdsOf = ({ paths }: Lsp): string[][] => paths.map(({ links }) => links);
const spreadOf = ({ paths }: Lsp): unknown => paths.map(({ links, shares }) => shares ?? links);

export function describeLsp({ id, name, from, to, bandwidth }: Lsp) {
  return { id, name, from, to, bandwidth };
}

/** The LSPs on a copy of the network. They are repaired by the very code that repairs the live ones. */
export class LspCopy {
  private constructor(
    readonly snapshot: Snapshot,
    readonly ledger: Ledger,
    /** The LSPs as the routers' advertisements know them. */
    readonly original: Ledger,
    private readonly advertised: Snapshot,
  ) {}

  static of(snapshot: Snapshot, lsps: Lsp[]): LspCopy {
    const ledger = new Ledger();
    for (const lsp of lsps) ledger.set(lsp.id, lsp);
    return new LspCopy(snapshot, ledger, ledger, snapshot);
  }

  /** What would become of them on another topology. This copy stays as it is. */
  async on(snapshot: Snapshot): Promise<LspCopy> {
    const transaction = new Transaction(new Ledger(this.ledger), snapshot, computePath);
    const { ledger } = transaction;
    let suspects = [...new Set([...(await affectedBy(ledger, this.snapshot, snapshot)), ...ledger.notUp()])];
    // Each repair may free room for an LSP that is down.
    for (let changes = -1; changes < ledger.changes.length; suspects = ledger.notUp()) {
      changes = ledger.changes.length;
      for (const { id } of suspects.sort(byClaim)) await repair(transaction, id);
    }
    return new LspCopy(snapshot, ledger, this.original, this.advertised);
  }

  /** The same LSPs, on the same paths. */
  unrepairedOn(snapshot: Snapshot): LspCopy {
    return new LspCopy(snapshot, this.ledger, this.original, this.advertised);
  }

  /** The LSPs whose paths differ from those in the copy that this one was made from. */
  changedSince(parent: LspCopy): [before: Lsp, after: Lsp][] {
    return (parent === this ? [] : [...this.ledger.touched()]).flatMap(([id, after]): [Lsp, Lsp][] => {
      const before = parent.ledger.get(id)!;
      return sameJson(spreadOf(before), spreadOf(after!)) ? [] : [[before, after!]];
    });
  }

  /** What the routers advertise of our signalled LSPs. It moves with them, and must not count twice. */
  advertisedOn(linkId: string, priority: number): number {
    const link = this.advertised.links.get(linkId);
    return link ? shownOn(link, this.original.figuresOf(linkId), priority) : 0;
  }

  /** The topology with the bookings taken off its unreserved bandwidth. */
  bookedSnapshot(): Snapshot {
    const links = [...this.snapshot.links]
      .filter(({ id }) => this.ledger.figuresOf(id) ?? this.original.figuresOf(id))
      .map((link) => ({
        ...link,
        unreservedBandwidth: link.unreservedBandwidth?.map((free, priority) => {
          const withoutOurs = Math.min(
            free + this.advertisedOn(link.id, priority),
            Math.max(free, link.reservableBandwidth ?? Infinity),
          );
          return Math.max(0, withoutOurs - upTo(this.ledger.figuresOf(link.id), FIGURE.all, priority));
        }),
      }));
    return this.snapshot.with({ links });
  }
}
