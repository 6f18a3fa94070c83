// The routers on one link, and the hellos that we owe them. We speak only when spoken to, and in the router's own
// terms: its kind of link, levels, areas, protocols and topologies. Another area could set its attached bit.
import { idBytes } from '../packet/ids.js';
import type { Envelope, Hello, LanHello, Level, PointToPointHello } from '../packet/model.js';
import { highestRanking, judgeLan, lanHello } from './lan.js';
import { type HelloBase, type Neighbor, refuse, type Verdict } from './neighbor.js';
import { judgePointToPoint, pointToPointHello } from './point-to-point.js';
import { DEFAULT_HELLO_SECONDS, HELLO_MULTIPLIER, type InterfaceSettings, type Station } from './settings.js';

/** As many as one hello can list. */
export const MAX_NEIGHBORS = 200;

/** A restarting router gives up on a silent interface well within this time. One that does not is answered after all. */
const LONGEST_RESTART_MS = 120_000;
const RESTARTING = 'it is in graceful restart, so Cairn is silent until it has its database again';

const isOnLan = (neighbor: Neighbor): neighbor is Neighbor<LanHello> => neighbor.hello.kind === 'lanHello';
const isPointToPoint = (neighbor: Neighbor): neighbor is Neighbor<PointToPointHello> => !isOnLan(neighbor);
const keyOf = (mac: string, hello: Hello): string => (hello.kind === 'lanHello' ? `${mac} ${hello.level}` : mac);

export class HelloProtocol {
  private readonly neighbors = new Map<string, Neighbor>();

  constructor(private readonly settings: InterfaceSettings) {}

  get all(): Neighbor[] {
    return [...this.neighbors.values()];
  }

  get isLan(): boolean {
    return this.accepted.some(isOnLan);
  }

  get maxAreas(): number {
    return this.accepted[0]?.maxAreas ?? 0;
  }

  /** On a LAN, any router of the level may be the first to flood an LSP, adjacent to us or not. */
  sender(mac: string, level: Level): Neighbor | undefined {
    const neighbor = this.neighbors.get(mac) ?? this.neighbors.get(`${mac} ${level}`);
    return neighbor?.levels.includes(level) ? neighbor : undefined;
  }

  /** Returns whether our own hello has changed. False also where there is no room for another router. */
  hear(hello: Hello & Pick<Envelope, 'maxAreas'>, mac: string, self: Station, nowMs: number): boolean {
    const key = keyOf(mac, hello);
    for (const [otherKey, other] of this.neighbors) {
      const isReconfigured = other.hello.source !== hello.source || other.hello.kind !== hello.kind;
      if (other.mac === mac && isReconfigured) this.neighbors.delete(otherKey);
    }
    const before = this.neighbors.get(key);
    if (!before && this.neighbors.size >= MAX_NEIGHBORS) return false;
    const others = this.all.filter((other) => other.mac !== mac);
    const levels = this.commonLevels(hello, others);
    const restartingSinceMs = hello.requestsRestart ? (before?.restartingSinceMs ?? nowMs) : undefined;
    // RFC 8706 section 3.3.1: it would take any hello of ours to mean that it need wait for no CSNP on this link.
    const isRestarting = restartingSinceMs !== undefined && nowMs - restartingSinceMs < LONGEST_RESTART_MS;
    const { state, refusal } = isRestarting ? refuse(RESTARTING) : this.judge(hello, levels, mac, before, others, self);
    const stateSinceMs = state === before?.state ? before.stateSinceMs : nowMs;
    const expiresMs = nowMs + 1000 * hello.holdingSeconds;
    this.neighbors.set(key, {
      mac,
      hello,
      maxAreas: hello.maxAreas,
      levels,
      state,
      stateSinceMs,
      expiresMs,
      restartingSinceMs,
      refusal,
    });
    return state !== before?.state || refusal !== before.refusal;
  }

  /** Returns whether any router's holding time ran out. */
  expire(nowMs: number): boolean {
    const count = this.neighbors.size;
    for (const [key, { expiresMs }] of this.neighbors) if (expiresMs <= nowMs) this.neighbors.delete(key);
    return this.neighbors.size < count;
  }

  hellos(self: Station): Hello[] {
    const { accepted } = this;
    if (this.all.some(({ refusal }) => refusal === RESTARTING)) return [];
    const across = accepted.find(isPointToPoint);
    if (across) return [pointToPointHello(this.baseFor(across, across.levels, self), across, self)];
    return ([1, 2] as const).flatMap((level) => {
      const listed = accepted.filter(isOnLan).filter(({ hello }) => hello.level === level);
      const leader = highestRanking(listed);
      if (!leader) return [];
      const levels = leader.hello.levels.filter((offered) => offered === (this.settings.level ?? offered));
      return [lanHello(this.baseFor(leader, levels, self), leader, listed)];
    });
  }

  /** Hellos that end our adjacencies at once, so that no router keeps a link to us until its timer runs out. */
  farewells(self: Station): Hello[] {
    return this.hellos(self).map((hello) =>
      hello.kind === 'lanHello'
        ? { ...hello, holdingSeconds: 1, neighbors: [] }
        : { ...hello, holdingSeconds: 1, threeWay: { state: 'down', circuitId: self.circuitId } },
    );
  }

  clear(): void {
    this.neighbors.clear();
  }

  private get accepted(): Neighbor[] {
    return this.all.filter(({ refusal }) => refusal === undefined);
  }

  /** Level 1 needs an area in common: the configured one, and that of the level-1 routers already accepted. */
  private commonLevels(hello: Hello, others: Neighbor[]): Level[] {
    const { level: wanted, area } = this.settings;
    const offered = hello.kind === 'lanHello' ? hello.levels.filter((level) => level === hello.level) : hello.levels;
    const peers = others.filter((other) => other.refusal === undefined && other.levels.includes(1));
    const isInArea =
      (area === undefined || hello.areas.some((theirs) => idBytes(theirs).equals(idBytes(area)))) &&
      (peers.length === 0 || peers.some((peer) => peer.hello.areas.some((theirs) => hello.areas.includes(theirs))));
    return offered.filter((level) => level === (wanted ?? level) && (level === 2 || isInArea));
  }

  private judge(
    hello: Hello,
    levels: Level[],
    mac: string,
    before: Neighbor | undefined,
    others: Neighbor[],
    self: Station,
  ): Verdict {
    const rival = others.find((other) => hello.kind === 'pointToPointHello' || isPointToPoint(other));
    if (rival) return refuse(`${rival.hello.source} is on this link too, and one of them has it as point-to-point`);
    if (hello.source === self.systemId) return refuse('it has the same system ID as Cairn; set another "systemId"');
    if (levels.length === 0) return refuse(this.whyNoLevel(hello));
    if (hello.kind === 'lanHello') return judgeLan(hello, mac, self);
    return judgePointToPoint(hello, before?.state ?? 'down', self);
  }

  private whyNoLevel(hello: Hello): string {
    const { level: wanted, area } = this.settings;
    const offered = hello.kind === 'lanHello' ? [hello.level] : hello.levels;
    if (wanted !== undefined && !offered.includes(wanted)) {
      return `its hellos are for level ${offered.join()}, and "level" is ${wanted}`;
    }
    const ours = area === undefined ? 'Cairn has joined another on this LAN' : `"area" is ${area}`;
    return `it is in the level-1 area ${hello.areas.join(', ')}, and ${ours}`;
  }

  private baseFor({ hello }: Neighbor, levels: Level[], self: Station): HelloBase {
    const { helloSeconds = DEFAULT_HELLO_SECONDS, holdingSeconds = HELLO_MULTIPLIER * helloSeconds } = this.settings;
    const { areas, protocols, topologies } = hello;
    const addresses = self.addresses.map(({ address }) => address);
    return { source: self.systemId, levels, holdingSeconds, areas, protocols, topologies, addresses };
  }
}
