// The Hello protocol on one interface (RFC 2328 sections 9.5 and 10.5): who is there, and on what terms.
import { formatIpv4 } from '../../../wire/address.js';
import type { ReplayState } from '../auth/authenticator.js';
import { type Hello, OPTION, type PacketHeader } from '../packet/model.js';
import type { Circuit } from './exchange.js';
import {
  describeMismatch,
  describeSubnetMismatch,
  initialParameters,
  type LinkParameters,
  parametersOf,
  withPins,
} from './parameters.js';
import { Neighbor } from './neighbor.js';
import type { InterfaceSettings, Port } from './settings.js';

/** As many as one of our hellos can list. */
export const MAX_NEIGHBORS = 256;

export interface ReceivedHello {
  header: PacketHeader;
  hello: Hello;
  source: string;
  isMulticast: boolean;
  replay: ReplayState;
}

export interface NeighborhoodOptions {
  settings: InterfaceSettings;
  port: Port;
  routerId: number;
  /** This ID and our earlier ones, which a router may still list. */
  ownIds: ReadonlySet<number>;
  openCircuit(neighbor: Neighbor): Circuit;
}

export class HelloProtocol {
  link: LinkParameters | undefined;
  readonly neighbors = new Map<number, Neighbor>();

  constructor(readonly options: NeighborhoodOptions) {
    this.link = initialParameters(options.settings, options.port);
  }

  get all(): Neighbor[] {
    return [...this.neighbors.values()];
  }

  /** A hello does not name its network type, but only a LAN has a designated router. */
  get isLan(): boolean {
    const { network } = this.options.settings;
    return network ? network === 'broadcast' : this.all.some(({ hello }) => hello.designatedRouter !== 0);
  }

  /** Returns why the hello is refused, if it is. */
  receiveHello(received: ReceivedHello, nowMs: number): string | undefined {
    const { header, hello, source, replay } = received;
    const theirs = parametersOf(header.areaId, hello);
    // RFC 2328 section 8.2 only drops it: one interface can be in two areas (RFC 5185). A real move ends at the dead timer.
    if (this.neighbors.has(header.routerId) && header.areaId !== this.link!.areaId) return undefined;
    const problem = this.findObjection(received) ?? this.agree(theirs, header.routerId);
    if (problem) {
      this.remove(header.routerId, problem);
      return problem;
    }
    const listsUs = hello.neighbors.includes(this.options.routerId);
    let neighbor = this.neighbors.get(header.routerId);
    if (!neighbor) {
      neighbor = new Neighbor(header.routerId, source, hello, replay, (known) => this.options.openCircuit(known));
      this.neighbors.set(header.routerId, neighbor);
      if (listsUs) neighbor.pause('it still had an earlier adjacency', nowMs);
    }
    neighbor.hello = hello;
    neighbor.usesMulticast ||= received.isMulticast;
    neighbor.deadAtMs = nowMs + 1000 * theirs.deadSeconds;
    neighbor.setTwoWay(listsUs);
    const { isLan } = this;
    for (const each of this.neighbors.values()) each.reviewAdjacency(isLan, nowMs);
    return undefined;
  }

  remove(routerId: number, reason: string): void {
    this.neighbors.get(routerId)?.endAdjacency(reason);
    this.neighbors.delete(routerId);
  }

  /** The routers that our hellos list. */
  listed(): number[] {
    return this.all.filter(({ pausedUntilMs }) => pausedUntilMs === undefined).map(({ routerId }) => routerId);
  }

  /** Priority 0, and only others named as designated routers: we can never be elected (section 9.4). */
  hello(link: LinkParameters, options: number): Hello {
    const { all } = this;
    return {
      type: 'hello',
      networkMask: link.networkMask,
      interfaceId: this.options.port.index,
      priority: 0,
      options,
      helloSeconds: link.helloSeconds,
      deadSeconds: link.deadSeconds,
      designatedRouter: all.find(({ isDesignated }) => isDesignated)?.identity ?? 0,
      backupRouter: all.find(({ isBackup }) => isBackup)?.identity ?? 0,
      neighbors: this.listed(),
    };
  }

  private findObjection({ header, hello, source }: ReceivedHello): string | undefined {
    const { settings, port, routerId, ownIds } = this.options;
    if (header.routerId === routerId) return `it has Cairn's router ID, ${formatIpv4(routerId)}; set another routerId`;
    if (hello.deadSeconds === 0) return 'its dead interval is 0';
    if (!this.neighbors.has(header.routerId) && this.neighbors.size >= MAX_NEIGHBORS) {
      return `this interface already has ${MAX_NEIGHBORS} neighbours, which is the limit`;
    }
    if (header.version === 3 && needsFamilyBit(header.instanceId) && !(hello.options & OPTION.addressFamily)) {
      return `it uses instance ID ${header.instanceId} without the AF bit, so its address family is unknown`;
    }
    if (hello.designatedRouter !== 0) {
      if ((settings.network ?? 'broadcast') === 'broadcast') return describeSubnetMismatch(source, hello, port);
      return `network type mismatch: it has a designated router, and the configuration says ${settings.network}`;
    }
    // A third party's hellos can break the adjacency of two routers that take their link to be point-to-point.
    const isTaken = hello.neighbors.some((id) => !ownIds.has(id));
    if (!isTaken || this.isLan || settings.network === 'point-to-multipoint') return undefined;
    return (
      'it has another neighbour and no designated router: the election is not over, or the link is point-to-point ' +
      'and taken. For a point-to-multipoint link, set network'
    );
  }

  /** Takes the router's terms, unless the settings or another router stand against them. */
  private agree(theirs: LinkParameters, senderId: number): string | undefined {
    const pinned = describeMismatch(theirs, withPins(this.options.settings, theirs), 'the configuration says');
    if (pinned) return pinned;
    const others = this.all.filter(({ routerId }) => routerId !== senderId);
    // Another listener only repeats what it once heard.
    const router = others.find(({ hello, isInSync }) => hello.priority > 0 || isInSync);
    if (router) return describeMismatch(theirs, this.link!, `${formatIpv4(router.routerId)} on this link has`);
    if (this.link && (this.link.areaId !== theirs.areaId || this.link.areaType !== theirs.areaType)) {
      for (const routerId of this.neighbors.keys()) this.remove(routerId, 'the area has changed');
    }
    this.link = theirs;
    return undefined;
  }
}

/** Every address family but IPv6 unicast (RFC 5838 sections 2.1 and 2.4). */
function needsFamilyBit(instanceId: number): boolean {
  return instanceId >= 32 && instanceId < 128;
}
