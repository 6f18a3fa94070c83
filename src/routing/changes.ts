// Whether a change of the TED can move a route or a SID. Most changes are of bandwidth, and cannot.
import { sameJson } from '../base/same-json.js';
import type { Link } from '../ted/model.js';
import type { PrefixGroup } from '../ted/prefixes.js';
import type { SnapshotChanges } from '../ted/snapshot.js';

const routedBy = (link: Link | undefined, isFlexible: boolean): unknown =>
  link && [
    [link.reason, link.igpMetric, link.area, link.scopes, link.remoteAs, link.adjacencySids, link.srv6Sids],
    isFlexible && [
      link.applicationAttributes,
      link.adminGroups,
      link.srlgs,
      link.teMetric,
      link.minDelayUs ?? link.delayUs,
    ],
  ];

/** A SID is routed by the IGP's own prefixes. IS-IS, whose prefixes have a level, routes those from outside alike. */
const withSids = (group: PrefixGroup | undefined): unknown =>
  group?.prefixes.filter(({ kind, area }) => kind !== 'nssa' && (kind !== 'external' || area !== undefined)) ?? [];

/** With `isFlexible`, the attributes that flexible algorithms read count too. */
export function movesRoutes({ nodes, links, prefixes }: SnapshotChanges, isFlexible: boolean): boolean {
  return (
    nodes.length > 0 ||
    links.some(({ before, after }) => !sameJson(routedBy(before, isFlexible), routedBy(after, isFlexible))) ||
    prefixes.some(({ before, after }) => !sameJson(withSids(before), withSids(after)))
  );
}
