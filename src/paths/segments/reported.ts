// Segment lists that a head end has, whoever chose them: where they lead, and whether that meets a request.
import { type FollowedList, followList, heaviestBranch, type Passage, type Sids } from '../../routing/segment-list.js';
import type { Link } from '../../ted/model.js';
import type { Snapshot } from '../../ted/snapshot.js';
import type { Path, Segment } from '../answer.js';
import type { Constraints } from '../constraints.js';
import { asHop, describeBranch, metricsOf, weightOf } from '../describe.js';
import type { CostName } from '../metrics.js';
import { arcRefusal } from '../problem.js';
import { viewOf } from '../view.js';

/** One of the lists over which a head end spreads a policy's traffic. */
export interface WeightedList {
  sids: Sids;
  weight: number;
  /** It stands by for the others. */
  backup?: boolean;
}

export interface FollowedLists {
  lists: FollowedList[];
  /** By link id, over all the lists. */
  shares: Record<string, number>;
  /** Whether the traffic takes more than one way. */
  spreads: boolean;
}

/** A head end spreads the traffic over those of its lists that are valid (RFC 9256 section 2.11). */
export function carryingLists(snapshot: Snapshot, from: string, to: string, lists: WeightedList[]): WeightedList[] {
  if (lists.length === 1) return lists;
  const valid = lists.filter(({ sids }) => followList(snapshot, from, to, sids));
  return valid.every(({ backup }) => backup) ? valid : valid.filter(({ backup }) => !backup);
}

/** Undefined where any of the traffic is lost, or goes where the topology cannot tell. */
export function followLists(
  snapshot: Snapshot,
  from: string,
  to: string,
  given: WeightedList[],
): FollowedLists | undefined {
  const lists = given.map(({ sids }) => followList(snapshot, from, to, sids));
  if (lists.length === 0 || !lists.every((list) => list !== undefined)) return undefined;
  const total = given.reduce((sum, { weight }) => sum + weight, 0);
  const sums = new Map<string, number>();
  lists.forEach((list, at) => {
    for (const [id, share] of list.shares) sums.set(id, (share * given[at]!.weight) / total + (sums.get(id) ?? 0));
  });
  // Thirds that meet again must add up to the whole.
  const shares = Object.fromEntries([...sums].map(([id, share]) => [id, Number(share.toPrecision(14))]));
  return { lists, shares, spreads: Object.values(shares).some((share) => share !== 1) };
}

/** Its `links` and `segments` are those of the first list, and its `metrics` the worst of any branch of any. */
export function describeLists(constraints: Constraints, given: WeightedList[], followed: FollowedLists): Path {
  const { snapshot, request, objective } = constraints;
  const { lists, shares, spreads } = followed;
  const worst = ({ passages }: FollowedList, metric: CostName): ReturnType<typeof heaviestBranch> =>
    heaviestBranch(snapshot, passages, (link) => {
      const hop = asHop(constraints, link);
      return hop ? weightOf(constraints, hop, metric) : 0;
    });
  const { links } = worst(lists[0]!, objective);
  const segments = segmentsOf(lists[0]!.passages, links);
  const entries = given[0]!.sids.filter((sid) => typeof sid === 'string');
  return {
    ...describeBranch(constraints, links),
    segments,
    compressedSids: entries.some((sid, at) => sid !== segments[at]?.sid) ? entries : undefined,
    shares: (request.ecmp ?? spreads) ? shares : undefined,
    metrics: metricsOf(constraints, (metric) => Math.max(...lists.map((list) => worst(list, metric).sum)), NaN),
  };
}

/** A path for each list that stands by. Like a protected LSP's second path, it needs room for all the traffic. */
export function describeBackups(constraints: Constraints, given: WeightedList[]): Path[] {
  const { snapshot, request, legs } = constraints;
  return given.flatMap((list) => {
    const followed = list.backup ? followLists(snapshot, legs[0]!.from.id, request.to, [list]) : undefined;
    return followed ? { ...describeLists(constraints, [list], followed), shares: followed.shares, isBackup: true } : [];
  });
}

function segmentsOf(passages: Passage[], dearest: Link[]): Segment[] {
  const segments: Segment[] = [];
  let [from, links, passed] = [dearest[0]!.from, [] as string[], 0];
  for (const { kind, sid, prefix, index, behavior, structure, stretches } of passages) {
    const start = dearest[passed]?.from ?? dearest.at(-1)!.to;
    const { ends } = stretches.find((stretch) => stretch.from === start)!;
    let to = start;
    while (!ends.has(to)) to = dearest[passed++]!.to;
    links.push(...new Set(stretches.flatMap(({ shares }) => Object.keys(shares))));
    if (kind === 'approach' || kind === 'ip') continue;
    const owners = [...new Set(stretches.flatMap((stretch) => [...stretch.ends.keys()]))];
    const anycast = kind === 'prefix' && owners.length > 1 && ({ kind: 'anycast', prefix, ends: owners } as const);
    const value = typeof sid === 'number' ? { label: sid, index } : { sid, behavior, structure };
    segments.push({ kind: kind === 'prefix' ? 'node' : kind, ...value, from, to, links, ...anycast });
    [from, links] = [to, []];
  }
  return segments;
}

/** The path of the lists, if every branch of each meets the request. Bounds and room are left to the caller. */
export function checkLists(constraints: Constraints, given: WeightedList[]): Path | undefined {
  const { snapshot, request, via } = constraints;
  const leg = constraints.legs[0]!;
  const followed = followLists(snapshot, leg.from.id, request.to, given);
  if (!followed) return undefined;
  const view = viewOf(snapshot);
  const passesWaypoints = ({ passages, shares }: FollowedList): boolean => {
    const inflow = (id: string): number =>
      [...shares].reduce((sum, [link, share]) => sum + (snapshot.links.get(link)!.to === id ? share : 0), 0);
    const passed = heaviestBranch(snapshot, passages).links.map(({ to }) => to);
    const order = via.map(({ id }) => passed.indexOf(id));
    return via.every(({ id }, at) => inflow(id) > 1 - 1e-9 && order[at]! > (order[at - 1] ?? -1));
  };
  const meetsRequest =
    Object.keys(followed.shares).every((id) => !arcRefusal(view, constraints, leg.from, view.numbering.arcOf(id))) &&
    followed.lists.every(
      (list) =>
        list.ends.every((end) => leg.ends.some(({ id }) => id === end)) &&
        list.passages.every((passage) => isAllowed(constraints, passage)) &&
        (via.length === 0 || passesWaypoints(list)),
    );
  return meetsRequest ? describeLists(constraints, given, followed) : undefined;
}

/** RFC 9933 section 5.2, and RFC 9488 section 5, by which a prefix SID counts as protected. */
function isAllowed({ request }: Constraints, { kind, algorithm, backup = kind !== 'adjacency' }: Passage): boolean {
  // Where the list ends short, a service's label would come on top at a router that does not know it.
  if (kind === 'ip') return false;
  if (request.algorithm !== undefined && algorithm !== undefined && algorithm !== request.algorithm) return false;
  return kind === 'approach' || request.sidProtection !== (backup ? 'forbidden' : 'required');
}
