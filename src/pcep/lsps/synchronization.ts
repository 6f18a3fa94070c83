// One session's LSPs. Reports only mark an LSP; a loop then stores its latest state and sends what is due, so a flood of
// reports or of changes costs one mark for each LSP and never a queue.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../base/errors.js';
import type { ClientSession } from '../client.js';
import { PcepError } from '../codec/errors.js';
import { errorObject } from '../codec/message.js';
import { firstOf, type PcepObject, SETUP_TYPE } from '../codec/objects.js';
import { type Dialect, fixedFieldsOf } from '../dialect.js';
import { Instructor } from './instructor.js';
import { policyDifferences } from './intent.js';
import { isTransient } from '../requests/search.js';
import { groupReports } from '../codec/grammar.js';
import { routerStateOf, storeRoutersOwn } from './record.js';
import { readReport, type ReportedLsp } from './reports.js';
import type { Pce } from './pce.js';
import { routerAt } from '../requests/addresses.js';

const MAX_CLIENT_LSPS = 100_000;

const LSPS_IN_TURN = 128;
const WAIT_MS = 50;
/** RFC 8231 section 5.6. */
const RESOURCE_LIMIT = { type: 4, value: 1 } as const;

export class LspSession {
  /** By PLSP-ID. */
  private readonly reported = new Map<number, ReportedLsp>();
  /** Each PLSP-ID's LSP name, and the other way round, once it has been stored. */
  private readonly names = new Map<number, string>();
  private readonly plspIds = new Map<string, number>();
  private readonly toStore = new Set<number>();
  private readonly toInstruct = new Set<string>();
  private readonly instructor: Instructor;
  private phase: 'synchronizing' | 'sweeping' | 'synchronized' | 'closed' = 'synchronizing';
  private working: Promise<void> | undefined;
  private isStoring = false;
  private reportedHead: string | undefined;

  constructor(
    private readonly session: ClientSession,
    private readonly pce: Pce,
  ) {
    this.instructor = new Instructor(
      session,
      pce,
      (name) => this.changed(name),
      (plspId) => this.revisit(plspId),
    );
  }

  /** The router's id: by its session, or else by what its reports name as their source. */
  get head(): string | undefined {
    return this.session.router() ?? this.reportedHead;
  }

  get dialect(): Dialect {
    return this.session.capabilities.dialect;
  }

  /** Why it sends no instructions yet. */
  get delay(): string | undefined {
    if (!this.pce.isReady()) return 'nothing is installed until the topology is in sync';
    return this.phase === 'synchronizing' ? 'its head end has not finished reporting its LSPs' : undefined;
  }

  /** Whether the bookings hold all that it has reported, so that a request is not blocked by its own past. */
  get isSettled(): boolean {
    return this.toStore.size === 0 && !this.isStoring && this.phase !== 'sweeping';
  }

  nameOf(plspId: number): string | undefined {
    return this.names.get(plspId);
  }

  receive(objects: PcepObject[]): void {
    for (const report of groupReports(objects)) {
      this.session.count('reports');
      try {
        this.take(report);
      } catch (fault) {
        if (!(fault instanceof PcepError)) throw fault;
        this.refuse(fault, firstOf(report, 'lsp')?.plspId);
      }
    }
    this.wake();
  }

  /** A PCErr, which may answer instructions of ours. */
  errored(objects: PcepObject[]): void {
    this.instructor.errored(objects);
  }

  /** Cairn's record of this LSP has changed. */
  changed(name: string): void {
    // The replica that the router has left may notice that only now.
    const plspId = this.plspIds.get(name);
    if (plspId !== undefined && this.pce.lsps.byName(name)?.router?.connected === false) this.toStore.add(plspId);
    this.toInstruct.add(name);
    this.wake();
  }

  /** Its report may now mean something else. */
  revisit(plspId: number): void {
    this.toStore.add(plspId);
    this.wake();
  }

  /** Labels and excluded prefixes may now mean other links, and an unknown router may have appeared. */
  topologyChanged(): void {
    for (const [plspId, { setupType, attributes }] of this.reported) {
      const isTraced = this.pce.lsps.byName(this.names.get(plspId) ?? '')?.router?.links.length;
      if (!isTraced || setupType !== SETUP_TYPE.rsvpTe || firstOf(attributes, 'xro')) this.toStore.add(plspId);
    }
    for (const name of this.pce.installedOn(this.head)) this.toInstruct.add(name);
    this.wake();
  }

  /** Resolves once it writes no more. */
  async stop(): Promise<void> {
    this.phase = 'closed';
    await this.working;
  }

  private take(objects: PcepObject[]): void {
    const refuse = (fault: PcepError): void => this.refuse(fault, firstOf(objects, 'lsp')?.plspId);
    const report = readReport(objects, this.reported, this.session.address, refuse);
    // RFC 8231 section 5.8.3: an update that fails is reported with an error code.
    const { errorCode, plspId: failedId } = firstOf(objects, 'lsp')!;
    const failedName = errorCode === undefined ? undefined : this.names.get(failedId);
    if (failedName !== undefined)
      this.instructor.failed(failedName, `the head end reports the LSP error code ${errorCode}`);
    if (report.kind === 'end-of-sync' && this.phase === 'synchronizing') this.phase = 'sweeping';
    if (report.kind === 'removed' && this.reported.delete(report.plspId)) this.toStore.add(report.plspId);
    if (report.kind !== 'state') return;
    const { plspId, name } = report.reported.lsp;
    if (!this.reported.has(plspId) && Math.max(this.reported.size, this.toStore.size) >= MAX_CLIENT_LSPS) {
      this.session.outlet.send({ type: 'notification', objects: [{ kind: 'notification', ...RESOURCE_LIMIT }] });
      return this.session.outlet.close(`more than the limit of ${MAX_CLIENT_LSPS} LSPs`);
    }
    // FRR holds one initiated LSP for each end point and colour, and answers a second with a report of the first.
    const asked = this.instructor.control.answered(report.srpId);
    if (asked !== undefined && asked !== name && !this.plspIds.has(asked)) {
      this.instructor.failed(asked, `the head end answered with its LSP "${name}" instead`);
    }
    this.instructor.control.heard(this.names.get(plspId) ?? name, report.reported);
    this.reported.set(plspId, report.reported);
    this.toStore.add(plspId);
  }

  private refuse(fault: PcepError, plspId: number | undefined): void {
    const lsp: PcepObject[] = plspId === undefined ? [] : [{ kind: 'lsp', plspId }];
    this.session.refuse(fault, { type: 'error', objects: [errorObject(fault.error), ...lsp] });
  }

  private wake(): void {
    this.working ??= this.work();
  }

  private async work(): Promise<void> {
    for (await nextTurn(); this.phase !== 'closed'; await nextTurn()) {
      const mayInstruct = this.phase === 'synchronized' && this.toInstruct.size > 0;
      if (this.toStore.size === 0 && this.phase !== 'sweeping' && !mayInstruct) break;
      if (!this.pce.isReady() || this.session.outlet.congested) await sleep(WAIT_MS);
      else if (this.toStore.size > 0) await this.each(this.toStore, (plspId) => this.store(plspId));
      else if (this.phase === 'sweeping') await this.sweep();
      else
        await this.each(this.toInstruct, (name) =>
          this.instructor.instruct(name, this.head, this.reported.get(this.plspIds.get(name) ?? 0)),
        );
    }
    this.working = undefined;
  }

  /** Some at once, so that they share a transaction. One that fails holds up no other. */
  private async each<T>(marked: Set<T>, handle: (item: T) => Promise<void>): Promise<void> {
    const tasks: Promise<void>[] = [];
    this.isStoring = marked === this.toStore;
    for (const item of marked) {
      marked.delete(item);
      const task = handle(item).catch(async (error: unknown) => {
        if (!isTransient(error)) return this.session.warn(`cannot keep an LSP: ${messageOf(error)}`);
        await sleep(WAIT_MS);
        marked.add(item);
      });
      if (tasks.push(task) === LSPS_IN_TURN) break;
    }
    await Promise.all(tasks);
    this.isStoring = false;
  }

  /** What the client no longer reports is gone (RFC 8231 section 5.6). */
  private async sweep(): Promise<void> {
    const gone = new Set(this.pce.namesAt(this.session.address).filter((name) => !this.plspIds.has(name)));
    while (gone.size > 0 && this.phase !== 'closed') await this.each(gone, (name) => this.pce.release(name));
    for (const name of this.pce.installedOn(this.head)) {
      // It may have been changed while the router was away, in a way that no update can follow.
      const [lsp, reported] = [this.pce.lsps.byName(name)!, this.reported.get(this.plspIds.get(name) ?? 0)];
      const differences = reported ? policyDifferences(lsp, reported) : [];
      if (fixedFieldsOf(this.dialect).some((field) => differences.includes(field))) this.pce.unwant(lsp.from, name);
      this.toInstruct.add(name);
    }
    this.pce.forgetUnwanted(this.head, (name) => !this.plspIds.has(name));
    if (this.phase === 'sweeping') this.phase = 'synchronized';
  }

  private async store(plspId: number): Promise<void> {
    const { ted, lsps } = this.pce;
    const [snapshot, reported, oldName] = [ted.snapshot(), this.reported.get(plspId), this.names.get(plspId)];
    if (!reported) return this.drop(plspId);
    const from = routerAt(snapshot, reported.source)?.id ?? this.session.router();
    if (from === undefined || reported.destination === undefined) {
      return this.session.warn(`the ends of the LSP "${reported.lsp.name}" are not in the topology`);
    }
    this.reportedHead ??= from;
    const name = this.pce.nameFor(from, reported.lsp);
    if (oldName !== undefined && oldName !== name) await this.drop(plspId);
    this.names.set(plspId, name);
    this.plspIds.set(name, plspId);

    const router = routerStateOf(this.pce, snapshot, this.session.address, from, reported);
    if (!this.pce.isUnwanted(from, name)) {
      const own = lsps.byName(name);
      if (own?.origin === 'api') await lsps.setRouterState(own.id, { ...router, error: own.router?.error });
      else {
        const isSupported = await storeRoutersOwn(this.pce, this.session.capabilities, {
          name,
          from,
          reported,
          router,
          revisit: () => this.revisit(plspId),
          refuse: (fault) => this.refuse(fault, plspId),
        });
        this.instructor.unsupported[isSupported ? 'delete' : 'add'](name);
      }
    }
    this.toInstruct.add(name);
  }

  private async drop(plspId: number): Promise<void> {
    const name = this.names.get(plspId);
    if (name === undefined) return;
    // The router may have given the name to a new LSP already.
    if (this.plspIds.get(name) === plspId) {
      const wasUnwanted = this.pce.isUnwanted(this.head, name);
      await this.pce.release(name);
      this.pce.forgetUnwanted(this.head, (other) => other === name);
      if (this.plspIds.get(name) === plspId) this.plspIds.delete(name);
      this.instructor.dropped(name, wasUnwanted);
      this.toInstruct.add(name);
    }
    this.names.delete(plspId);
  }
}
