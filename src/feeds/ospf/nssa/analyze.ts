// What an NSSA's translator would originate, from the database that Cairn holds. Cairn itself originates nothing.
import { z } from 'zod';
import { CairnError } from '../../../base/errors.js';
import { Decider } from '../../../routing/decision.js';
import { routingOf } from '../../../routing/routing.js';
import { requireNode } from '../../../ted/directory.js';
import type { Node, Prefix } from '../../../ted/model.js';
import { byId, type Snapshot } from '../../../ted/snapshot.js';
import type { Ted } from '../../../ted/ted.js';
import { formatIpv4, parseIpv4 } from '../../../wire/address.js';
import { OPTION } from '../packet/model.js';
import { rangeSchema, type Route, translate, type7Schema } from './translate.js';

const MAX_RANGES = 1000;
/** Bits of a router LSA's flags (RFC 3101 appendix B). */
const [BORDER_ROUTER, ALWAYS_TRANSLATES] = [0x01, 0x10];

export const translationRequestSchema = z
  .strictObject({
    area: z.union([z.int().min(0).max(0xffffffff), z.ipv4()], 'expected an area ID, such as 2 or "0.0.0.2"'),
    ranges: z.array(rangeSchema).min(1).max(MAX_RANGES),
    translator: z.string().max(512).optional().describe('Default: the border router that RFC 3101 section 3.1 elects'),
  })
  .meta({ id: 'NssaTranslationRequest' });

export const translationSchema = z
  .strictObject({
    translator: z.string(),
    keepsForwardingAddresses: z
      .boolean()
      .describe("Only if summaries are imported and every router LSA's N/P bit is clear"),
    lsas: z.array(type7Schema),
  })
  .meta({ id: 'NssaTranslation' });

export function analyzeNssa(
  ted: Ted,
  request: z.infer<typeof translationRequestSchema>,
): z.infer<typeof translationSchema> {
  const snapshot = ted.snapshot();
  const area = typeof request.area === 'number' ? formatIpv4(request.area) : request.area;
  const refuse = (field: string, message: string): never => {
    throw new CairnError('unknown-name', `${field}: ${message}`, { field });
  };
  const members = [...snapshot.nodes]
    .filter((node) => node.kind === 'router' && node.reachable && node.areas?.includes(area))
    .flatMap((node) =>
      [...ted.advertisements({ node: node.id })]
        .filter((lsa) => lsa.protocol === 'ospfv2' && lsa.type === 'router' && lsa.area === area)
        .map(({ body, advertisingRouter }) => ({
          node,
          routerId: parseIpv4(advertisingRouter),
          ...(body as { flags: number; options: number }),
        })),
    );
  if (members.length === 0) refuse('area', `Cairn holds no OSPFv2 router LSA of area ${area}`);
  if (members.every(({ options }) => options & OPTION.external))
    refuse('area', `${area} carries Type 5 LSAs itself, so it is no NSSA`);

  const borders = members
    .filter(({ flags }) => flags & BORDER_ROUTER)
    .sort((a, b) => (b.flags & ALWAYS_TRANSLATES) - (a.flags & ALWAYS_TRANSLATES) || b.routerId - a.routerId)
    .map(({ node }) => node);
  const translator =
    request.translator === undefined ? borders[0] : requireNode(snapshot, request.translator, 'translator');
  if (!translator || !borders.includes(translator))
    return refuse('translator', `area ${area} has no such border router`);

  const inArea = (node: Node, kind: Prefix['kind']): Prefix[] =>
    snapshot.prefixesOf(node.id).filter((each) => each.kind === kind && each.area === area);
  const importsSummaries = inArea(translator, 'inter-area').some(({ prefix }) => prefix !== '0.0.0.0/0');
  const keepsForwardingAddresses = importsSummaries && members.every(({ options }) => !(options & OPTION.nssa));
  // For a prefix from inside the NSSA, the Type 7 route is the installed one, and the Type 5 only its translation.
  const fromInside = new Set(
    members.flatMap(({ node }) => (borders.includes(node) ? [] : inArea(node, 'nssa').map(({ prefix }) => prefix))),
  );
  const routes = installedExternals(snapshot, translator).filter(({ prefix }) => !fromInside.has(prefix));
  const local = inArea(translator, 'nssa').map((prefix) => routeOf(prefix, 0));
  return {
    translator: translator.id,
    keepsForwardingAddresses,
    lsas: translate(routes, request.ranges, keepsForwardingAddresses, local),
  };
}

function routeOf({ prefix, externalType = 2, metric = 0, forwardingAddress, routeTag }: Prefix, cost: number): Route {
  return {
    prefix,
    externalType,
    metric,
    linkStateCost: cost + (externalType === 1 ? metric : 0),
    forwardingAddress,
    routeTag,
  };
}

/** RFC 2328 section 16.4: for each prefix, the best of the external routes whose way out can be reached. */
function installedExternals(snapshot: Snapshot, translator: Node): Route[] {
  const routing = routingOf(snapshot);
  const book = routing.book();
  const decider = new Decider(book, book.distances.fromFew);
  const router = routing.numbering.nodeIndex.get(translator.id)!;
  const isBetter = (a: Route, b: Route): boolean =>
    (a.externalType - b.externalType ||
      (a.externalType === 2 ? a.metric - b.metric : 0) ||
      a.linkStateCost - b.linkStateCost) < 0;
  const best = new Map<string, Route>();
  for (const node of [...snapshot.nodes].sort(byId)) {
    for (const prefix of node.reachable ? snapshot.prefixesOf(node.id) : []) {
      const external =
        prefix.kind === 'external' && book.of(prefix.prefix).external.find((each) => each.prefix === prefix);
      if (!external) continue;
      const route = routeOf(prefix, decider.costOfWayOut(router, external));
      const known = best.get(route.prefix);
      if (route.linkStateCost < Infinity && (!known || isBetter(route, known))) best.set(route.prefix, route);
    }
  }
  return [...best.values()];
}
