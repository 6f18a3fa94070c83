// A scope is one graph on which routers run SPF. Links, prefixes and a router's flags each name the scopes they are in.
import { z } from 'zod';

export const IGPS = ['ospfv2', 'isis', 'ospfv3'] as const;
export type Igp = (typeof IGPS)[number];

/** IS-IS's topology for IPv6 unicast (RFC 5120 section 7.5). */
export const IPV6_TOPOLOGY = 2;

const metric = z.int().nonnegative().max(0xffffffff);

export const scopeFields = {
  domain: z.string().optional(),
  protocol: z.enum(IGPS).optional().describe('Where absent: isis in a level, else ospfv2'),
  instance: z.string().optional().describe("OSPF's Instance ID or BGP-LS's Identifier; absent for 0"),
  area: z.string().optional(),
  topology: z.int().nonnegative().optional().describe('Absent for the standard topology (RFC 5120)'),
};

export const linkScopeSchema = z
  .strictObject({ ...scopeFields, igpMetric: metric.optional() })
  .meta({ id: 'LinkScope' });

export const nodeScopeSchema = z
  .strictObject({
    ...scopeFields,
    overloaded: z.boolean().optional().describe('Carries no transit in this scope'),
    attached: z.boolean().optional().describe('Offers level 1 a way out (RFC 1195 section 3.10.1)'),
    stub: z.boolean().optional().describe('A stub area or an NSSA, which takes no AS-external routes'),
    virtualLinks: z.array(z.string()).optional().describe('The routers at their far ends'),
  })
  .meta({ id: 'NodeScope' });

export type LinkScope = z.infer<typeof linkScopeSchema>;
export type NodeScope = z.infer<typeof nodeScopeSchema>;
export type Scope = Omit<LinkScope, 'igpMetric'>;

export const igpOf = ({ protocol, area }: Scope): Igp => protocol ?? (area?.startsWith('level-') ? 'isis' : 'ospfv2');

/** The same for all areas, levels and topologies of one running protocol. */
export const instanceKey = (scope: Scope): string => `${igpOf(scope)} ${scope.instance ?? ''} ${scope.domain ?? ''}`;

export const scopeKey = (scope: Scope): string => `${instanceKey(scope)} ${scope.area ?? ''} ${scope.topology ?? 0}`;

/** Level 2 joins IS-IS's areas as area 0 joins OSPF's. */
export const isBackbone = ({ area }: Scope): boolean => area === '0.0.0.0' || area === '0' || area === 'level-2';

interface ScopedLink {
  scopes?: LinkScope[];
  area?: string;
  igpMetric?: number;
  protocols?: string[];
  remoteAs?: number;
}

/** Most links are in one scope, which their `area`, `igpMetric` and first protocol describe, and so list none. */
export function scopesOf({ scopes, area, igpMetric, protocols, remoteAs }: ScopedLink): LinkScope[] {
  if (scopes) return scopes;
  return remoteAs === undefined
    ? [{ protocol: protocols?.[0] === 'ospfv3' ? 'ospfv3' : undefined, area, igpMetric }]
    : [];
}

interface ScopedNode {
  scopes?: NodeScope[];
  overloaded?: boolean;
}

export function isOverloadedIn({ overloaded, scopes }: ScopedNode, scope: Scope): boolean {
  return overloaded || (scopes?.some((own) => own.overloaded && scopeKey(own) === scopeKey(scope)) ?? false);
}

/** Whether the router passes no transit traffic on to this link of its own: it is overloaded in all the link's scopes. */
export function refusesTransit(node: ScopedNode, link: ScopedLink): boolean {
  if (node.overloaded || !node.scopes) return node.overloaded ?? false;
  const scopes = scopesOf(link);
  return scopes.length > 0 && scopes.every((scope) => isOverloadedIn(node, scope));
}
