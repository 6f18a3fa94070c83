// What a link-state database tells the TED: each speaker's own claims, unchecked against anyone else's.
import type { Link, NodeView, Protocol } from './model.js';
import type { Scope } from './scope.js';

/** One direction of a link, as its near end advertises it. `to` and each SID's `neighbor` are keys of the same feed. */
export type LinkFact = Omit<Link, 'id' | 'from' | 'reverse' | 'protocols'> & {
  /** Set by a topology document, whose links keep their ids and count as given. */
  given?: Pick<Link, 'id' | 'reverse' | 'protocols'>;
  /** An OSPF virtual link: it keeps the backbone reachable, and is no link of the TED. */
  virtual?: boolean;
  /** A GMPLS link that has no adjacency of its own. */
  outOfBand?: true;
  /** Absent for the standard topology alone (RFC 5120). Ascending. */
  topologies?: { id: number; igpMetric?: number }[];
};

/** Everything that one router, or one LAN's designated router on its behalf, advertises. */
export interface NodeFacts {
  /** The name by which links in this feed refer to the node: a router ID, a system ID or a pseudonode ID. */
  key: string;
  /**
   * `id` is the URL-safe id that the node would like. For a LAN it should outlive a change of designated router
   * ("lan-10.0.5.0-24"); the TED falls back on the key when two LANs want the same.
   */
  node: Omit<NodeView, 'reachable'> & { reachable?: boolean };
  /** Router ID and TE router address. Routers of different feeds that share one are the same router. */
  identities: string[];
  /** The AS in which those are unique, where the feed has routers of several. */
  as?: number;
  /** In level 1, where an adjacency needs one in common (ISO 10589 section 8.2.5.2). */
  areaAddresses?: string[];
  /** A LAN has one for each attached router, with `to` and `area` alone. */
  links: LinkFact[];
}

/** A router whose packets we heard. Reachability in its area is judged from there (RFC 5250 section 3.1). */
export interface Vantage {
  key: string;
  area: string;
}

/** The way from one link-state database into the TED. Facts belong to the TED once given: never change them. */
export interface Feed {
  /** Replaces all that the node advertises. */
  set(facts: NodeFacts): void;
  delete(key: string): void;
  /** An area in which no vantage has facts counts as reachable throughout. */
  setVantages(vantages: Vantage[]): void;
  /** Marks the facts as the last known, no longer current. */
  setStale(stale: boolean): void;
}

/** One LSA, LSP or NLRI, for `GET /v1/lsdb`. */
export interface Advertisement {
  /** Unique within its database, and the same for every instance of the advertisement. */
  id: string;
  protocol: Protocol;
  area?: string;
  /** The protocol's own name for the kind: "router", "te", "lsp". */
  type: string;
  advertisingRouter: string;
  sequence?: number;
  ageSeconds?: number;
  checksum?: number;
  /** The decoded content as plain JSON, unknown TLVs included. */
  body: unknown;
}

/** Lists a database lazily and in a stable order: all of it, or what lies behind one node or one of its links. */
export type AdvertisementLister = (behind?: { key: string; link?: LinkFact }) => Iterable<Advertisement>;

export interface FeedOptions {
  protocol: Protocol;
  /** Unique, and the same on every start; it orders feeds of one protocol: "ospfv2 live", "isis level-2 captures". */
  name: string;
  advertisements?: AdvertisementLister;
  /** What its scopes have in common. The IGP is `protocol`, unless BGP-LS relays another. */
  scope?: Pick<Scope, 'domain' | 'protocol' | 'instance'>;
  /** In BGP-LS, IDs are unique only within one AS and instance (RFC 9552 section 5.2.1.1). */
  as?: number;
}

/** The TED, as a protocol sees it. */
export interface FeedOpener {
  openFeed(options: FeedOptions): Feed;
}

/** The way into one domain. IDs are unique only within a domain, so those of a named one end in "@name". */
export function inDomain(ted: FeedOpener, domain: string | undefined): FeedOpener {
  if (domain === undefined) return ted;
  return {
    openFeed: (options) =>
      ted.openFeed({ ...options, name: `${options.name} @${domain}`, scope: { ...options.scope, domain } }),
  };
}
