// One reported LSP, as the LSP service takes it.
import { listsOf, reportedListsOf, type RouterState } from '../../lsps/model.js';
import type { PathRequest } from '../../paths/request.js';
import { carryingLists, followLists } from '../../paths/segments/reported.js';
import { FIRST_FLEX_ALGORITHM } from '../../routing/flex-algorithm.js';
import { algorithmsOf, heaviestBranch } from '../../routing/segment-list.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { type ClientCapabilities, dataPlaneOf } from '../capabilities.js';
import { PcepError } from '../codec/errors.js';
import { firstOf, SETUP_TYPE } from '../codec/objects.js';
import type { Subobject } from '../codec/subobjects.js';
import { destinationAt } from '../requests/addresses.js';
import {
  attemptsFor,
  basicConstraints,
  type Constraints,
  constraintsOf,
  inAlgorithm,
} from '../requests/constraints.js';
import { sidsOf } from '../requests/ero.js';
import { search } from '../requests/search.js';
import { DIVERSE_ASSOCIATIONS } from './membership.js';
import type { Pce } from './pce.js';
import { type ReportedLsp, reservedBy } from './reports.js';
import { traceRoute } from './trace.js';

/** By the O field (RFC 8231 section 7.3). */
const STATES = ['down', 'up', 'active', 'going-down', 'going-up'] as const;

export function routerStateOf(
  { bindingSids }: Pce,
  snapshot: Snapshot,
  client: string,
  from: string,
  reported: ReportedLsp,
): RouterState {
  const { setupType, destination, multipath, actual, intended } = reported;
  const { plspId, name, delegated = false, operational = 0 } = reported.lsp;
  const hops = actual?.length && !multipath ? actual : intended;
  const listOf = (ero: Subobject[]): Pick<RouterState, 'labels' | 'sids'> => ({
    labels: setupType === SETUP_TYPE.sr ? sidsOf(ero).filter((sid) => typeof sid === 'number') : undefined,
    sids: setupType === SETUP_TYPE.srv6 ? sidsOf(ero).filter((sid) => typeof sid === 'string') : undefined,
  });
  const lists = {
    ...listOf(hops),
    segmentLists: multipath?.map(({ hops: ero, weight, backup }) => ({ ...listOf(ero), weight, backup })),
  };
  const given = reportedListsOf(lists);
  const expandedLists = bindingSids.expand(snapshot, from, given);
  const carrying = carryingLists(snapshot, from, destination!, expandedLists ?? given);
  const followed = followLists(snapshot, from, destination!, carrying);
  const to = followed ? undefined : destinationAt(snapshot, destination!);
  const branch = followed && heaviestBranch(snapshot, followed.lists[0]!.passages).links.map(({ id }) => id);
  return {
    client,
    plspId,
    name,
    delegated,
    state: STATES[operational] ?? 'down',
    links: branch ?? (to ? traceRoute(snapshot, from, to.id, hops) : []),
    shares: followed?.spreads ? followed.shares : undefined,
    ...lists,
    expandedLists,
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
  pce: Pce,
  client: ClientCapabilities,
  { name, from, reported, router, revisit, refuse }: RoutersOwn,
): Promise<boolean> {
  const { ted, lsps, paths, groups } = pce;
  const [snapshot, known] = [ted.snapshot(), lsps.byName(name)];
  const plane = dataPlaneOf(client, reported.setupType);
  const { unsupported, ...constraints } = reportedConstraints(snapshot, from, reported, plane.msd);
  const delegated = router.delegated && client.update && unsupported === undefined;
  let request = await withWishes(pce, snapshot, constraints, known?.id);
  if (request.setup && !plane.algorithm && !firstOf(reported.attributes, 'lspa')?.algorithm) {
    // It has no way to ask for an algorithm. Its SIDs tell, and while it has none, those that it last had.
    const used = listsOf(router).flatMap(({ sids }) => algorithmsOf(snapshot, from, sids));
    const [algorithm = 0, other] = new Set(used.length > 0 ? used : [known?.request.algorithm]);
    if (algorithm >= FIRST_FLEX_ALGORITHM && other === undefined) request = inAlgorithm(request, algorithm);
  }
  const { actualBandwidth } = reported;
  if (delegated && actualBandwidth !== undefined && actualBandwidth !== request.bandwidth) {
    // Where there is no room for what it wants, it keeps what it has.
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

/** With what the client only wishes for, as far as that leaves a path. */
async function withWishes(
  { paths, lsps }: Pce,
  snapshot: Snapshot,
  constraints: Constraints,
  id: string | undefined,
): Promise<PathRequest> {
  for (const request of attemptsFor(constraints).slice(0, -1)) {
    const answer = await search(paths, snapshot, request, { bookings: lsps.bookings(id) });
    if (answer && answer.status !== 'no-path') return request;
  }
  return constraints.request;
}
