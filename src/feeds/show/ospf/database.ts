// All the printed LSAs of one TED. They fill the same database as a capture's do.
import { isIPv4 } from 'node:net';
import type { FeedOpener } from '../../../ted/facts.js';
import { formatIpv4, parseIpv4 } from '../../../wire/address.js';
import { LsdbFeed } from '../../ospf/feed.js';
import { INITIAL_SEQUENCE, scopeOf } from '../../ospf/lsa/header.js';
import { LINK_TYPE, type RouterLink } from '../../ospf/lsa/model.js';
import { Lsdb } from '../../ospf/lsdb.js';
import { ospfCommand, some, type Warn } from '../commands.js';
import { nameOfOrigin, openerFor, type Origin } from '../feeds.js';
import { AS_BOUNDARY_ROUTER, BORDER_ROUTER, LS_TYPE, type PrintedLsa, type Process } from './cursor.js';
import { type Lsa, lsaOf, OSPFV2 } from './lsa.js';

interface Instance {
  feed: LsdbFeed;
  lsas: Map<string, Lsa>;
  /** By area: the routers that printed it, or undefined for one that did not say who it is. */
  printers: Map<number, Set<string | undefined>>;
}

export class PrintedOspf {
  private readonly instances = new Map<string, Instance>();
  /** By router and VRF: the names of its processes, in the order in which they came. */
  private readonly processNames = new Map<string, string[]>();
  private readonly origins = new Map<string, Origin>();
  /** The router IDs behind the names that a router prints when it looks addresses up. */
  private readonly routerIds = new Map<string, string>();

  constructor(private readonly ted: FeedOpener) {}

  /** Returns those that had a body. */
  add(printed: PrintedLsa[], fileName: string, warn: Warn): Lsa[] {
    for (const { type, id = '', router } of printed)
      if (type === LS_TYPE.router && router && isIPv4(id)) this.routerIds.set(router, id);
    const resolve = (name = ''): string | undefined => (isIPv4(name) ? name : this.routerIds.get(name));
    const instances = new Map<Process, Instance>();
    const added: Lsa[] = [];
    const [bodiless, unnamed]: [PrintedLsa[], PrintedLsa[]] = [[], []];
    for (const one of printed.filter(({ process }) => !process.isOspfv3)) {
      const [id, router] = [resolve(one.id), resolve(one.router)];
      const lsa = id && router ? lsaOf(one, id, router) : undefined;
      if (!lsa) {
        (one.id && one.router && !(id && router) ? unnamed : bodiless).push(one);
        continue;
      }
      if (!instances.has(one.process)) instances.set(one.process, this.instanceOf(one.process, fileName));
      keep(instances.get(one.process)!, lsa, one.process.routerId);
      added.push(lsa);
    }

    const ospfv3 = printed.find(({ process }) => process.isOspfv3);
    if (ospfv3)
      warn(`line ${ospfv3.line}: OSPFv3 is not read from router output; load a capture of it, or listen with --ospfv3`);
    if (unnamed[0])
      warn(
        `line ${unnamed[0].line}: ${unnamed.length} LSAs name their router, and no router LSA gives its ID; paste ${ospfCommand(unnamed[0].vendor, 'router')} first`,
      );
    if (bodiless[0])
      warn(
        `line ${bodiless[0].line}: ${bodiless.length} LSAs are listed without their content, and were left out; ${ospfCommand(bodiless[0].vendor, 'router')} prints a router LSA's`,
      );
    const cut = added.filter(({ isCutShort }) => isCutShort);
    if (cut[0])
      warn(
        `the LSAs of ${some(cut.map(routerOf))} are cut short; ${ospfCommand(cut[0].vendor, cut[0].body.kind === 'router' ? 'router' : 'opaque')} prints them whole, as text`,
      );
    return added;
  }

  /** A process's name is local to its router, so each router's first process is taken for the same network. */
  private instanceOf({ router, name, vrf, routerId, isDigest }: Process, fileName: string): Instance {
    const identity = `${vrf} ${name} ${routerId} ${isDigest}`;
    if (!this.origins.has(identity)) {
      const printer = `${router || fileName} ${vrf}`;
      const names = this.processNames.get(printer) ?? [];
      if (name && !names.includes(name)) this.processNames.set(printer, [...names, name]);
      const instance = names.length > 0 && names[0] !== name ? name : undefined;
      this.origins.set(identity, { vrf, instance, variant: isDigest ? 'state' : undefined });
    }
    const origin = this.origins.get(identity)!;
    const key = nameOfOrigin(origin);
    if (!this.instances.has(key)) {
      const feed = new LsdbFeed(openerFor(this.ted, origin), new Lsdb(OSPFV2), 'captures');
      this.instances.set(key, { feed, lsas: new Map(), printers: new Map() });
    }
    return this.instances.get(key)!;
  }

  publish(hasTeDatabase: boolean, warn: Warn): void {
    for (const [key, { feed, lsas, printers }] of this.instances) {
      const all = [...lsas.values()];
      const inferred = all.some(({ body }) => body.kind === 'network') ? [] : inferredNetworks(all);
      const { database } = feed;
      for (const stored of [...database]) database.remove(stored);
      for (const { areaId, header, body } of [...all, ...inferred])
        database.put({ areaId, link: 'show' }, header, '', 0, body);
      database.freeze(0);
      // Where some router did not name itself, nothing can be called unreachable.
      const heard = [...printers].flatMap(([areaId, ids]) =>
        ids.has(undefined) ? [] : [...ids].map((id) => ({ routerId: parseIpv4(id!), areaId })),
      );
      feed.publish(0, { heard, listeners: [], stale: false });
      for (const gap of gapsOf(all, inferred.length, hasTeDatabase))
        warn(`OSPF${key.replace('show', '').replace(' state', '')}: ${gap}`);
    }
  }
}

const routerOf = ({ header }: Lsa): string => formatIpv4(header.advertisingRouter);
const linksOf = ({ body }: Lsa): RouterLink[] => (body.kind === 'router' ? (body.links ?? []) : []);

/** The higher sequence number counts, and of one instance the fuller print. */
function keep({ lsas, printers }: Instance, lsa: Lsa, printer: string | undefined): void {
  const { type, linkStateId, advertisingRouter, sequence } = lsa.header;
  const isInArea = scopeOf(type, 2) !== 'as';
  const key = `${isInArea && lsa.areaId} ${type} ${linkStateId} ${advertisingRouter}`;
  const held = lsas.get(key);
  const sizeOf = ({ body }: Lsa): number => JSON.stringify(body).length;
  if (!held || (sequence - held.header.sequence || sizeOf(lsa) - sizeOf(held)) >= 0) lsas.set(key, lsa);
  if (type === LS_TYPE.router)
    printers.set(lsa.areaId, (printers.get(lsa.areaId) ?? new Set<string | undefined>()).add(printer));
}

/** The routers that name one designated router, which names itself too, share its LAN. Only the mask is unknown. */
function inferredNetworks(lsas: Lsa[]): Lsa[] {
  const lans = new Map<string, { members: string[]; designated?: Lsa; address: string }>();
  for (const lsa of lsas) {
    for (const { linkId, linkData } of linksOf(lsa).filter(({ type }) => type === LINK_TYPE.transit)) {
      const lan = lans.get(`${lsa.areaId} ${linkId}`) ?? { members: [], address: linkId };
      lans.set(`${lsa.areaId} ${linkId}`, lan);
      lan.members.push(routerOf(lsa));
      if (linkData === linkId) lan.designated = lsa;
    }
  }
  return [...lans.values()].flatMap(({ members, designated, address }): Lsa[] => {
    if (!designated) return [];
    const header = {
      ...designated.header,
      type: LS_TYPE.network,
      linkStateId: parseIpv4(address),
      sequence: INITIAL_SEQUENCE,
      checksum: 0,
    };
    return [{ ...designated, header, body: { kind: 'network', mask: '255.255.255.255', attachedRouters: members } }];
  });
}

function* gapsOf(lsas: Lsa[], inferredLans: number, hasTeDatabase: boolean): Iterable<string> {
  const { vendor } = lsas[0]!;
  const kinds = new Set(lsas.map(({ body }) => body.kind));
  const routers = lsas.filter(({ body }) => body.kind === 'router');
  if (routers.length === 0) {
    yield `no router LSAs, so no adjacencies or IGP metrics: also paste ${ospfCommand(vendor, 'router')}`;
    return;
  }
  const known = new Set(routers.map(routerOf));
  const lans = new Set(
    lsas.flatMap(({ body, header }) => (body.kind === 'network' ? formatIpv4(header.linkStateId) : [])),
  );
  const named = (type: number): string[] =>
    routers.flatMap(linksOf).flatMap((link) => (link.type === type ? link.linkId : []));
  const attached = lsas.flatMap(({ body }) => (body.kind === 'network' ? body.attachedRouters : []));
  const absent = [...named(LINK_TYPE.pointToPoint), ...attached].filter((id) => !known.has(id));
  if (absent.length > 0)
    yield `no router LSA of ${some(absent)}, so the links there are inactive: paste all of ${ospfCommand(vendor, 'router')}`;
  const absentLans = named(LINK_TYPE.transit).filter((id) => !lans.has(id));
  if (absentLans.length > 0) {
    const outcome =
      inferredLans < new Set(absentLans).size
        ? 'links there may be inactive'
        : 'those LANs are inferred, without their subnets';
    yield `no network LSA of ${some(absentLans)}, so ${outcome}: also paste ${ospfCommand(vendor, 'network')}`;
  }
  if (!kinds.has('te') && !hasTeDatabase) {
    const remedy =
      vendor === 'BIRD'
        ? 'BIRD prints none, so paste the opaque LSAs of another router'
        : `also paste ${ospfCommand(vendor, 'opaque')}`;
    yield `router LSAs but no TE, so no bandwidth, delay or colours: ${remedy}`;
  }
  const hasRole = (bit: number): boolean => routers.some(({ body }) => body.kind === 'router' && body.flags & bit);
  if (hasRole(BORDER_ROUTER) && !kinds.has('summary'))
    yield `border routers but no summary LSAs, so no routes between areas: also paste ${ospfCommand(vendor, 'summary')}`;
  if (hasRole(AS_BOUNDARY_ROUTER) && !kinds.has('external') && !kinds.has('nssa'))
    yield `AS boundary routers but no external LSAs: for their routes, also paste ${ospfCommand(vendor, 'external')}`;
}
