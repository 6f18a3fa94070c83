// Each protocol's order of preference among routes, as the rank of an offer.
import type { Offer } from '../../algorithms/forwarding.js';
import type { Prefix } from '../ted/model.js';
import { type Igp, igpOf } from '../ted/scope.js';
import type { RoutingPlane, SpfScope } from './scopes.js';

export interface PrefixOffer extends Offer {
  prefix: Prefix;
}

/** A rank is the protocol's, then the route type's, then a type 2 metric. */
const [PER_TYPE, PER_PROTOCOL] = [2 ** 32, 2 ** 36];
/** Routers do not advertise administrative distances, and every vendor's defaults put OSPF before IS-IS. */
const PROTOCOL_RANK: Record<Igp, number> = { ospfv2: 0, ospfv3: PER_PROTOCOL, isis: 2 * PER_PROTOCOL };
const OSPF_TYPE = { intraArea: 0, interArea: 1, external: 2 };
/** RFC 5302 section 3.3 and RFC 7775 section 3.3. External metrics repeat the first three, and the attached bit is last. */
const ISIS_TYPE = { level1: 0, level2: 1, down: 2, externalMetric: 3, attached: 6 };

export const ATTACHED_RANK = PROTOCOL_RANK.isis + ISIS_TYPE.attached * PER_TYPE;

export const externalRank = (prefix: Prefix): number => PROTOCOL_RANK[igpOf(prefix)] + OSPF_TYPE.external * PER_TYPE;

function rankOf(scope: SpfScope, { kind, down, externalType }: Prefix, metric: number): number {
  if (scope.igp !== 'isis')
    return PROTOCOL_RANK[scope.igp] + PER_TYPE * (kind === 'intra-area' ? OSPF_TYPE.intraArea : OSPF_TYPE.interArea);
  const type = scope.isBackbone ? ISIS_TYPE.level2 : down || kind === 'inter-area' ? ISIS_TYPE.down : ISIS_TYPE.level1;
  return (
    PROTOCOL_RANK.isis + (externalType === 2 ? (type + ISIS_TYPE.externalMetric) * PER_TYPE + metric : type * PER_TYPE)
  );
}

export function backboneOf({ scopes }: RoutingPlane, { instance }: SpfScope): SpfScope | undefined {
  return scopes.find((scope) => scope.isBackbone && scope.instance === instance);
}

export function offerOf(
  plane: RoutingPlane,
  scope: SpfScope,
  node: number,
  prefix: Prefix,
  metric: number,
): PrefixOffer {
  // RFC 2328 section 16.2, as RFC 3509 has it: a router in the backbone heeds only the backbone's summaries.
  const isAreaSummary = scope.igp !== 'isis' && prefix.kind === 'inter-area' && !scope.isBackbone;
  return {
    scope: plane.scopes.indexOf(scope),
    node,
    rank: rankOf(scope, prefix, metric),
    metric: prefix.externalType === 2 ? 0 : metric,
    isOrigin: prefix.kind === 'intra-area',
    ignoredBy: isAreaSummary ? backboneOf(plane, scope)?.members : undefined,
    prefix,
  };
}
