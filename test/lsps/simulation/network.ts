// The routers: they reserve what is signalled, release it when they get round to it, and flood later still.
import { Snapshot } from '../../../src/ted/snapshot.js';

export const G = 1e9;
export const ROUTERS = [1, 2, 3, 4, 5].map((number) => `10.0.0.${number}`);
const NAMES = ['ash', 'beech', 'cedar', 'dogwood', 'elm'];

/** Ends and metric; what others hold, and at which priority; whether it advertises no reservable bandwidth. */
const SPANS = [
  [0, 1, 1],
  [0, 1, 2, 4 * G, 0],
  [1, 2, 1, 3 * G, 7],
  [2, 4, 1, 0, 0, true],
  [0, 3, 3],
  [3, 4, 3, 2 * G, 3, true],
  [1, 3, 1],
];

export class Network {
  names = [...NAMES];
  links = SPANS.flatMap(([a, b, metric, foreign = 0, foreignHold = 0, isTerse = false], span) =>
    [0, 1].map((way) => ({
      ...{ id: `${span}.${way}`, reverse: `${span}.${1 - way}`, from: ROUTERS[way ? b : a], to: ROUTERS[way ? a : b] },
      ...{ span, metric, foreign, foreignHold, isTerse, capacity: 10 * G, isUp: true, isShared: foreign > 0 },
      /** By LSP id: what RSVP-TE holds, and what of that the last advertisement showed. */
      reserved: new Map(),
      flooded: new Map(),
      /** It has shown a reservation that was no signalled LSP's, which Cairn must take for somebody else's. */
      hasMisled: false,
    })),
  );
  snapshot = Snapshot.of({ nodes: this.nodes(), links: this.links.map((link) => this.advertisement(link)) });

  /** What the link has for Cairn's LSPs. */
  room({ capacity, foreign, foreignHold }, priority) {
    return capacity - (foreignHold <= priority ? foreign : 0);
  }

  unreserved(link, priority) {
    let free = this.room(link, priority);
    for (const { bandwidth, holdPriority } of link.flooded.values()) if (holdPriority <= priority) free -= bandwidth;
    return Math.max(0, free);
  }

  reserve(lsp) {
    const ids = lsp.paths.flatMap(({ links }) => links);
    for (const { id, reserved } of this.links) {
      if (ids.includes(id)) reserved.set(lsp.id, { bandwidth: lsp.bandwidth, holdPriority: lsp.holdPriority });
      else reserved.delete(lsp.id);
    }
  }

  flood(links) {
    for (const link of links) {
      link.flooded = new Map(link.reserved);
      // The routers preempt the others' LSPs too, which Cairn cannot tell from a flood that lacks its own.
      const left = link.foreignHold > 0 ? this.unreserved(link, link.foreignHold - 1) : link.foreign;
      if (left < link.foreign) Object.assign(link, { foreign: left, hasMisled: true });
    }
    this.advertise(links);
  }

  change(span, edit) {
    this.advertise(this.links.filter((link) => link.span === span).map((link) => Object.assign(link, edit)));
  }

  swapNames(a, b) {
    [this.names[a], this.names[b]] = [this.names[b], this.names[a]];
    this.snapshot = this.snapshot.with({ nodes: this.nodes() });
  }

  private advertise(links) {
    this.snapshot = this.snapshot.with({ links: links.map((link) => this.advertisement(link)) });
  }

  private nodes() {
    return ROUTERS.map((id, at) => ({ id, name: this.names[at], kind: 'router', reachable: true }));
  }

  private advertisement(link) {
    const { id, reverse, from, to, metric, capacity, isTerse, isUp } = link;
    return {
      ...{ id, reverse, from, to, teMetric: metric, reason: isUp ? undefined : 'one-way' },
      reservableBandwidth: isTerse ? undefined : capacity,
      unreservedBandwidth: [0, 1, 2, 3, 4, 5, 6, 7].map((priority) => this.unreserved(link, priority)),
    };
  }
}
