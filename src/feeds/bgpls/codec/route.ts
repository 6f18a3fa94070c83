// A link-state route: an NLRI with its attribute.
import { decodeLinkAttribute, encodeLinkAttribute, type LinkAttribute } from './link-attribute.js';
import type { LinkNlri, Nlri, NodeNlri, PrefixNlri, SidNlri } from './nlri.js';
import { decodeNodeAttribute, encodeNodeAttribute, type NodeAttribute } from './node-attribute.js';
import { decodePrefixAttribute, encodePrefixAttribute, type PrefixAttribute } from './prefix-attribute.js';
import { decodeSidAttribute, encodeSidAttribute, type SidAttribute } from './srv6.js';

export type NodeRoute = NodeNlri & { attribute: NodeAttribute };
export type LinkRoute = LinkNlri & { attribute: LinkAttribute };
export type PrefixRoute = PrefixNlri & { attribute: PrefixAttribute };
export type SidRoute = SidNlri & { attribute: SidAttribute };
export type Route = NodeRoute | LinkRoute | PrefixRoute | SidRoute;

/** Completes the NLRI. A MalformedError discards the whole attribute, and the NLRI stays (RFC 9552 section 8.2.2). */
export function decodeRoute(nlri: Nlri, attribute: Uint8Array = new Uint8Array()): Route {
  switch (nlri.kind) {
    case 'node':
      return Object.assign(nlri, { attribute: decodeNodeAttribute(attribute) });
    case 'link':
      return Object.assign(nlri, { attribute: decodeLinkAttribute(attribute, nlri.protocolId) });
    case 'prefix':
      return Object.assign(nlri, { attribute: decodePrefixAttribute(attribute, nlri.protocolId) });
    case 'srv6-sid':
      return Object.assign(nlri, { attribute: decodeSidAttribute(attribute) });
  }
}

export function encodeAttribute(route: Route): Uint8Array {
  switch (route.kind) {
    case 'node':
      return encodeNodeAttribute(route.attribute, route.protocolId);
    case 'link':
      return encodeLinkAttribute(route.attribute, route.protocolId);
    case 'prefix':
      return encodePrefixAttribute(route.attribute, route.protocolId);
    case 'srv6-sid':
      return encodeSidAttribute(route.attribute);
  }
}
