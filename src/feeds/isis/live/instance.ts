// IS-IS on all interfaces.
//
// listener.ts joins an interface's socket to its machine, interface.ts. That finds neighbours (hello.ts), and for each
// level (level.ts) follows their flooding (flooding.ts) into a mirror. This file reports the mirrors that count to the
// main thread, where publisher.ts gives them to the TED.
import { type Log, rateLimited } from '../../../base/log.js';
import { Reader } from '../../../wire/reader.js';
import type { Fault, InterfaceState, Listeners, Report } from '../../live/thread.js';
import { Uplinks } from '../../live/uplinks.js';
import { compareInstances } from '../lsdb.js';
import { idBytes, readArea } from '../packet/ids.js';
import type { Level } from '../packet/model.js';
import { IsisInterface } from './interface.js';
import type { CircuitLevel, MirroredLsp } from './level.js';
import { type Host, Listener } from './listener.js';
import type { Update } from './publisher.js';
import type { InterfaceSettings } from './settings.js';

const WATCH_EVERY_MS = 1000;

export class Instance implements Listeners<Update, InterfaceSettings> {
  private readonly listeners: Listener[];
  private readonly uplinks = {
    1: new Uplinks<MirroredLsp>(compareInstances),
    2: new Uplinks<MirroredLsp>(compareInstances),
  };
  /** Never forgotten: routers list us for a while after an interface has gone. */
  private readonly ourIds = new Set<string>();
  /** Interfaces that have served, or been taken for spares: a neighbour that is still on its way holds nothing up. */
  private readonly excused = new Set<IsisInterface>();
  private readonly startedMs: number;
  private nextWatchMs = -Infinity;

  constructor(
    interfaces: readonly InterfaceSettings[],
    private readonly host: Host,
    log: Log,
    onActivity: () => void,
  ) {
    this.startedMs = host.now();
    this.listeners = interfaces.map((settings) => {
      const listener: Listener = new Listener(new IsisInterface(settings, this.uplinks), host, rateLimited(log), () => {
        listener.poll(host.now());
        onActivity();
      });
      return listener;
    });
  }

  /** Runs the timers; call it about ten times a second. */
  tick(): void {
    const nowMs = this.host.now();
    const isWatchDue = nowMs >= this.nextWatchMs;
    for (const listener of this.listeners) {
      if (isWatchDue) listener.watchInterface();
      listener.poll(nowMs);
      if (isWatchDue) listener.logChanges(nowMs);
      if (listener.circuit.station) this.ourIds.add(listener.circuit.station.systemId);
    }
    if (isWatchDue) this.nextWatchMs = nowMs + WATCH_EVERY_MS;
  }

  report(nowMs: number): Report<Update> {
    const backbone = this.update(2, nowMs);
    for (const { circuit } of this.listeners) {
      const [area, { wasInSync, uplink }] = circuit.levels;
      // A router that is alone in its area is no part of its own, where another interface sees the backbone.
      if (wasInSync && uplink.standing === 'unused' && !area.synchronizer && area.uplink.part?.size === 1)
        area.uplink.part = undefined;
    }
    const updates = [this.update(1, nowMs), backbone];
    if (updates.some(({ viewpoint }) => !viewpoint)) return { updates };
    return { updates, interfaces: this.listeners.map((listener) => this.stateOf(listener, nowMs)) };
  }

  noteFault({ link, message }: Fault): void {
    const { journal } = this.circuitOn(link)!;
    journal.count('malformedTlvs');
    journal.warn('malformed-tlv', message, this.host.now());
  }

  replaceKeys(interfaces: readonly InterfaceSettings[]): void {
    for (const reloaded of interfaces) this.circuitOn(reloaded.interface)?.replaceKeys(reloaded);
  }

  close(): void {
    for (const listener of this.listeners) listener.close();
  }

  private circuitOn(name: string): IsisInterface | undefined {
    return this.listeners.find(({ circuit }) => circuit.settings.interface === name)?.circuit;
  }

  private update(level: Level, nowMs: number): Update {
    const uplinks = this.uplinks[level];
    uplinks.judge(nowMs);
    const { installed, withdrawn, isPartial } = uplinks.merge.take();
    const linkOf = (lsp: MirroredLsp): string =>
      this.listeners.find(({ circuit }) => circuit.levels[level - 1]!.database.get(lsp.id) === lsp)!.circuit.settings
        .interface;
    const duplicates = uplinks.duplicates(nowMs) as string[];
    const vantages = uplinks.inUse.flatMap((uplink) => uplink.vantages as string[]);
    return {
      level,
      installed: installed.map((lsp) => ({ ...lsp, link: linkOf(lsp) })),
      withdrawn: withdrawn.map(({ id }) => id),
      viewpoint: isPartial ? undefined : { vantages, listeners: [...this.ourIds], stale: uplinks.isStale, duplicates },
    };
  }

  private stateOf(listener: Listener, nowMs: number): InterfaceState {
    const { circuit } = listener;
    const { levels, neighborhood, settings } = circuit;
    const offered = levels.filter(({ level }) => neighborhood.all.some((neighbor) => neighbor.levels.includes(level)));
    const isServed = (level: CircuitLevel): boolean =>
      level.uplink.standing === 'current' || this.isSpare(circuit, level, nowMs);
    const possible = levels.filter(({ level }) => level === (settings.level ?? level));
    if (!this.excused.has(circuit) && (offered.length > 0 ? offered.every(isServed) : possible.some(isServed)))
      this.excused.add(circuit);
    const joined = levels.filter(({ uplink }) => uplink.isJoined);
    return {
      status: listener.status(nowMs),
      blocksReadiness: !this.excused.has(circuit) || levels.some(({ uplink }) => uplink.standing === 'stale'),
      // A router that runs both levels may well be alone at one of them.
      isSettling: joined.length > 0 && joined.every(({ uplinks, uplink }) => uplinks.isSettling(uplink, nowMs)),
    };
  }

  private isSpare({ neighborhood, strangers, settings }: IsisInterface, level: CircuitLevel, nowMs: number): boolean {
    const hellos = neighborhood.all.map(({ hello }) => hello);
    return level.uplinks.canSpare({
      areas: level.areasOf(settings.area === undefined ? hellos : [{ areas: [canonicalArea(settings.area)] }]),
      heard: [...hellos.map(({ source }) => source), ...[...strangers.values()].map(({ systemId }) => systemId)],
      waitedMs: nowMs - this.startedMs,
      rejoinSeconds: level.uplink.rejoinSeconds,
    });
  }
}

function canonicalArea(area: string): string {
  const bytes = idBytes(area);
  return readArea(new Reader(Uint8Array.of(bytes.length, ...bytes)));
}
