// The live listener. Each interface mirrors its neighbour's database, and each level's mirrors make one feed.
import { type Log, rateLimited } from '../../../base/log.js';
import type { Source } from '../../../base/sources.js';
import type { FeedOpener } from '../../../ted/facts.js';
import { LsdbFeed } from '../feed.js';
import { isDefaultSystemId } from '../system-id.js';
import type { DecodeOptions } from '../lsp/decoding.js';
import { Listener, type Host } from './listener.js';
import type { CircuitLevel } from './level.js';
import { IsisInterface } from './interface.js';
import type { InterfaceSettings } from './settings.js';

const WATCH_EVERY_MS = 1000;

export class Instance {
  private readonly attachments: Listener[];
  private readonly views: [LsdbFeed, LsdbFeed];
  private nextWatchMs = -Infinity;

  constructor(
    ted: FeedOpener,
    interfaces: readonly InterfaceSettings[],
    private readonly host: Host,
    log: Log,
    decoding: DecodeOptions = {},
  ) {
    // Never forgotten: routers list us for a while after an interface has gone.
    const ourIds = new Set<string>();
    const isListener = (systemId: string): boolean => {
      for (const { circuit } of this.attachments) if (circuit.station) ourIds.add(circuit.station.systemId);
      return ourIds.has(systemId) || isDefaultSystemId(systemId);
    };
    this.views = [new LsdbFeed(ted, 1, 'live', isListener), new LsdbFeed(ted, 2, 'live', isListener)];
    this.attachments = interfaces.map((settings) => {
      const circuit = new IsisInterface(settings, (level) => this.views[level - 1]!.addDatabase(), decoding);
      return new Listener(circuit, host, rateLimited(log), () => this.run());
    });
  }

  get sources(): Source[] {
    return this.attachments.map((attachment) => ({
      status: () => attachment.status(this.host.now()),
      blocksReadiness: () => this.blocksReadiness(attachment),
    }));
  }

  /** Runs the timers; call it about ten times a second. */
  tick(): void {
    const nowMs = this.host.now();
    const isWatchDue = nowMs >= this.nextWatchMs;
    if (isWatchDue) for (const attachment of this.attachments) attachment.watchInterface();
    this.run();
    if (!isWatchDue) return;
    this.nextWatchMs = nowMs + WATCH_EVERY_MS;
    for (const attachment of this.attachments) attachment.logChanges(nowMs);
  }

  replaceKeys(interfaces: readonly InterfaceSettings[]): void {
    for (const { circuit } of this.attachments) {
      const reloaded = interfaces.find((settings) => settings.interface === circuit.settings.interface);
      if (reloaded) circuit.replaceKeys(reloaded);
    }
  }

  close(): void {
    for (const attachment of this.attachments) attachment.close();
  }

  private run(): void {
    const nowMs = this.host.now();
    for (const attachment of this.attachments) attachment.poll(nowMs);
    for (const view of this.views) {
      const mirrors = this.mirrorsOf(view.level);
      for (const mirror of mirrors) {
        if (!mirror.synchronizer && this.isCovered(mirror, nowMs)) mirror.database.clear();
      }
      const inUse = mirrors.filter(({ database }) => database.size > 0);
      view.setVantages(inUse.flatMap(({ routers }) => routers.map(({ hello }) => hello.source)));
      view.setStale(mirrors.some((mirror) => this.isStale(mirror, nowMs)));
      view.publish(nowMs);
    }
  }

  private mirrorsOf(level: number): CircuitLevel[] {
    return this.attachments.map(({ circuit }) => circuit.levels[level - 1]!);
  }

  /** Whether another interface is in sync with the backbone, or with the same level-1 area. */
  private isCovered(mirror: CircuitLevel, nowMs: number): boolean {
    const areasOf = ({ routers }: CircuitLevel): string[] => routers.flatMap(({ hello }) => hello.areas);
    const isSameArea = (other: CircuitLevel): boolean =>
      mirror.level === 2 || areasOf(other).some((area) => areasOf(mirror).includes(area));
    return this.mirrorsOf(mirror.level).some((other) => other !== mirror && other.isInSync(nowMs) && isSameArea(other));
  }

  private isStale(mirror: CircuitLevel, nowMs: number): boolean {
    const isLost = !mirror.isInSync(nowMs) && (mirror.wasInSync || !mirror.synchronizer);
    return isLost && mirror.database.size > 0 && !this.isCovered(mirror, nowMs);
  }

  private blocksReadiness({ circuit }: Listener): boolean {
    const nowMs = this.host.now();
    const joined = circuit.levels.filter(({ routers }) => routers.length > 0);
    const isServed = (mirror: CircuitLevel): boolean => mirror.isInSync(nowMs) || this.isCovered(mirror, nowMs);
    return joined.length === 0 || !joined.every(isServed);
  }
}
