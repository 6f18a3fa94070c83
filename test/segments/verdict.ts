// Holds the answer to an `ecmp` request against brute force, against a trace of its labels, and against a later check.
import { deepStrictEqual, ok } from 'node:assert';
import { pathAnswerSchema } from '../../src/paths/answer.js';
import { computePath } from '../../src/paths/compute.js';
import { checkRoutes } from '../../src/paths/explicit.js';
import { pathRequestSchema } from '../../src/paths/request.js';
import { trace } from '../../src/routing/trace.js';
import { rounded } from '../paths/brute-force.js';
import { AllLists } from './brute-force.js';

const inOrder = (shares) =>
  [...shares]
    .map(([id, share]) => `${id} ${share.toFixed(9)}`)
    .sort()
    .join();

/** Returns the answer. A failure shows the whole case. */
export function checkLists(snapshot, network, request, { booked, relaxations = false } = {}) {
  let answer;
  try {
    const bookings = booked && { booked };
    const parsed = pathRequestSchema.parse({ ...request, timeoutMs: 60_000 });
    answer = pathAnswerSchema.parse(computePath(snapshot, parsed, { relaxations, bookings }));
    const truth = new AllLists(snapshot, network, request, booked);
    checkBest(truth, answer, checkedLists(truth, snapshot, answer));
    const given = answer.paths.slice(0, request.disjoint ? 2 : 1);
    const again = checkRoutes(
      snapshot,
      parsed,
      given.map(({ segments }) => segments),
      { bookings, lastResort: true },
    );
    deepStrictEqual(
      JSON.stringify(again?.map(({ shares }) => shares) ?? []),
      JSON.stringify(given.map(({ shares }) => shares)),
    );
    return answer;
  } catch (cause) {
    throw new Error(`${cause.message}\n${[request, answer, network].map((part) => JSON.stringify(part)).join('\n')}`, {
      cause,
    });
  }
}

function checkBest(truth, answer, lists) {
  const { disjoint, margin } = truth.request;
  const { scores, lastResort, ceiling } = truth.best();
  deepStrictEqual([answer.status, answer.optimal], scores.length > 0 ? ['found', true] : ['no-path', undefined]);
  if (scores.length === 0) return ok(answer.reason.message);
  deepStrictEqual(answer.lastResort ?? false, lastResort);
  if (!disjoint) {
    deepStrictEqual(
      lists.map((list) => ({ ...truth.score([list]), length: list.sids.length })),
      scores,
    );
    return deepStrictEqual(new Set(lists.map(truth.loadOf)).size, lists.length);
  }
  deepStrictEqual([truth.shared(...lists, disjoint), answer.disjoint.level], [[], disjoint]);
  if (margin) ok(truth.score(lists).cost <= ceiling, 'it is beyond the margin');
  else deepStrictEqual([truth.score(lists)], scores);
}

/** The answer's lists, once each is seen to be valid and truly described. */
export function checkedLists(truth, snapshot, { paths }) {
  return paths.map(({ segments, shares, metrics, links }, at) => {
    const leg = truth.rules.legs[Math.min(at, 1)];
    const list = truth.read(leg.from, segments);
    ok(truth.isValid(leg, list), 'it breaks a constraint');
    deepStrictEqual(inOrder(Object.entries(shares)), truth.loadOf(list));
    deepStrictEqual(new Set(segments.flatMap((segment) => segment.links)), new Set(Object.keys(shares)));
    for (const metric of ['te', 'igp', 'delayUs', 'jitterUs', 'lossPercent', 'hops'])
      deepStrictEqual(
        `${metric} ${rounded(metrics[metric] ?? NaN)}`,
        `${metric} ${rounded(truth.worst(list, metric))}`,
      );
    const dearest = list.branches.find((branch) => branch.links.map(({ id }) => id).join() === links.join());
    deepStrictEqual(truth.score([{ branches: [dearest] }]).cost, truth.score([list]).cost);
    if (!truth.isSrv6) {
      const traced = trace(snapshot, { ...leg, labels: segments.map(({ label }) => label) });
      deepStrictEqual([traced.status, inOrder(Object.entries(traced.shares))], ['delivered', truth.loadOf(list)]);
    }
    return list;
  });
}
