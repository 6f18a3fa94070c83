// The stateful PCE (RFC 8231, RFC 8281): which LSPs belong to which client, and what becomes of them when it goes.
import { messageOf } from '../../base/errors.js';
import type { Lsp } from '../../lsps/model.js';
import type { LspService } from '../../lsps/service.js';
import type { PathService } from '../../paths/service.js';
import type { Log } from '../../base/log.js';
import type { Link } from '../../ted/model.js';
import { sameJson } from '../../base/same-json.js';
import type { Snapshot, SnapshotSource } from '../../ted/snapshot.js';
import type { ClientSession } from '../client.js';
import type { Pce } from './pce.js';
import type { ReportedLsp } from './reports.js';
import { DisjointGroups } from './associations.js';
import { BindingSids } from './binding-sids.js';
import { SetMap } from './set-map.js';
import { fixedFieldsOf } from '../dialect.js';
import { LspSession } from './synchronization.js';
import { explainUninstalled } from './uninstalled.js';

const WRITES_AT_ONCE = 500;

export interface StatefulOptions {
  log: Log;
  stateTimeoutMs: number;
  /** Other replicas share the store, and the clients that we do not see may be theirs. */
  isStoreShared: boolean;
}

export class StatefulPce implements Pce {
  readonly groups: DisjointGroups;
  readonly bindingSids: BindingSids;
  keepsOldPaths = false;
  private readonly sessions = new Map<string, LspSession>();
  private readonly timeouts = new Map<string, NodeJS.Timeout>();
  private readonly departures = new Set<Promise<void>>();
  private readonly namesByClient = new SetMap();
  private readonly installedByHead = new SetMap();
  /**
   * By head end, the LSPs that we installed and that must go. The C flag cannot tell them after a restart of ours, since
   * FRR sets it on its own LSPs too; so an LSP that we do not remember is listed as the router's, and never removed.
   */
  private readonly unwantedByHead = new SetMap();
  private readonly unsubscribes: (() => void)[];

  constructor(
    readonly ted: SnapshotSource,
    readonly lsps: LspService,
    readonly paths: PathService,
    /** Whether the TED is in sync. */
    readonly isReady: () => boolean,
    private readonly options: StatefulOptions,
  ) {
    this.groups = new DisjointGroups(lsps, paths);
    this.bindingSids = new BindingSids(lsps);
    for (const lsp of lsps.all()) this.index(lsp, undefined);
    this.unsubscribes = [
      lsps.subscribe((after, before) => this.lspChanged(after, before)),
      ted.subscribe((snapshot, previous) => this.topologyChanged(snapshot, previous)),
      explainUninstalled(lsps, lsps.all(), (lsp) => this.whyUninstalled(lsp)),
    ];
    if (!options.isStoreShared) for (const address of this.namesByClient.keys()) this.depart(address);
  }

  open(session: ClientSession): LspSession {
    const lspSession = new LspSession(session, this);
    clearTimeout(this.timeouts.get(session.address));
    this.sessions.set(session.address, lspSession);
    return lspSession;
  }

  close(address: string): void {
    const stopped = this.sessions.get(address)?.stop();
    this.sessions.delete(address);
    this.depart(address, stopped);
  }

  async stop(): Promise<void> {
    for (const unsubscribe of this.unsubscribes) unsubscribe();
    for (const timeout of this.timeouts.values()) clearTimeout(timeout);
    await Promise.all(this.departures);
  }

  /** An LSP that we installed keeps its name. A router's own has the router's id before it. */
  nameFor(head: string, { name, created }: ReportedLsp['lsp']): string {
    const isOurs = created && (this.installedByHead.has(head, name) || this.isUnwanted(head, name));
    return isOurs ? name : `${head}/${name.replace(/[\p{Cc}\p{Cs}]/gu, '\ufffd')}`;
  }

  namesAt(address: string): string[] {
    return this.namesByClient.get(address);
  }

  installedOn(head: string | undefined): string[] {
    return this.installedByHead.get(head);
  }

  isUnwanted(head: string | undefined, name: string): boolean {
    return this.unwantedByHead.has(head, name);
  }

  unwant(head: string, name: string): void {
    this.unwantedByHead.add(head, name);
  }

  forgetUnwanted(head: string | undefined, isGone: (name: string) => boolean): void {
    for (const name of this.unwantedByHead.get(head)) if (isGone(name)) this.unwantedByHead.delete(head, name);
  }

  /** Its router no longer has it. */
  async release(name: string): Promise<void> {
    const lsp = this.lsps.byName(name);
    this.groups.leave(name);
    if (lsp) await (lsp.origin === 'router' ? this.lsps.forget(lsp.id) : this.lsps.setRouterState(lsp.id, undefined));
  }

  /** A lost client's LSPs go on forwarding, so they stay booked for a while. Its delegations end with the session. */
  private depart(address: string, stopped?: Promise<void>): void {
    const disconnect = ({ id, origin, router }: Lsp): unknown =>
      router &&
      this.lsps.setRouterState(id, { ...router, connected: false, delegated: origin === 'api' && router.delegated });
    const expire = ({ name, origin, router }: Lsp): unknown =>
      origin === 'router' && !router?.connected && this.release(name);
    const disconnected = this.whileAway(address, disconnect, stopped);
    this.timeouts.set(
      address,
      setTimeout(() => void this.whileAway(address, expire, disconnected), this.options.stateTimeoutMs).unref(),
    );
  }

  private whileAway(address: string, change: (lsp: Lsp) => unknown, after?: Promise<void>): Promise<void> {
    const run = async (): Promise<void> => {
      await after;
      const lsps = this.namesAt(address).flatMap((name) => this.lsps.byName(name) ?? []);
      while (lsps.length > 0 && !this.sessions.has(address))
        await Promise.all(lsps.splice(0, WRITES_AT_ONCE).map(change));
    };
    const departure: Promise<void> = run()
      .catch((error: unknown) =>
        this.options.log.warn({ client: address }, `cannot update its LSPs: ${messageOf(error)}`),
      )
      .finally(() => this.departures.delete(departure));
    this.departures.add(departure);
    return departure;
  }

  private index(after: Lsp | undefined, before: Lsp | undefined): void {
    if (before) this.namesByClient.delete(before.router?.client, before.name);
    if (before) this.installedByHead.delete(before.from, before.name);
    if (after?.router) this.namesByClient.add(after.router.client, after.name);
    if (after?.install) this.installedByHead.add(after.from, after.name);
    this.bindingSids.index(after, before);
  }

  private lspChanged(after: Lsp | undefined, before: Lsp | undefined): void {
    this.index(after, before);
    const session = before?.install ? this.sessionOf(before) : undefined;
    // An update can change a path, but neither a name, nor the ends, nor the way in which it is set up.
    const fixed = ['name', 'from', 'to', ...(session ? fixedFieldsOf(session.dialect) : (['color'] as const))] as const;
    const identity = (lsp?: Lsp): unknown =>
      lsp?.install && [lsp.request.setup ?? 'rsvp-te', ...fixed.map((field) => lsp[field] ?? null)];
    const mayBeOnRouter = before?.install && (session ?? before.router?.client);
    if (mayBeOnRouter && !sameJson(identity(before), identity(after))) this.unwant(before.from, before.name);
    if (after && !sameJson(after.paths[0]?.links, before?.paths[0]?.links)) this.groups.moved(after.name);
    for (const user of this.bindingSids.steeredBy(after, before)) this.sessionOf(user)?.revisit(user.router!.plspId);
    for (const lsp of [before, after]) if (lsp) this.sessionOf(lsp)?.changed(lsp.name);
  }

  private sessionOf({ router, install, from }: Lsp): LspSession | undefined {
    const known = router && this.sessions.get(router.client);
    if (!install || known?.head === from) return known;
    return [...this.sessions.values()].find(({ head }) => head === from);
  }

  private whyUninstalled(lsp: Lsp): string | undefined {
    const session = this.sessionOf(lsp);
    if (session) return session.delay;
    const strangers = [...this.sessions].flatMap(([address, { head }]) => (head === undefined ? address : []));
    const hint = `; if it is ${strangers.slice(0, 3).join(' or ')}, list that in its managementAddresses in the inventory`;
    return `its head end has no stateful PCEP session${strangers.length > 0 ? hint : ''}`;
  }

  private topologyChanged(snapshot: Snapshot, previous: Snapshot): void {
    if (this.sessions.size === 0) return;
    const { nodes, links } = snapshot.changesSince(previous);
    const routing = (link?: Link): unknown => link && [link.reason, link.igpMetric, link.srlgs, link.adjacencySids];
    if (nodes.length === 0 && links.every(({ before, after }) => sameJson(routing(before), routing(after)))) return;
    this.groups.topologyChanged();
    for (const session of this.sessions.values()) session.topologyChanged();
  }
}
