// What the routers compute, and the only place that knows how they forward. Start here.
//
// scopes.ts turns a snapshot into one weighted graph for each area, level and topology, and flex-algorithm.ts prunes
// those. offers.ts places each advertisement of a prefix in them, ranked by preference.ts and completed by borders.ts.
// decision.ts picks one router's route from the offers. table.ts asks it about every prefix, and forwarding.ts about
// every router; traces, destinations and simulations follow that. All is lazy, and kept for the snapshot.
import type { Scope } from '../../algorithms/forwarding.js';
import { CairnError } from '../base/errors.js';
import { sameJson } from '../base/same-json.js';
import type { Pausable } from '../base/turns.js';
import type { Link, Node } from '../ted/model.js';
import { isRouted, type Snapshot } from '../ted/snapshot.js';
import { canonicalAddress, isIpv6 } from '../wire/address.js';
import { advertisersOf, DEFAULT_ROUTE, hostPrefix, ownAddressesOf, prefixesHolding } from './advertisers.js';
import { compileAlgorithm, FIRST_FLEX_ALGORITHM } from './flex-algorithm.js';
import { Forwarding } from './forwarding.js';
import { nodeSidOf, type SidChoice } from './labels.js';
import { type Numbering, numberingOf } from './numbering.js';
import { OfferBook } from './offers.js';
import { compileScopes, type Elements, type Family, type RoutingPlane, scopesFor } from './scopes.js';
import { type Route, routeTable } from './table.js';

const routings = new WeakMap<Snapshot, Routing>();
/** By lineage. Most changes are of bandwidth, and leave the graphs as they were. */
const latest = new WeakMap<object, Routing>();

export function routingOf(snapshot: Snapshot): Routing {
  const numbering = numberingOf(snapshot);
  let routing = routings.get(snapshot);
  if (routing?.numbering !== numbering) {
    routing = new Routing(snapshot, numbering, latest.get(snapshot.links.lineage));
    routings.set(snapshot, routing);
    latest.set(snapshot.links.lineage, routing);
  }
  return routing;
}

/** The long steps that a first question about a snapshot would otherwise take at once. */
export function* compilingRouting(snapshot: Snapshot): Pausable<void> {
  numberingOf(snapshot);
  yield;
  routingOf(snapshot);
}

/** A router's route table, for a request. */
export function routesAt(snapshot: Snapshot, router: Node, algorithm = 0): Iterable<Route> {
  if (router.kind === 'network') throw new CairnError('invalid-request', `${router.id} is a LAN, and has no routes`);
  const routing = routingOf(snapshot);
  routing.requireAlgorithm(algorithm, 'algorithm');
  return routing.routesOf(router.id, algorithm);
}

const inScopes = (link: Link | undefined): unknown =>
  link && isRouted(link) && [link.igpMetric, link.area, link.scopes, link.remoteAs, link.protocols?.[0]];

export class Routing implements Elements {
  readonly nodes: (Node | undefined)[];
  readonly links: (Link | undefined)[];
  private readonly base: RoutingPlane;
  private readonly books = new Map<number, OfferBook>();

  constructor(
    readonly snapshot: Snapshot,
    readonly numbering: Numbering,
    former?: Routing,
  ) {
    const ifRouted = (link: Link | undefined): Link | undefined => (link && isRouted(link) ? link : undefined);
    const changes = former?.numbering === numbering ? snapshot.changesSince(former.snapshot) : undefined;
    this.nodes = changes?.nodes.length === 0 ? former!.nodes : numbering.nodeIds.map((id) => snapshot.nodes.get(id));
    this.links = changes ? [...former!.links] : numbering.links.map(({ slot }) => ifRouted(snapshot.links.at(slot)));
    for (const { id, after } of changes?.links ?? [])
      if (numbering.arcOf(id) >= 0) this.links[numbering.arcOf(id)] = ifRouted(after);
    const isSame =
      changes?.nodes.length === 0 &&
      changes.links.every(({ before, after }) => sameJson(inScopes(before), inScopes(after)));
    this.base = isSame ? former!.base : compileScopes(this);
  }

  /** Algorithm 1, strict SPF, has the routes of 0. */
  book(algorithm = 0): OfferBook {
    if (algorithm < FIRST_FLEX_ALGORITHM) algorithm = 0;
    if (!this.books.has(algorithm)) {
      const plane = algorithm === 0 ? this.base : compileAlgorithm(this.base, this, algorithm);
      this.books.set(algorithm, new OfferBook(this.snapshot, this, plane));
    }
    return this.books.get(algorithm)!;
  }

  routesOf(routerId: string, algorithm = 0): Generator<Route> {
    return routeTable(this.book(algorithm), this.numbering.nodeIndex.get(routerId)!);
  }

  /** Towards a router or an address, by longest match as IP is routed; or towards a prefix exactly, as its SID is. */
  towards(destination: string, { algorithm = 0, family }: SidChoice = {}): Forwarding {
    const book = this.book(algorithm);
    const router = this.snapshot.nodes.get(destination);
    if (!router) {
      const address = canonicalAddress(destination);
      if (address === undefined) return new Forwarding(book, [destination].values());
      return new Forwarding(algorithm === 0 ? this.book(this.algorithmOf(address)) : book, prefixesHolding(address));
    }
    const prefix = this.prefixOf(router, { algorithm, family });
    const [address = '', length] = prefix?.split('/') ?? [];
    const isHost =
      algorithm === 0 &&
      length !== undefined &&
      canonicalAddress(address) !== undefined &&
      hostPrefix(address) === prefix;
    const exact = [prefix ?? router.id, ...(algorithm === 0 ? [DEFAULT_ROUTE[family ?? 4]] : [])];
    return new Forwarding(
      book,
      isHost ? prefixesHolding(address) : exact.values(),
      this.numbering.nodeIndex.get(router.id),
    );
  }

  /** Towards one of a router's addresses, which may be an interface's. */
  towardsAddressOf(router: Node, address: string): Forwarding {
    return new Forwarding(this.book(), prefixesHolding(address), this.numbering.nodeIndex.get(router.id));
  }

  /** The one graph, where shortest paths on it tell all that the routers do. */
  flat({ algorithm = 0, family = 4 }: SidChoice = {}): Scope | undefined {
    const scopes = scopesFor(this.book(algorithm).plane, family);
    return scopes.length === 1 ? scopes[0] : undefined;
  }

  /** Refuses an algorithm that no router defines. */
  requireAlgorithm(algorithm: number, field: string): void {
    const defined = new Set(
      this.nodes.flatMap((node) => node?.segmentRouting?.definitions?.map((each) => each.algorithm) ?? []),
    );
    if (algorithm <= 1 || defined.has(algorithm)) return;
    const known = [0, ...defined].sort((a, b) => a - b).join(', ');
    throw new CairnError('unknown-name', `${field}: no router defines algorithm ${algorithm} (known: ${known})`, {
      field,
    });
  }

  /** A locator is routed by its own algorithm (RFC 9350 section 14.2). */
  private algorithmOf(address: string): number | undefined {
    for (const text of isIpv6(address) ? prefixesHolding(address) : []) {
      const [advertised] = advertisersOf(this.snapshot, text);
      if (advertised) return advertised.prefix.algorithm;
    }
    return undefined;
  }

  /** The prefix that stands for the router: that of its node SID, else of an address that it alone advertises. */
  private prefixOf(router: Node, choice: SidChoice): string | undefined {
    const inFamily = (family: Family) => (prefix: string) => isIpv6(prefix) === (family === 6);
    const isItsAlone = (text: string): boolean => {
      const origins = advertisersOf(this.snapshot, text).filter(
        ({ node, prefix }) => prefix.kind === 'intra-area' && node.domain === router.domain,
      );
      const isLeak = ({ node }: (typeof origins)[number]): boolean =>
        node !== router && !ownAddressesOf(node).includes(text.split('/')[0]!);
      return (
        origins.some(({ node }) => node === router) &&
        origins.every((origin) => origin.node === router || isLeak(origin))
      );
    };
    const locators =
      router.srv6?.locators?.filter(
        ({ algorithm, anycast }) => algorithm && algorithm === choice.algorithm && !anycast,
      ) ?? [];
    const own = [
      nodeSidOf(router, choice)?.prefix ?? [],
      locators.map(({ prefix }) => prefix),
      ownAddressesOf(router).map(hostPrefix),
    ].flat();
    const inOrder = choice.family
      ? own.filter(inFamily(choice.family))
      : [...own.filter(inFamily(4)), ...own.filter(inFamily(6))];
    return inOrder.find(isItsAlone);
  }
}
