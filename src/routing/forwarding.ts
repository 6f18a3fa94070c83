// What every router does with traffic for one destination.
import type { Hop } from '../../algorithms/forwarding.js';
import type { Prefix } from '../ted/model.js';
import { advertisersOf, holds } from './advertisers.js';
import { Decider, type Decision } from './decision.js';
import type { OfferBook } from './offers.js';
import { backboneOf } from './preference.js';

export interface Step {
  /** The route that matched. */
  prefix?: Prefix;
  hops: Hop[];
  /** Where it has no hops: the destination is here, or beyond what the IGP shows, or there is no way on. */
  end?: 'delivered' | 'leaves' | 'dropped';
}

export class Forwarding {
  private readonly decider: Decider;
  private readonly steps: (Step | undefined)[] = [];
  private readonly tried: string[] = [];

  /** `prefixes` are those that hold the destination, the longest first. */
  constructor(
    private readonly book: OfferBook,
    private readonly prefixes: Iterator<string>,
    /** The router that the destination is, where that is known. */
    private readonly owner = -1,
  ) {
    this.decider = new Decider(book, book.distances.toFew);
  }

  nextHops(router: number): Hop[] {
    return this.at(router).hops;
  }

  delivers(router: number): boolean {
    const { end } = this.at(router);
    return end === 'delivered' || (end === 'leaves' && this.owner < 0);
  }

  at(router: number): Step {
    return (this.steps[router] ??= this.lookUp(router));
  }

  private lookUp(router: number): Step {
    if (router === this.owner) return { hops: [], end: 'delivered' };
    for (let at = 0; ; at++) {
      const text = (this.tried[at] ??= this.prefixes.next().value as string);
      if (text === undefined) return { hops: [], end: 'dropped' };
      const learnt = this.decider.decide(router, text);
      const step = this.ownRoute(router, text, learnt) ?? (learnt && this.follow(router, learnt));
      if (step) return step;
    }
  }

  private follow(router: number, { prefix, hops, isAttached }: Decision): Step {
    if (!isAttached) return { prefix, hops, end: hops.length > 0 ? undefined : 'leaves' };
    // The destination may be a neighbour's interface on the attached network.
    const last = this.owner < 0 ? [] : this.book.hopsOnto(router, this.owner, prefix.prefix);
    return { prefix, hops: last, end: last.length > 0 ? undefined : this.owner < 0 ? 'delivered' : 'dropped' };
  }

  /** A router ignores what it advertises itself, but what it redistributes or summarises is a route of its own. */
  private ownRoute(router: number, text: string, learnt: Decision | undefined): Step | undefined {
    const { book } = this;
    const { internal, external } = book.of(text);
    const own = internal.filter(({ node, isOrigin }) => node === router && !isOrigin);
    const redistributed = [
      ...external.filter(({ node }) => node === router),
      ...own
        .filter(({ prefix }) => prefix.kind === 'external')
        .map(({ prefix, scope }) => ({ prefix, instance: book.plane.scopes[scope]!.instance })),
    ];
    for (const { prefix, instance } of redistributed) {
      // Unless it only passes on what it has learnt: from another protocol, from its level 1, or from an NSSA.
      const isRival =
        learnt?.prefix.kind === 'external' && learnt.instance === instance && learnt.prefix.area === prefix.area;
      if (!learnt || isRival) return { prefix, hops: [], end: 'leaves' };
    }
    const handed = external.find(
      ({ prefix }) => prefix.forwardingAddress && this.decider.owns(router, prefix.forwardingAddress),
    );
    if (handed && !learnt) return { prefix: handed.prefix, hops: [], end: 'leaves' };
    const summary = learnt ? undefined : own[0];
    if (!summary) return undefined;
    const scope = book.plane.scopes[summary.scope]!;
    const seesBeyond = backboneOf(book.plane, scope)?.members[router] === 1;
    if (text.endsWith('/0')) return seesBeyond ? undefined : { prefix: summary.prefix, hops: [], end: 'leaves' };
    return { prefix: summary.prefix, hops: [], end: this.isVisibleRange(router, text) ? 'dropped' : 'leaves' };
  }

  /** RFC 2328 section 11.1: a border router discards what is in its range and in none of the range's networks. */
  private isVisibleRange(router: number, range: string): boolean {
    const { snapshot, plane } = this.book;
    const isWithin = ({ kind, prefix }: Prefix): boolean =>
      kind === 'intra-area' && holds(range, prefix.split('/')[0]!);
    return [...snapshot.prefixes].some(({ prefixes }) =>
      prefixes.filter(isWithin).some(({ prefix }) =>
        advertisersOf(snapshot, prefix)
          .flatMap((advertised) => this.book.stated(advertised))
          .some(({ scope, isOrigin }) => isOrigin && plane.scopes[scope]!.members[router]),
      ),
    );
  }
}
