import type { Feed, FeedOptions, LinkFact, NodeFacts, Vantage } from './facts.js';
import { sameJson } from '../base/same-json.js';
import { IGPS } from './scope.js';

/** One node as one feed knows it, with what the TED has worked out about it. The arrays run beside `facts.links`. */
export class Speaker {
  /** The far end of each link that both ends advertise. */
  peers: (Speaker | undefined)[] = [];
  /** The position of the other direction among the peer's links. */
  partners: number[] = [];
  /** The TED link that each fact went into. */
  linkIds: (string | undefined)[] = [];
  nodeId: string | undefined = undefined;
  /** A LAN that may be a wire which a preferred feed shows in another shape. */
  isInDoubt = false;
  /** The areas in which it cannot be reached from a vantage. */
  cutOffAreas: readonly string[] = [];
  reachedBySearch = 0;
  /** Set from the facts, so that a pass over all speakers need not read those. */
  isLan = false;
  /** While its shape stays: the positions of the links whose attributes have changed since the last commit. */
  changedLinks: Set<number> | undefined = undefined;

  constructor(
    readonly feed: FeedState,
    public facts: NodeFacts,
  ) {}

  noteChangedLinks({ links }: NodeFacts): void {
    const changed = (this.changedLinks ??= new Set());
    links.forEach((link, index) => {
      const known = this.facts.links[index];
      // A fact that is given again may have been changed in place.
      if (link === known || !sameJson(link, known)) changed.add(index);
    });
  }

  /** The id of the node that the link leads to. */
  farIdOf(index: number): string {
    const { to } = this.facts.links[index]!;
    return (this.peers[index] ?? this.feed.speakers.get(to))?.nodeId ?? this.feed.qualify(to);
  }

  /** Whether this link is an adjacency that both ends advertise and that can be reached. */
  isUp(index: number): boolean {
    const { area, virtual, outOfBand, reason } = this.facts.links[index]!;
    return this.peers[index] !== undefined && !virtual && !outOfBand && !reason && !this.cutOffAreas.includes(area!);
  }
}

/** Collects one feed's facts, and how deep the changes since the last commit go. */
export class FeedState implements Feed {
  readonly speakers = new Map<string, Speaker>();
  /** Those that have inter-AS links, whose far ends may be in other feeds. */
  readonly borders = new Set<Speaker>();
  readonly scope: NonNullable<FeedOptions['scope']>;
  /** Whether a link's area and protocol say which scope it is in. */
  readonly isPlain: boolean;
  /** Its place in the order of preference. */
  rank = 0;
  /** Whether it, or a feed before it, has a LAN. */
  mayOverlapLans = false;
  vantages: Vantage[] = [];
  stale = false;

  /** Speakers whose facts changed at all. */
  readonly changed = new Set<Speaker>();
  /** Those among them that came, went or changed their adjacencies. */
  readonly reshaped = new Set<Speaker>();
  identitiesChanged = false;
  vantagesChanged = false;

  constructor(
    readonly options: FeedOptions,
    private readonly onChange: () => void,
  ) {
    const { protocol, scope = {} } = options;
    this.scope = { ...scope, protocol: scope.protocol ?? IGPS.find((igp) => igp === protocol) };
    const isRelayedV3 = scope.protocol === 'ospfv3' && protocol !== 'ospfv3';
    this.isPlain = scope.domain === undefined && scope.instance === undefined && !isRelayedV3;
  }

  qualify(id: string): string {
    return this.scope.domain === undefined ? id : `${id}@${this.scope.domain}`;
  }

  set(facts: NodeFacts): void {
    const known = this.speakers.get(facts.key);
    const speaker = known ?? new Speaker(this, facts);
    const renamed = !known || !sameIdentity(known.facts, facts);
    if (!known) this.speakers.set(facts.key, speaker);
    if (renamed) this.identitiesChanged = true;
    if (renamed || !sameShape(speaker.facts, facts)) this.reshaped.add(speaker);
    else if (!this.reshaped.has(speaker)) speaker.noteChangedLinks(facts);
    speaker.facts = facts;
    speaker.isLan = facts.node.kind === 'network';
    if (facts.links.some(({ remoteAs, given }) => remoteAs !== undefined && !given)) this.borders.add(speaker);
    else this.borders.delete(speaker);
    this.changed.add(speaker);
    this.onChange();
  }

  delete(key: string): void {
    const speaker = this.speakers.get(key);
    if (!speaker) return;
    this.speakers.delete(key);
    this.borders.delete(speaker);
    this.identitiesChanged = true;
    this.reshaped.add(speaker);
    this.changed.add(speaker);
    this.onChange();
  }

  setVantages(vantages: Vantage[]): void {
    if (sameJson(vantages, this.vantages)) return;
    this.vantages = vantages;
    this.vantagesChanged = true;
    this.onChange();
  }

  setStale(stale: boolean): void {
    if (stale === this.stale) return;
    this.stale = stale;
    this.onChange();
  }

  holds(speaker: Speaker): boolean {
    return this.speakers.get(speaker.facts.key) === speaker;
  }

  settle(): void {
    for (const speaker of this.changed) speaker.changedLinks = undefined;
    this.changed.clear();
    this.reshaped.clear();
    this.identitiesChanged = this.vantagesChanged = false;
  }
}

function sameIdentity(a: NodeFacts, b: NodeFacts): boolean {
  return (
    a.node.id === b.node.id &&
    a.node.kind === b.node.kind &&
    a.node.name === b.node.name &&
    a.node.systemId === b.node.systemId &&
    sameJson(a.identities, b.identities)
  );
}

function sameShape(a: NodeFacts, b: NodeFacts): boolean {
  return (
    a.links.length === b.links.length &&
    a.links.every((link, index) => sameEnds(link, b.links[index]!)) &&
    sameJson(a.node.areas, b.node.areas) &&
    sameJson(a.areaAddresses, b.areaAddresses)
  );
}

function sameEnds(a: LinkFact, b: LinkFact): boolean {
  return (
    a.to === b.to &&
    a.area === b.area &&
    a.localAddress === b.localAddress &&
    a.remoteAddress === b.remoteAddress &&
    a.localIpv6Address === b.localIpv6Address &&
    a.localId === b.localId &&
    a.remoteId === b.remoteId &&
    a.remoteAs === b.remoteAs &&
    a.reason === b.reason &&
    a.virtual === b.virtual &&
    a.outOfBand === b.outOfBand &&
    a.maxBandwidth === b.maxBandwidth &&
    (!a.outOfBand || sameJson(a.switchingCapabilities, b.switchingCapabilities)) &&
    sameJson(
      a.topologies?.map(({ id }) => id),
      b.topologies?.map(({ id }) => id),
    ) &&
    sameJson(a.given, b.given)
  );
}
