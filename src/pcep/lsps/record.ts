// One reported LSP, as the LSP service takes it.
import type { RouterState } from '../../lsps/model.js';
import type { PathRequest } from '../../paths/request.js';
import type { PathService } from '../../paths/service.js';
import type { Snapshot } from '../../ted/snapshot.js';
import type { ClientCapabilities } from '../capabilities.js';
import { PcepError } from '../codec/errors.js';
import { SETUP_TYPE } from '../codec/objects.js';
import { basicConstraints, type Constraints, constraintsOf } from '../requests/constraints.js';
import { excluding } from '../requests/diversity.js';
import { igpRoutes, search } from '../requests/search.js';
import { labelsOf } from './intent.js';
import { DIVERSE_ASSOCIATIONS } from './membership.js';
import { type ReportedLsp, reservedBy } from './reports.js';
import type { Pce } from './pce.js';
import { destinationAt } from '../requests/addresses.js';
import { traceRoute } from './trace.js';

/** By the O field (RFC 8231 section 7.3). */
const STATES = ['down', 'up', 'active', 'going-down', 'going-up'] as const;

export async function routerStateOf(
  paths: PathService,
  snapshot: Snapshot,
  client: string,
  from: string,
  reported: ReportedLsp,
): Promise<RouterState> {
  const { plspId, name, delegated = false, operational = 0 } = reported.lsp;
  const to = reported.destination === undefined ? undefined : destinationAt(snapshot, reported.destination);
  const hops = reported.actual?.length ? reported.actual : reported.intended;
  return {
    client,
    plspId,
    name,
    delegated,
    state: STATES[operational] ?? 'down',
    links: to ? await traceRoute(snapshot, from, to.id, hops, igpRoutes(paths, snapshot)) : [],
    labels: reported.setupType === SETUP_TYPE.sr ? labelsOf(hops) : undefined,
    ...reported.policy,
    bandwidth: reservedBy(reported),
    connected: true,
  };
}

interface RoutersOwn {
  name: string;
  from: string;
  reported: ReportedLsp;
  router: RouterState;
  /** Has it stored again, when its association needs that. */
  revisit: () => void;
  refuse: (fault: PcepError) => void;
}

/** Stores an LSP that a router has set up itself. False where it has a constraint that we cannot keep. */
export async function storeRoutersOwn(
  { ted, lsps, paths, groups }: Pce,
  client: ClientCapabilities,
  { name, from, reported, router, revisit, refuse }: RoutersOwn,
): Promise<boolean> {
  const snapshot = ted.snapshot();
  const { unsupported, ...constraints } = reportedConstraints(snapshot, from, reported, client.msd);
  const delegated = router.delegated && client.update && unsupported === undefined;
  let request = await withWishes(paths, snapshot, constraints);
  const { actualBandwidth } = reported;
  if (delegated && actualBandwidth !== undefined && actualBandwidth !== request.bandwidth) {
    // Where there is no room for what it wants, it keeps what it has.
    const known = lsps.byName(name);
    const answer = await search(paths, snapshot, request, {
      bookings: lsps.bookings(known?.signaled ? undefined : known?.id),
    });
    if (answer?.status !== 'found') request = { ...request, bandwidth: actualBandwidth };
  }
  const { source, destination, lsp, policy } = reported;
  const tunnel = `${source} ${destination} ${lsp.identifiers?.tunnelId}`;
  for (const type of DIVERSE_ASSOCIATIONS) {
    const [association, second] = reported.associations.filter((it) => it.type === type);
    try {
      if (second) throw new PcepError('cannot-join-association', 'an LSP can be in one association of a type only');
      if (association) groups.join({ association, tunnel, color: policy.color, name, request, delegated, revisit });
      else groups.leave(name, type);
      request = await groups.constrain(snapshot, name, type, request);
    } catch (fault) {
      if (!(fault instanceof PcepError)) throw fault;
      // An association that is refused leaves the LSP outside it (RFC 8800 section 5.1).
      reported.associations = reported.associations.filter((it) => it.type !== type);
      groups.leave(name, type);
      refuse(fault);
    }
  }
  const error = unsupported ?? lsps.byName(name)?.router?.error;
  await lsps.report({ name, request, holdPriority: constraints.holdPriority, router: { ...router, delegated, error } });
  return unsupported === undefined;
}

/** Where it has a constraint that we cannot keep, it is still listed and booked, with that as `unsupported`. */
function reportedConstraints(
  snapshot: Snapshot,
  from: string,
  reported: ReportedLsp,
  msd: number | undefined,
): Constraints & { unsupported?: string } {
  const demand = { from, to: reported.destination!, setupType: reported.setupType, msd, objects: reported.attributes };
  try {
    return constraintsOf(snapshot, demand);
  } catch (fault) {
    if (!(fault instanceof PcepError)) throw fault;
    return { ...basicConstraints(demand), unsupported: fault.message };
  }
}

/** With the exclusions that the client only wishes for, while they leave a path. */
async function withWishes(
  paths: PathService,
  snapshot: Snapshot,
  { request, wished }: Constraints,
): Promise<PathRequest> {
  const better = wished && excluding(request, ...wished);
  return better && (await search(paths, snapshot, better, {}))?.status === 'found' ? better : request;
}
