// Type 5 routes to Type 7 LSAs, by draft-ietf-ospf-5to7-00 section 4.1.
import { z } from 'zod';
import { canonicalAddress, commonPrefixLength } from '../../../wire/address.js';
import { lengthOf } from '../lsa/parts.js';

const isPrefix = (text: string): boolean =>
  /^[\d.]+\/\d{1,2}$/.test(text) && canonicalAddress(addressOf(text)) !== undefined && lengthOf(text) <= 32;
const addressOf = (prefix: string): string => prefix.split('/')[0]!;
const routeTag = z.int().min(0).max(0xffffffff);

export const rangeSchema = z
  .strictObject({
    prefix: z.string().refine(isPrefix, 'expected an IPv4 prefix, such as 10.0.0.0/8'),
    advertise: z.boolean().optional().describe('Default true'),
    aggregate: z.boolean().optional().describe('Default true'),
    routeTag: routeTag.optional(),
  })
  .meta({ id: 'Type5Range' });

export const type7Schema = z
  .strictObject({
    prefix: z.string(),
    externalType: z.literal([1, 2]),
    metric: z.int(),
    forwardingAddress: z.string(),
    routeTag,
    sources: z.array(z.string()).describe('The Type 5 routes that it stands for'),
  })
  .meta({ id: 'Type7Lsa', description: 'Its P bit is always clear' });

export type Range = z.infer<typeof rangeSchema>;
export type Type7 = z.infer<typeof type7Schema>;

/** An external route as the translator has installed it. */
export interface Route {
  prefix: string;
  externalType: 1 | 2;
  metric: number;
  /** For path type 1: the metric plus the cost of reaching the way out. */
  linkStateCost: number;
  forwardingAddress?: string;
  routeTag?: number;
}

const NO_ADDRESS = '0.0.0.0';
/** One below LSInfinity. */
const MAX_METRIC = 0xfffffe;

/** Adding 1 keeps the translator from preferring its own Type 7 LSA to the Type 5. */
const ownMetric = ({ externalType, metric, linkStateCost }: Route): number =>
  Math.min(MAX_METRIC, externalType === 2 ? metric + 1 : linkStateCost);

/** `local` are the Type 7 routes that the translator sources itself. */
export function translate(
  routes: Route[],
  ranges: Range[],
  keepsForwardingAddresses: boolean,
  local: Route[] = [],
): Type7[] {
  const bySpecificity = ranges.toSorted((a, b) => lengthOf(b.prefix) - lengthOf(a.prefix));
  const contains = (range: string, prefix: string): boolean =>
    lengthOf(range) <= Math.min(lengthOf(prefix), commonPrefixLength(addressOf(range), addressOf(prefix)));
  const lsas: Type7[] = [];
  const aggregated = new Map<Range, Route[]>();
  for (const route of routes) {
    const { prefix, externalType, forwardingAddress, routeTag = 0 } = route;
    const range = bySpecificity.find((candidate) => contains(candidate.prefix, prefix));
    if (!range || range.advertise === false) continue;
    if (range.aggregate !== false) {
      if (!aggregated.get(range)?.push(route)) aggregated.set(range, [route]);
      continue;
    }
    const kept = keepsForwardingAddresses ? forwardingAddress : undefined;
    lsas.push({
      prefix,
      externalType,
      metric: kept ? route.metric : ownMetric(route),
      forwardingAddress: kept ?? NO_ADDRESS,
      routeTag,
      sources: [prefix],
    });
  }
  for (const [{ prefix, routeTag = 0 }, members] of aggregated) {
    const all = [...members, ...local.filter((route) => route.prefix === prefix)];
    const externalType = all.some((route) => route.externalType === 2) ? 2 : 1;
    const metric = all.reduce(
      (most, route) => (route.externalType === externalType ? Math.max(most, ownMetric(route)) : most),
      0,
    );
    lsas.push({
      prefix,
      externalType,
      metric,
      forwardingAddress: NO_ADDRESS,
      routeTag,
      sources: members.map((route) => route.prefix),
    });
  }
  return lsas;
}
