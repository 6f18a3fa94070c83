// Sends one client the instructions that are due, and notes on each LSP why one was not sent or not taken.
import type { ClientSession } from '../client.js';
import { describeError } from '../codec/errors.js';
import { firstOf, objectsOf, type PcepObject } from '../codec/objects.js';
import { Control } from './control.js';
import type { Pce } from './pce.js';
import type { ReportedLsp } from './reports.js';
import { unreported } from './uninstalled.js';

/** A refused instruction, and an LSP of ours that the router has dropped, are tried again after this long. */
const RETRY_MS = 60_000;

export class Instructor {
  readonly control: Control;
  /** By name: the LSPs that ask for something that we cannot keep. */
  readonly unsupported = new Set<string>();
  private readonly errors = new Map<string, string>();
  private readonly reconsidered = new Set<string>();

  /** `changed` has the LSP instructed again, and `revisit` has its report read again first. */
  constructor(
    private readonly session: ClientSession,
    private readonly pce: Pce,
    private readonly changed: (name: string) => void,
    private readonly revisit: (plspId: number) => void,
  ) {
    this.control = new Control(session.capabilities);
  }

  errored(objects: PcepObject[]): void {
    const error = firstOf(objects, 'error');
    for (const { srpId } of objectsOf(objects, 'srp')) {
      const name = this.control.nameOf(srpId);
      if (name !== undefined && error) this.failed(name, `the head end sent ${describeError(error)}`);
    }
  }

  failed(name: string, error: string): void {
    const retry = (): void => {
      this.errors.delete(name);
      this.control.forget(name);
      this.changed(name);
    };
    if (!this.errors.has(name)) setTimeout(retry, RETRY_MS).unref();
    this.errors.set(name, error);
    this.changed(name);
  }

  /** The head end no longer has it. */
  dropped(name: string, wasUnwanted: boolean): void {
    this.unsupported.delete(name);
    if (!wasUnwanted && this.pce.lsps.byName(name)?.install) this.failed(name, 'the head end removed it');
    else this.control.forget(name);
  }

  async instruct(name: string, head: string | undefined, reported: ReportedLsp | undefined): Promise<void> {
    const { ted, lsps, groups } = this.pce;
    const [snapshot, lsp, { address, outlet }] = [ted.snapshot(), lsps.byName(name), this.session];
    if (!reported && this.pce.isUnwanted(head, name)) {
      // One that is on its way can be removed only once it is reported.
      if (this.control.isWaiting(name) && !this.errors.has(name)) return;
      this.pce.forgetUnwanted(head, (other) => other === name);
      this.control.forget(name);
    }
    const isUnwanted = this.pce.isUnwanted(head, name);
    // What it only wishes for, or its group asks, may be what leaves it no path. That is weighed again before it is told.
    if (!reported || lsp?.origin !== 'router' || lsp.paths.length > 0) this.reconsidered.delete(name);
    else if (!this.reconsidered.has(name)) {
      this.reconsidered.add(name);
      return this.revisit(reported.lsp.plspId);
    }
    if (!reported && lsp?.from !== head) return this.control.forget(name);

    const due = this.control.next(snapshot, name, {
      lsp,
      reported,
      isUnwanted,
      isUnsupported: this.unsupported.has(name),
      status: groups.statusOf(snapshot, name),
      keepsOldPath: this.pce.keepsOldPaths,
    });
    if (typeof due === 'object') {
      this.errors.delete(name);
      this.session.count(due.type === 'update' ? 'updates' : 'initiations');
      outlet.send(due);
    }
    const error = typeof due === 'string' ? due : this.errors.get(name);
    if (!lsp || isUnwanted || this.unsupported.has(name) || error === lsp.router?.error) return;
    const router = lsp.router?.plspId ? lsp.router : unreported(name, address);
    await lsps.setRouterState(lsp.id, { ...router, error });
  }
}
