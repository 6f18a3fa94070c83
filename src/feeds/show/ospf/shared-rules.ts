// What every vendor but BIRD prints of an LSA in much the same words.
import { parseIpv4 } from '../../../wire/address.js';
import { MAX_AGE } from '../../ospf/lsa/header.js';
import { setMetricType } from '../flex-algorithms.js';
import type { Rule } from '../text/dialect.js';
import { dottedQuad, hexadecimal, ipv4, mask, reject, unsigned } from '../text/values.js';
import { AS_BOUNDARY_ROUTER, BORDER_ROUTER, LS_TYPE, OspfCursor } from './cursor.js';
import { linkOf } from './opaque.js';

export const NAME = 'OSPF database';

export const ageOf = (text: string): number => (/maxage/i.test(text) ? MAX_AGE : Math.min(MAX_AGE, unsigned(text)));
export const setLinkId = (into: OspfCursor, id: string): unknown => (linkOf(into).linkId = ipv4(id));
export const setLinkData = (into: OspfCursor, data: string): unknown => (linkOf(into).linkData = dottedQuad(data));

export function setRoles({ lsa }: OspfCursor, words: string): void {
  if (/\bABR\b|area border/i.test(words)) lsa.flags |= BORDER_ROUTER;
  if (/\bASBR\b|AS bo/i.test(words)) lsa.flags |= AS_BOUNDARY_ROUTER;
}

/** Further metrics are those of other topologies. */
export function setMetric({ lsa, link }: OspfCursor, metric: string): void {
  if (link) link.metric ??= unsigned(metric, 16);
  else if (lsa.type === LS_TYPE.router) reject();
  else lsa.route.metric ??= unsigned(metric, 24);
}

function setTypeOfMetric(into: OspfCursor, type: string): void {
  if (into.definition) setMetricType(into, type);
  else into.lsa.route.externalType = type === '1' ? 1 : type === '2' ? 2 : reject();
}

/** A second ID means that the first line of another LSA was lost. */
function setId(into: OspfCursor, id: string): void {
  if (into.lsa.id !== undefined) into.startLsa();
  into.lsa.id = id;
}

export const LSA_RULES: Rule<OspfCursor>[] = [
  [/(?:Link State ID|Ls id): ([^\s(]+)/, setId],
  [/(?:Advertising Router|Adv rtr|Adv Router Id): <word>/, ({ lsa }, id) => (lsa.router = id)],
  [/(?:LS Seq Number|seq#|Sequence No): <hex>/, ({ lsa }, hex) => (lsa.sequence = hexadecimal(hex) | 0)],
  [/(?:Checksum|chksum): <hex>/, ({ lsa }, hex) => (lsa.checksum = hexadecimal(hex))],
  [/Len(?:gth)?: <n>/, ({ lsa }, length) => (lsa.length ??= unsigned(length))],
  [/(?:Number of Links|Link count):? <n>/, ({ lsa }, count) => (lsa.linkCount = unsigned(count))],
  [/(?:Net(?:work)? )?mask:? ([\d./]+)/, ({ lsa }, text) => (lsa.mask = mask(text))],
  [/(?:Attached Router|Router Id \(\d+\)):? <ip>/, ({ lsa }, id) => lsa.attachedRouters.push(ipv4(id))],
  [/(?:Metric Type|E type): (?:Type |E)?<n>/, setTypeOfMetric],
  [/(?:TOS:? 0 |MTID: 0 |Default )?Metrics?(?:-0)?(?: \(\d+\))?: <n>/, setMetric],
  [
    /(?:Forward(?:ing)? Address|Fwd(?:ing)? addr(?:ess)?): <ip>/,
    ({ lsa }, address) => (lsa.route.forwardingAddress = address === '0.0.0.0' ? undefined : ipv4(address)),
  ],
  [/(?:Ext(?:ernal)? Route )?Tag: ([\da-fx.]+)/, ({ lsa }, tag) => (lsa.route.routeTag = parseIpv4(dottedQuad(tag)))],
  [/Opaque[- ]Type:? <n>/, ({ lsa }, type) => (lsa.opaqueType = unsigned(type, 8))],
  [/Opaque[- ]ID:? <n>/, ({ lsa }, id) => (lsa.opaqueId = unsigned(id, 24))],
  [/Opaque (?:lsa information|data):\s?([\da-f]*)$/, ({ lsa }, hex) => (lsa.hex = hex)],
  [
    /^((?:[\da-f]{1,2} )*[\da-f]{2})$/,
    ({ lsa }, bytes) => lsa.hex === undefined || (lsa.hex += bytes.replaceAll(' ', '')),
  ],
];
