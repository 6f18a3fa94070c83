// What an LSP's head end should have, and whether it reports that.
import { isOnList, type Lsp, type Policy } from '../../lsps/model.js';
import { FIRST_FLEX_ALGORITHM } from '../../routing/flex-algorithm.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { sameJson } from '../../base/same-json.js';
import { asAdvertised } from '../../base/units.js';
import { isIpv6 } from '../../wire/address.js';
import { type ClientCapabilities, dataPlaneOf } from '../capabilities.js';
import { type PcepObject, SETUP_TYPE } from '../codec/objects.js';
import { DEFAULT_PREFERENCE, encodePolicy } from '../dialect.js';
import { addressesOf } from '../requests/addresses.js';
import { SID_DEPTH_METRIC } from '../requests/constraints.js';
import { eroOf, sidsOf } from '../requests/ero.js';
import type { Intent } from './instructions.js';
import { type ReportedLsp, reservedBy } from './reports.js';

/** The intent, or why this client cannot be given it. Of a protected LSP it is the first path. */
export function intentOf(
  snapshot: Snapshot,
  lsp: Lsp,
  reported: ReportedLsp | undefined,
  client: ClientCapabilities,
): Intent | string {
  const { setup = 'rsvp-te', algorithm, sidProtection } = lsp.request;
  const setupType = SETUP_TYPE[setup === 'rsvp-te' ? 'rsvpTe' : setup];
  const plane = dataPlaneOf(client, setupType);
  const [path] = lsp.paths;
  const hops = path ? eroOf(snapshot, path, lsp.request, client) : [];
  if (!reported && !client.setupTypes.includes(setupType)) {
    return `the head end does not offer "setup": "${setup}"`;
  }
  if (!hops) return 'the path cannot be put into an ERO: a router on it lacks an address or a SID';
  if (setup !== 'rsvp-te' && hops.length > (plane.msd ?? Infinity)) {
    return `its ${hops.length} segments are over the session's MSD of ${plane.msd}; set "msd" in the LSP`;
  }
  if (lsp.origin === 'router') {
    // RFC 9933 section 5.2.2: a flexible algorithm minimises its own metric, so no other may be claimed.
    const isOverruled = (object: PcepObject): boolean =>
      plane.algorithm === true &&
      (algorithm ?? 0) >= FIRST_FLEX_ALGORITHM &&
      object.kind === 'metric' &&
      !object.bound &&
      object.type !== SID_DEPTH_METRIC;
    const attributes = reported!.attributes
      .filter((object) => object.kind !== 'unreadable' && !isOverruled(object))
      .map((object) =>
        object.kind === 'bandwidth' && !object.existing ? { ...object, bandwidth: lsp.bandwidth } : object,
      );
    return { setupType, hops, attributes, tlvs: {}, associations: reported!.associations, vendor: [] };
  }
  const endPoints = endPointsOf(snapshot, lsp);
  if (!endPoints) return 'its ends have no addresses of one family';
  const policy = encodePolicy(client.dialect, lsp, endPoints);
  if (typeof policy === 'string') return policy;
  // The path is strict, so the routers need not check its colours again.
  const { priority: setupPriority, holdPriority, bandwidth } = lsp;
  const lspa: PcepObject = {
    kind: 'lspa',
    excludeAny: 0,
    includeAny: 0,
    includeAll: 0,
    setupPriority,
    holdPriority,
    localProtection: sidProtection === 'required' || sidProtection === 'preferred',
    enforced: sidProtection === 'required' || sidProtection === 'forbidden',
    algorithm: plane.algorithm && algorithm !== undefined ? { number: algorithm, strict: true } : undefined,
  };
  return { setupType, hops, attributes: [lspa, { kind: 'bandwidth', bandwidth }], ...policy };
}

/** The parts of Cairn's own policy that the head end reports otherwise. Not every head end reports its colours. */
export function policyDifferences(lsp: Lsp, { policy, bindings }: ReportedLsp): (keyof Policy)[] {
  const { origin, color, preference = DEFAULT_PREFERENCE, bindingSid } = lsp;
  const differs = {
    color: color !== undefined && (policy.color ?? color) !== color,
    preference: color !== undefined && (policy.preference ?? preference) !== preference,
    bindingSid: bindingSid !== undefined && ![policy.bindingSid, ...bindings].includes(bindingSid),
  };
  return origin === 'api' ? (Object.keys(differs) as (keyof Policy)[]).filter((field) => differs[field]) : [];
}

/** A head end may report segments without the addresses that came with them. */
export function repeats({ setupType, intended }: ReportedLsp, hops: Intent['hops']): boolean {
  return setupType === SETUP_TYPE.rsvpTe ? sameJson(intended, hops) : sameJson(sidsOf(intended), sidsOf(hops));
}

export function isRealized(lsp: Lsp, { setupType, hops }: Intent, reported: ReportedLsp): boolean {
  const { intended } = reported;
  const reserved = reservedBy(reported);
  if (policyDifferences(lsp, reported).length > 0) return false;
  if (reserved !== undefined && reserved !== asAdvertised(lsp.bandwidth)) return false;
  // RFC 8231 section 6.2: after a failure to signal, the router waits for another update.
  if (reported.lsp.errorCode !== undefined && !reported.lsp.operational && hops.length > 0) return false;
  if (hops.length === 0 || intended.length === 0) return hops.length === intended.length;
  const path = lsp.paths[0]!;
  if (reported.multipath && !sameJson(path.shares, lsp.router?.shares ?? path.shares)) return false;
  if (setupType !== SETUP_TYPE.rsvpTe) {
    const eros = reported.multipath?.filter(({ backup }) => !backup).map((list) => list.hops) ?? [
      intended,
      reported.actual ?? [],
    ];
    const expanded = lsp.router?.expandedLists?.filter(({ backup }) => !backup) ?? [];
    return [...eros.map(sidsOf), ...expanded.map(({ sids }) => sids)].some((sids) => isOnList(path, sids));
  }
  return sameJson(hops, intended) || sameJson(lsp.router?.links, path.links);
}

/** The ends' own addresses, IPv6 for SRv6 and where the LSP was asked for with one. */
export function endPointsOf(snapshot: Snapshot, { from, to, request }: Lsp): PcepObject<'endPoints'> | undefined {
  const [sources, destinations] = [addressesOf(snapshot, from), addressesOf(snapshot, to)];
  const usual = (request.setup === 'srv6' ? destinations.find(isIpv6) : undefined) ?? destinations[0];
  // A router's id names the router, and not one of its addresses.
  const destination = request.to !== to && destinations.includes(request.to) ? request.to : usual;
  const source = destination && sources.find((address) => isIpv6(address) === isIpv6(destination));
  return source ? { kind: 'endPoints', source, destination } : undefined;
}
