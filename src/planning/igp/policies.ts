// Plans SR policies. A policy carries all the demands between its ends, and so keeps the constraints of them all.
import type { Control } from '../../../algorithms/placement/problem.js';
import { Detours, type SegmentList } from '../../../algorithms/traffic/detours.js';
import { addShares, type Shares } from '../../../algorithms/traffic/hops.js';
import type { Pace } from '../../../algorithms/traffic/pace.js';
import { searchPolicies } from '../../../algorithms/traffic/policies.js';
import type { Steerable } from '../../../algorithms/traffic/steering.js';
import { computePath } from '../../paths/compute.js';
import type { PolicyOptions } from '../requests.js';
import type { OptimizationResult } from '../results.js';
import { ConstraintCheck, isConstrained } from './constraints.js';
import { boundOf, lostDemands, summarizePlan } from './plan.js';
import { policyRequest } from './policy-request.js';
import { hasSids, Segments, withAssumedSids } from './segments.js';
import type { IgpTraffic } from './traffic.js';

/** The demands between two routers. */
type Pair = Steerable & { members: number[] };

export function planPolicies(
  before: IgpTraffic,
  options: PolicyOptions,
  pace: Pace,
  control: Control,
): OptimizationResult {
  const { network, capacity, demands } = before;
  const { maxPolicies = Infinity, targetPercent = 0, msd } = options;
  const assumesSids = !hasSids(network.snapshot);
  const segments = new Segments(before.routes, assumesSids ? withAssumedSids(network.snapshot) : network.snapshot);
  const detours = new Detours(segments);
  const pairs = pairsOf(before, (source) => msd ?? segments.depthOf(source));

  const unmet = pairs
    .filter(({ allows, unsteered }) => allows?.(unsteered) === false)
    .sort((a, b) => b.bandwidth - a.bandwidth);
  let room = maxPolicies;
  for (const pair of unmet) {
    const list = room > 0 && !control.isOutOfTime() ? listWithin(before, segments, pair) : undefined;
    if (!list || !pair.allows!(detours.sharesOf(pair.source, list))) continue;
    pair.required = list;
    room--;
  }

  const isPaired = new Set(pairs.flatMap(({ members }) => members));
  const fixed = before.loadOf((index) => !isPaired.has(index));
  const bound = boundOf(before, control);
  const problem = { network: segments, flows: pairs, fixed, capacity, maxPolicies };
  const lists = searchPolicies(problem, { target: targetPercent / 100, bound }, pace, control);

  const used = fixed.slice();
  const isSteered = new Set<number>();
  const policies = pairs.flatMap(({ source, bandwidth, unsteered, members }, at) => {
    const list = lists[at];
    addShares(used, list ? detours.sharesOf(source, list) : unsteered, bandwidth);
    if (!list) return [];
    for (const index of members) isSteered.add(index);
    const { from, to } = demands[members[0]!]!;
    const described = segments.describe(source, list);
    const unlabelled = described.map(({ kind, from, to, links }) => ({ kind, from, to, links }));
    return { from, to, bandwidth, segments: assumesSids ? unlabelled : described, demands: members };
  });
  return {
    ...summarizePlan(before, { network, capacity, used }, bound),
    timedOut: pace.wasHurried || control.isOutOfTime(),
    unplaced: lostDemands(before),
    violations: before.violations().filter(({ index }) => !isSteered.has(index)),
    policies: policies.sort((a, b) => b.bandwidth - a.bandwidth),
    assumesSids: assumesSids || undefined,
  };
}

/** Demands that a policy or an algorithm steers already are left alone. */
function pairsOf(traffic: IgpTraffic, depthOf: (source: number) => number): Pair[] {
  const byEnds = new Map<string, number[]>();
  traffic.demands.forEach(({ from, to }, index) => {
    if (from === to || !traffic.isPlain(index) || traffic.carried[index]!.delivered < 1) return;
    (byEnds.get(`${from} ${to}`) ?? byEnds.set(`${from} ${to}`, []).get(`${from} ${to}`)!).push(index);
  });
  const check = new ConstraintCheck(traffic.network);
  return [...byEnds.values()].map((members) => {
    const { source, target } = traffic.flowOf(members[0]!);
    const demands = members.map((index) => traffic.demands[index]!);
    const checks = demands.filter(isConstrained).map((demand) => check.for(demand));
    return {
      source,
      target,
      members,
      bandwidth: demands.reduce((sum, { bandwidth }) => sum + bandwidth, 0),
      depth: depthOf(source),
      unsteered: traffic.carried[members[0]!]!.shares,
      allows: checks.length > 0 ? (shares: Shares) => checks.every((breaks) => !breaks(shares)) : undefined,
    };
  });
}

/** The path engine finds a list that keeps the constraints wherever there is one. */
function listWithin(traffic: IgpTraffic, segments: Segments, { members, depth }: Pair): SegmentList | undefined {
  const request = {
    ...policyRequest(members.map((index) => traffic.demands[index]!)),
    bandwidth: undefined,
    msd: Math.min(depth, 255),
  };
  const found =
    depth > 0 ? computePath(segments.snapshot, request, { relaxations: false }).paths[0]?.segments : undefined;
  return found && segments.listOf(found);
}
