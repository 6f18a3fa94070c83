// What an LSP's head end should have, and whether it reports that.
import type { Lsp, Policy } from '../../lsps/model.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { sameJson } from '../../base/same-json.js';
import { asAdvertised } from '../../base/units.js';
import { isIpv6 } from '../../wire/address.js';
import type { ClientCapabilities } from '../capabilities.js';
import { type PcepObject, SETUP_TYPE } from '../codec/objects.js';
import type { Subobject } from '../codec/subobjects.js';
import { DEFAULT_PREFERENCE, encodePolicy } from '../dialect.js';
import { addressesOf, eroOf } from '../requests/ero.js';
import type { Intent } from './instructions.js';
import { type ReportedLsp, reservedBy } from './reports.js';

/** The intent, or why this client cannot be given it. Of a protected LSP it is the first path. */
export function intentOf(
  snapshot: Snapshot,
  lsp: Lsp,
  reported: ReportedLsp | undefined,
  client: ClientCapabilities,
): Intent | string {
  const setupType = lsp.request.setup === 'sr' ? SETUP_TYPE.sr : SETUP_TYPE.rsvpTe;
  const [path] = lsp.paths;
  const hops = path ? eroOf(snapshot, path, setupType) : [];
  if (!reported && !client.setupTypes.includes(setupType)) {
    return `the head end does not offer "setup": "${lsp.request.setup ?? 'rsvp-te'}"`;
  }
  if (!hops) return 'the path cannot be put into an ERO: a router on it lacks an address or a SID';
  if (setupType === SETUP_TYPE.sr && hops.length > (client.msd ?? Infinity)) {
    return `its ${hops.length} segments are over the session's MSD of ${client.msd}; set "msd" in the LSP`;
  }
  if (lsp.origin === 'router') {
    const attributes = reported!.attributes
      .filter(({ kind }) => kind !== 'unreadable')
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
  const lspa: PcepObject = { kind: 'lspa', excludeAny: 0, includeAny: 0, includeAll: 0, setupPriority, holdPriority };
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

export function labelsOf(hops: Subobject[]): number[] {
  return hops.flatMap((hop) => (hop.kind === 'segment' ? (hop.label ?? []) : []));
}

export function isRealized(lsp: Lsp, { setupType, hops }: Intent, reported: ReportedLsp): boolean {
  const { intended } = reported;
  const reserved = reservedBy(reported);
  if (policyDifferences(lsp, reported).length > 0) return false;
  if (reserved !== undefined && reserved !== asAdvertised(lsp.bandwidth)) return false;
  // RFC 8231 section 6.2: after a failure to signal, the router waits for another update.
  if (reported.lsp.errorCode !== undefined && !reported.lsp.operational && hops.length > 0) return false;
  if (hops.length === 0 || intended.length === 0) return hops.length === intended.length;
  if (setupType === SETUP_TYPE.sr) return sameJson(labelsOf(hops), labelsOf(intended));
  return sameJson(hops, intended) || sameJson(lsp.router?.links, lsp.paths[0]!.links);
}

/** The ends' own addresses, IPv6 where the LSP was asked for with one. */
export function endPointsOf(snapshot: Snapshot, { from, to, request }: Lsp): PcepObject<'endPoints'> | undefined {
  const [sources, destinations] = [addressesOf(snapshot, from), addressesOf(snapshot, to)];
  const destination = destinations.includes(request.to) ? request.to : destinations[0];
  const source = destination && sources.find((address) => isIpv6(address) === isIpv6(destination));
  return source ? { kind: 'endPoints', source, destination } : undefined;
}
