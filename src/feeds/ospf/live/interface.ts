// One OSPF instance on one interface, for both versions: an event and the time go in, and actions come out.
//
// Cairn is a neighbour that says as little as it can. It is silent until a router speaks, repeats that router's terms,
// has priority 0, offers no LSAs and never sends an update. With no router LSA of its own it fails every router's
// two-way check (RFC 2328 section 16.1), so no route can lead through it.
import { formatIpv4, parseIpv4 } from '../../../wire/address.js';
import { u32At } from '../../../wire/reader.js';
import { Authenticator } from '../auth/authenticator.js';
import type { Key } from '../auth/key.js';
import { encodePacket } from '../packet/encode.js';
import type { OspfVersion, PacketBody, Update } from '../packet/model.js';
import type { Circuit } from './exchange.js';
import { admit, type Datagram, Refusals } from './receive.js';
import { Journal, nameOf } from './log.js';
import { helloPeriodMs, optionsOf } from './parameters.js';
import { LONG_PAUSE_MS, type Neighbor } from './neighbor.js';
import { HelloProtocol } from './hello.js';
import { type Action, newCounters, type Outgoing } from './output.js';
import type { Areas, Attachment } from './areas.js';
import type { InterfaceSettings, Port } from './settings.js';
import { Transmitter } from './send.js';
import { createHash } from 'node:crypto';

export type MachineEvent =
  | { type: 'up'; port: Port }
  | { type: 'down'; reason: string }
  | { type: 'packet'; datagram: Datagram }
  | { type: 'keys'; keys: Key[] }
  | { type: 'fault'; message: string }
  | { type: 'tick' };

export interface MachineOptions {
  version: OspfVersion;
  instanceId: number;
  settings: InterfaceSettings;
  areas: Areas;
}

/** An event this much later than the deadline means that we were not running, and so not listening. */
const STALL_MS = 200;
const MAX_MTU = 0xffff;
const ADVERTISING_ROUTER_OFFSET = 8;

export class OspfInterface {
  readonly counters = newCounters();
  readonly refusals = new Refusals();
  readonly attachment: Attachment;
  /** When the next `tick` is due. */
  deadlineMs = Infinity;
  /** While the interface is up. */
  private live: { neighborhood: HelloProtocol; transmitter: Transmitter } | undefined;
  private readonly authenticator: Authenticator;
  private readonly journal = new Journal(this.counters);
  private readonly ownIds = new Set<number>();
  private clashes = 0;
  private nowMs = 0;
  private actions: Action[] = [];

  constructor(readonly options: MachineOptions) {
    this.authenticator = new Authenticator(options.version, options.settings.keys ?? []);
    this.attachment = options.areas.attach(options.settings);
  }

  get neighbors(): Neighbor[] {
    return this.live?.neighborhood.all ?? [];
  }

  get areaId(): number | undefined {
    return this.neighbors.length > 0 ? this.live?.neighborhood.link?.areaId : undefined;
  }

  /** `nowMs` counts from 1970 and never goes back. */
  handle(event: MachineEvent, nowMs: number): Action[] {
    const lateMs = nowMs - this.deadlineMs;
    if (lateMs > STALL_MS) for (const neighbor of this.neighbors) neighbor.deadAtMs += lateMs;
    this.nowMs = nowMs;
    if (event.type === 'up') this.open(event.port);
    else if (event.type === 'down') this.close(event.reason);
    else if (event.type === 'packet') this.receive(event.datagram);
    else if (event.type === 'keys') this.authenticator.setKeys(event.keys);
    else if (event.type === 'fault') this.skipLsa(undefined, event.message);
    this.advance();
    const actions = [...this.actions, ...this.journal.observe(this.neighbors)];
    this.actions = [];
    return actions;
  }

  private open(port: Port): void {
    this.close('the interface has changed');
    const { version, instanceId, settings } = this.options;
    const routerId = chooseRouterId(settings, port, this.clashes);
    const openCircuit = (neighbor: Neighbor): Circuit => this.circuitTo(neighbor);
    const neighborhood = new HelloProtocol({
      settings,
      port,
      routerId,
      ownIds: this.ownIds.add(routerId),
      openCircuit,
    });
    const send = (body: Outgoing, destination: string, areaId: number): void => {
      const packet = encodePacket({ version, routerId, areaId, instanceId }, body);
      const bytes = this.authenticator.seal(packet, { source: port.address, destination }, this.nowMs);
      this.counters.packetsSent++;
      this.actions.push({ type: 'send', bytes, destination });
    };
    const transmitter = new Transmitter(neighborhood, {
      version,
      options: (link) => optionsOf(version, link, this.authenticator.hasKeys),
      send,
    });
    this.live = { neighborhood, transmitter };
  }

  private close(reason: string): void {
    for (const { routerId } of this.neighbors) this.live!.neighborhood.remove(routerId, reason);
    this.live?.transmitter.sayGoodbye();
    this.live = undefined;
  }

  private circuitTo(neighbor: Neighbor): Circuit {
    const { version, settings } = this.options;
    const { neighborhood, transmitter } = this.live!;
    const { port, routerId } = neighborhood.options;
    const { areaId, areaType } = neighborhood.link!;
    return {
      version,
      routerId,
      options: optionsOf(version, neighborhood.link!, this.authenticator.hasKeys),
      mtu: Math.min(settings.mtu ?? port.mtu, MAX_MTU),
      helloPeriodMs: helloPeriodMs(neighborhood.link!),
      counters: this.counters,
      send: (body) => transmitter.sendTo(neighbor, body),
      synchronize: () =>
        this.attachment.mirror.open({
          link: settings.interface,
          areaId,
          areaType,
          routerId,
          neighborId: neighbor.routerId,
        }),
    };
  }

  private receive(datagram: Datagram): void {
    if (!this.live) return;
    const { neighborhood } = this.live;
    const verdict = admit(datagram, { ...this.options, authenticator: this.authenticator, neighborhood });
    if (verdict.kind === 'ignored') return;
    const { source } = datagram;
    this.counters.packetsReceived++;
    if (verdict.kind === 'unauthentic') this.counters.authenticationFailures++;
    if (verdict.kind !== 'accepted') return this.refuse(source, verdict.routerId, verdict.problem);
    const { header, body, neighbor } = verdict;
    if (body.type !== 'hello') return this.receiveFrom(neighbor!, body, neighborhood);
    if (header.routerId === neighborhood.options.routerId && this.yieldRouterId()) return;
    const problem = neighborhood.receiveHello({ ...verdict, hello: body, source }, this.nowMs);
    if (problem) this.refuse(source, header.routerId, problem);
    else this.refusals.end(source);
  }

  private receiveFrom(neighbor: Neighbor, body: PacketBody, { isLan, options }: HelloProtocol): void {
    const lsas = body.type === 'description' ? body.headers : body.type === 'update' ? body.lsas : [];
    if (neighbor.adjacency && lsas.some((lsa) => u32At(lsa, ADVERTISING_ROUTER_OFFSET) === options.routerId)) {
      // We originate nothing, so they are another router's, and links to us would look like links to it.
      const problem = `another router has Cairn's router ID, ${formatIpv4(options.routerId)}; set another routerId`;
      if (!this.yieldRouterId()) neighbor.pause(problem, this.nowMs, LONG_PAUSE_MS);
    } else if (body.type === 'description') {
      neighbor.receiveDescription(body, isLan, this.nowMs);
    } else if (body.type === 'update') {
      this.receiveUpdate(neighbor, body);
    } else if (body.type === 'request' && body.requests.length > 0 && neighbor.adjacency?.synchronization) {
      neighbor.restart('it asked for LSAs that Cairn never described', isLan, this.nowMs);
    }
  }

  /** RFC 2328 section 13, without the steps that would send an LSA. */
  private receiveUpdate(neighbor: Neighbor, { lsas, damage }: Update): void {
    const synchronization = neighbor.adjacency?.synchronization;
    if (!synchronization) return;
    // In a storm of updates, its hellos may be lost or wait behind them (RFC 4222 section 2).
    neighbor.deadAtMs = Math.max(neighbor.deadAtMs, this.nowMs + 1000 * neighbor.hello.deadSeconds);
    if (damage) this.skipLsa(neighbor, damage);
    for (const lsa of lsas) {
      const { isIntact, isOverLimit, fault } = synchronization.receive(lsa, this.nowMs);
      this.counters.lsasReceived++;
      if (isOverLimit) this.counters.lsasOverLimit++;
      if (fault) this.skipLsa(neighbor, fault);
      // Even one that we cannot use: the router would send it for ever, and at last drop the adjacency.
      if (isIntact) this.live!.transmitter.acknowledge(lsa, this.nowMs);
    }
  }

  /** Starts again under another router ID, unless it is configured. */
  private yieldRouterId(): boolean {
    if (this.options.settings.routerId !== undefined) return false;
    const { port, routerId } = this.live!.neighborhood.options;
    const reason = `another router has the ID ${formatIpv4(routerId)}, so Cairn takes a new one`;
    this.actions.push({ type: 'log', level: 'warn', message: reason });
    this.clashes++;
    this.close(reason);
    this.open(port);
    return true;
  }

  private skipLsa(neighbor: Neighbor | undefined, fault: string): void {
    this.counters.malformedLsas++;
    this.actions.push({
      type: 'log',
      level: 'warn',
      message: `${neighbor ? `${nameOf(neighbor)}: ` : ''}skipped an LSA: ${fault}`,
    });
  }

  private refuse(address: string, routerId: number | undefined, problem: string): void {
    this.counters.packetsRefused++;
    if (!this.refusals.note({ address, routerId, problem, atMs: this.nowMs })) return;
    this.actions.push({ type: 'log', level: 'warn', message: `${nameOf({ routerId, address })}: ${problem}` });
  }

  private advance(): void {
    this.deadlineMs = Infinity;
    if (!this.live) return;
    const { neighborhood, transmitter } = this.live;
    for (const neighbor of neighborhood.all) {
      if (this.nowMs < neighbor.deadAtMs) neighbor.advance(this.nowMs);
      else neighborhood.remove(neighbor.routerId, `no acceptable hello for ${neighbor.hello.deadSeconds} s`);
    }
    transmitter.advance(this.nowMs);
    this.deadlineMs = Math.min(transmitter.deadlineMs, ...neighborhood.all.map(({ deadlineMs }) => deadlineMs));
  }
}

/**
 * The configured ID, else the interface's IPv4 address. Without one, or after a clash, it is an ID in 240.0.0.0/5, where
 * no router has an address. It is the same on every start.
 */
export function chooseRouterId({ routerId }: InterfaceSettings, port: Port, clashes: number): number {
  if (routerId !== undefined) return parseIpv4(routerId);
  if (port.ipv4 && clashes === 0) return port.ipv4.address;
  const hash = createHash('sha256').update(`${port.address} ${clashes}`).digest();
  return (0xf0000000 | (hash.readUInt32BE() >>> 5)) >>> 0;
}
