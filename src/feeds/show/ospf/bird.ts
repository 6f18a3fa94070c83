// BIRD prints no LSAs, but the graph that they describe. Each of its lines stands for an LSA, or for a link of one.
import { formatIpv4, parseIpv4 } from '../../../wire/address.js';
import { LINK_TYPE } from '../../ospf/lsa/model.js';
import { Dialect } from '../text/dialect.js';
import { hexadecimal, ipv4, mask, prefix, reject, unsigned } from '../text/values.js';
import { LS_TYPE, OspfCursor, type PrintedLsa } from './cursor.js';

class BirdCursor extends OspfCursor {
  override process: OspfCursor['process'] = { router: this.command.prompt, isDigest: true };
  /** The router or network whose lines these are. */
  private vertex: PrintedLsa | undefined;
  private isOutsideAreas = false;
  private readonly routeIds = new Map<string, number>();
  private readonly usedIds = new Set<string>();

  startSection(area: string | undefined): void {
    this.vertex = undefined;
    this.isOutsideAreas = area === undefined;
    this.startArea(area ?? '0');
  }

  /** An area's routers come before its networks, whose members have the same label. */
  addRouter(id: string): void {
    if (this.vertex?.type === LS_TYPE.network) return void this.vertex.attachedRouters.push(id);
    this.vertex = this.startLsa({ type: LS_TYPE.router, id, router: id, linkCount: 0 });
    if (this.isOutsideAreas) this.lsas.pop();
  }

  /** The designated router's address is not printed, so the network's own stands in as its ID. */
  addNetwork(text: string): void {
    const [id, length = ''] = prefix(text).split('/');
    this.vertex = this.startLsa({ type: LS_TYPE.network, id, mask: mask(length) });
  }

  get current(): PrintedLsa {
    return this.vertex ?? reject();
  }

  addLink(type: number, linkId: string, metric: string, linkData?: string): void {
    this.current.links.push({ type, linkId: ipv4(linkId), linkData, metric: unsigned(metric, 16) });
  }

  addRoute(type: number, text: string, metric: string): PrintedLsa {
    const { router } = this.current;
    const route = { prefix: prefix(text), metric: unsigned(metric, 24) };
    return this.startLsa({ type, router, id: this.idOf(`${router} ${type}`, route.prefix), route, mask: '' });
  }

  /** Prefixes that differ in length alone need different IDs (RFC 2328 appendix E). */
  private idOf(owner: string, route: string): string {
    let id = this.routeIds.get(`${owner} ${route}`);
    if (id === undefined) {
      id = parseIpv4(ipv4(route.split('/')[0]!));
      while (this.usedIds.has(`${owner} ${id}`)) id++;
      this.usedIds.add(`${owner} ${id}`);
      this.routeIds.set(`${owner} ${route}`, id);
    }
    return formatIpv4(id);
  }
}

export const BIRD = Dialect.of({
  name: 'OSPF state',
  vendors: [['BIRD']],
  cursor: BirdCursor,
  openers: [/BIRD \S+ ready\.$/, [/area (\d+\.\d+\.\d+\.\d+)$/, (into, area) => into.startSection(area)]],
  rules: [
    [/other ASBRs$/, (into) => into.startSection(undefined)],
    [/(?:network \[|(?:stubnet|address|xnetwork|external) [\da-f]*:).*/, ({ process }) => (process.isOspfv3 = true)],
    [/router <ip> metric <n>/, (into, id, metric) => into.addLink(LINK_TYPE.pointToPoint, id, metric)],
    [/vlink <ip> metric <n>/, (into, id, metric) => into.addLink(LINK_TYPE.virtual, id, metric)],
    [/network <ip>\/\d+ metric <n>/, (into, network, metric) => into.addLink(LINK_TYPE.transit, network, metric)],
    [
      /stubnet <ip>\/(\d+) metric <n>/,
      (into, network, length, metric) => into.addLink(LINK_TYPE.stub, network, metric, mask(length)),
    ],
    [/router <ip>$/, (into, id) => into.addRouter(ipv4(id))],
    [/network <prefix>$/, (into, text) => into.addNetwork(text)],
    [/dr <ip>/, ({ current }, id) => (current.router = ipv4(id))],
    [/xnetwork <prefix> metric <n>/, (into, text, metric) => into.addRoute(LS_TYPE.summary, text, metric)],
    [/xrouter <ip> metric <n>/, (into, id, metric) => into.addRoute(LS_TYPE.asbrSummary, `${id}/32`, metric)],
    [
      /(external|nssa-ext) <prefix> metric(2?) <n>(?: via <ip>)?(?: tag <hex>)?/,
      (into, kind, text, two, metric, via, tag) =>
        Object.assign(into.addRoute(/nssa/i.test(kind) ? LS_TYPE.nssa : LS_TYPE.external, text, metric).route, {
          externalType: two ? 2 : 1,
          forwardingAddress: via ? ipv4(via) : undefined,
          routeTag: tag ? hexadecimal(tag) : undefined,
        }),
    ],
    [/distance 0$/, ({ current, process }) => current.type === LS_TYPE.router && (process.routerId ??= current.router)],
    /distance \d+|unreachable|Access restricted/,
  ],
});
