// One router's route table.
import { z } from 'zod';
import type { Hop } from '../../algorithms/forwarding.js';
import { prefixSchema } from '../ted/model.js';
import { compareText } from '../ted/snapshot.js';
import { isIpv6 } from '../wire/address.js';
import { advertisersOf, DEFAULT_ROUTE, impliedPrefixesOf, isOnlyDescribed, sidIndexOf } from './advertisers.js';
import { Decider } from './decision.js';
import { outgoingLabel } from './labels.js';
import type { OfferBook } from './offers.js';

const nextHopSchema = z
  .strictObject({
    address: z.string().optional().describe("The next router's interface, where it is advertised"),
    node: z.string().optional().describe('Absent for a forwarding address that is no router of the IGP'),
    link: z.string().optional(),
    label: z.int().optional().describe('The outgoing label of the prefix SID; 3 is implicit null'),
  })
  .meta({ id: 'NextHop' });

export const routeSchema = z
  .strictObject({
    prefix: z.string().describe("In a document that gives a router no address, the router's id"),
    kind: prefixSchema.shape.kind,
    metric: z.number().describe('Of a type 2 external route, the external metric alone'),
    externalType: prefixSchema.shape.externalType,
    area: z.string().optional(),
    nextHops: z.array(nextHopSchema).describe("None for the router's own and attached prefixes"),
  })
  .meta({ id: 'Route' });

export type Route = z.infer<typeof routeSchema>;

function knownPrefixes({ snapshot }: OfferBook): Set<string> {
  const all = new Set<string>([DEFAULT_ROUTE[4]]);
  for (const { prefixes } of snapshot.prefixes) for (const { prefix } of prefixes) all.add(prefix);
  for (const node of snapshot.nodes) {
    const implied = impliedPrefixesOf(node);
    for (const { prefix } of implied) all.add(prefix);
    if (implied.length === 0 && node.kind === 'router' && isOnlyDescribed(node)) all.add(node.id);
  }
  return [...all].some(isIpv6) ? all.add(DEFAULT_ROUTE[6]) : all;
}

/** IPv4 first, and its numbers in their order. */
const sortKey = (prefix: string): string =>
  isIpv6(prefix) ? `~${prefix}` : prefix.replace(/\d+/g, (part) => part.padStart(3, '0'));

/** In order of prefix. It yields between routes, so that a large table can be sent in pieces. */
export function* routeTable(book: OfferBook, router: number): Generator<Route> {
  const { snapshot, elements, plane } = book;
  const decider = new Decider(book, book.distances.fromFew);
  const keyed = [...knownPrefixes(book)].map((text) => ({ text, key: sortKey(text) }));
  for (const { text } of keyed.sort((a, b) => compareText(a.key, b.key))) {
    const advertised = advertisersOf(snapshot, text).filter(({ prefix }) => !prefix.asBoundary);
    const index = sidIndexOf(advertised, plane.algorithm);
    // RFC 9350 section 14: a flexible algorithm routes its SIDs and locators, and nothing else.
    if (
      plane.algorithm !== 0 &&
      index === undefined &&
      advertised.every(({ prefix }) => prefix.algorithm !== plane.algorithm)
    )
      continue;
    const describe = ({ arc, lanArc = arc, node }: Hop): Route['nextHops'][number] => {
      const [next, { remoteAddress, remoteIpv6Address }] = [elements.nodes[node]!, elements.links[lanArc]!];
      return {
        address: [remoteAddress, remoteIpv6Address].find((address) => address && isIpv6(address) === isIpv6(text)),
        node: next.id,
        link: elements.links[arc]!.id,
        label: index === undefined ? undefined : outgoingLabel(next, text, index),
      };
    };
    const route = decider.decide(router, text);
    const own = route
      ? undefined
      : advertised.find(({ node, prefix }) => node === elements.nodes[router] && prefix.kind !== 'inter-area');
    const { kind, externalType, area } = route?.prefix ?? own?.prefix ?? {};
    if (!kind || (own?.prefix.algorithm ?? plane.algorithm) !== plane.algorithm) continue;
    const nextHops = [
      ...(route?.hops.map(describe) ?? []),
      ...(route?.gateways?.map((address) => ({ address })) ?? []),
    ];
    yield { prefix: text, kind, metric: route?.metric ?? own!.prefix.metric ?? 0, externalType, area, nextHops };
  }
}
