// What one interface sends, when, and to which address (RFC 2328 sections 8.1, 9.5 and 13.5).
import { LSA_HEADER_SIZE, type OspfVersion } from '../packet/model.js';
import { helloPeriodMs, initialParameters, type LinkParameters } from './parameters.js';
import type { Neighbor } from './neighbor.js';
import type { HelloProtocol } from './hello.js';
import { ALL_DESIGNATED_ROUTERS, ALL_SPF_ROUTERS, itemsPerPacket, type Outgoing } from './output.js';

/** A change is announced at once, but hellos are never closer than this. */
const MIN_HELLO_GAP_MS = 100;
/** Gathers a burst of updates into one acknowledgement. */
const ACK_DELAY_MS = 50;

export interface Wire {
  version: OspfVersion;
  options(link: LinkParameters): number;
  send(body: Outgoing, destination: string, areaId: number): void;
}

export class Transmitter {
  private helloDueMs = -Infinity;
  private lastHello: { atMs: number; content: string; link: LinkParameters; destinations: string[] } | undefined;
  private acks: Uint8Array[] = [];
  private acksDueMs = Infinity;

  constructor(
    private readonly neighborhood: HelloProtocol,
    private readonly wire: Wire,
  ) {}

  get deadlineMs(): number {
    return Math.min(this.helloDueMs, this.acksDueMs);
  }

  sendTo(neighbor: Neighbor, body: Outgoing): void {
    this.wire.send(body, this.addressOf(neighbor), this.neighborhood.link!.areaId);
  }

  acknowledge(lsa: Uint8Array, nowMs: number): void {
    this.acks.push(lsa.subarray(0, LSA_HEADER_SIZE));
    this.acksDueMs = Math.min(this.acksDueMs, nowMs + ACK_DELAY_MS);
  }

  advance(nowMs: number): void {
    this.sendAcks(nowMs);
    this.sendHello(nowMs);
  }

  /** A hello that lists nobody makes each router drop its adjacency now, not a dead interval later. */
  sayGoodbye(): void {
    if (!this.lastHello) return;
    const { link, destinations } = this.lastHello;
    const hello = { ...this.neighborhood.hello(link, this.wire.options(link)), neighbors: [] };
    for (const destination of destinations) this.wire.send(hello, destination, link.areaId);
    this.lastHello = undefined;
  }

  private sendHello(nowMs: number): void {
    const { all, link, options } = this.neighborhood;
    if (!link || (all.length === 0 && !initialParameters(options.settings, options.port))) {
      this.helloDueMs = Infinity;
      return this.sayGoodbye();
    }
    const content = `${helloPeriodMs(link)} ${this.neighborhood.listed().join()}`;
    const gapMs = content === this.lastHello?.content ? helloPeriodMs(link) : MIN_HELLO_GAP_MS;
    this.helloDueMs = (this.lastHello?.atMs ?? -Infinity) + gapMs;
    if (nowMs < this.helloDueMs) return;
    const heard = all.map(({ usesMulticast, address }) =>
      usesMulticast ? ALL_SPF_ROUTERS[this.wire.version] : address,
    );
    const destinations = [...new Set([...heard, ...(options.settings.neighbors ?? [])])];
    const hello = this.neighborhood.hello(link, this.wire.options(link));
    for (const destination of destinations) this.wire.send(hello, destination, link.areaId);
    this.lastHello = { atMs: nowMs, content, link, destinations };
    this.helloDueMs = nowMs + helloPeriodMs(link);
  }

  /** Every adjacent router hears them: a LAN's backup waits for the same acknowledgements as its designated router. */
  private sendAcks(nowMs: number): void {
    if (this.acks.length === 0) return;
    const { all, isLan, link } = this.neighborhood;
    const adjacent = all.filter(({ adjacency }) => adjacency?.synchronization);
    const count = itemsPerPacket(Math.min(...adjacent.map(({ adjacency }) => adjacency!.mtu)), LSA_HEADER_SIZE);
    const destinations = new Set(
      adjacent.map((neighbor) =>
        isLan && neighbor.usesMulticast ? ALL_DESIGNATED_ROUTERS[this.wire.version] : this.addressOf(neighbor),
      ),
    );
    while (this.acks.length >= (nowMs >= this.acksDueMs ? 1 : count)) {
      const headers = this.acks.splice(0, count);
      for (const destination of destinations) this.wire.send({ type: 'ack', headers }, destination, link!.areaId);
    }
    if (this.acks.length === 0) this.acksDueMs = Infinity;
  }

  /** On a point-to-point link everything is multicast, which also reaches an unnumbered router. */
  private addressOf({ usesMulticast, address }: Neighbor): string {
    const { isLan, neighbors, options } = this.neighborhood;
    const isPointToPoint = !isLan && neighbors.size === 1 && options.settings.network !== 'point-to-multipoint';
    return usesMulticast && isPointToPoint ? ALL_SPF_ROUTERS[this.wire.version] : address;
  }
}
