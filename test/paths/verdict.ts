// Holds the engine's answer against brute force and against the forwarding simulation.
import { deepStrictEqual, ok } from 'node:assert';
import { computePath } from '../../src/paths/compute.js';
import { pathRequestSchema } from '../../src/paths/request.js';
import { BruteForce, rounded } from './brute-force.js';

/** Returns the answer. A failure shows the whole case. */
export function checkAnswer(snapshot, network, request, { booked, relaxations = false } = {}) {
  let answer;
  try {
    answer = computePath(snapshot, pathRequestSchema.parse({ ...request, timeoutMs: 60_000 }), {
      relaxations,
      bookings: booked && { booked },
    });
    const truth = new BruteForce(network, request, booked);
    checkOptimal(truth, answer, checkedPaths(truth, answer));
    return answer;
  } catch (cause) {
    throw new Error(`${cause.message}\n${[request, answer, network].map((part) => JSON.stringify(part)).join('\n')}`, {
      cause,
    });
  }
}

function checkOptimal(truth, answer, paths) {
  const { scores, level, lastResort, all } = truth.best();
  if (level === 'none') return checkLeastShared(truth, answer, paths, all);
  deepStrictEqual([answer.status, answer.optimal], scores.length > 0 ? ['found', true] : ['no-path', undefined]);
  if (scores.length === 0) return ok(answer.reason.message);
  deepStrictEqual(level ? [truth.score(paths)] : paths.map((path) => truth.score([path])), scores);
  deepStrictEqual([answer.lastResort ?? false, answer.disjoint?.level], [lastResort, level]);
  if (level) deepStrictEqual(truth.shared(...paths, level), []);
  else deepStrictEqual(new Set(paths.map((path) => path.map(({ id }) => id).join())).size, paths.length);
}

function checkLeastShared(truth, answer, paths, [firsts, seconds]) {
  deepStrictEqual([answer.status, answer.disjoint?.level, paths.length], ['found', 'none', 2]);
  const shared = new Set(truth.shared(...paths, 'link'));
  const sharesLess = (risks) => risks.every((risk) => shared.has(risk)) && new Set(risks).size < shared.size;
  ok(!firsts.some((a) => seconds.some((b) => sharesLess(truth.shared(a, b, 'link')))), 'another pair shares less');
}

/** The answer's outward paths as links, once each is seen to be valid and truly described. */
export function checkedPaths(truth, answer) {
  const linksOf = (path) => path.links.map((id) => truth.links.get(id));
  for (const path of answer.paths) checkDescription(truth, path, linksOf(path));
  const paths = answer.paths.filter(({ isReturn }) => !isReturn).map(linksOf);
  deepStrictEqual(answer.paths.map(linksOf), paths.flatMap(truth.waysOf));
  paths.forEach((path, index) => {
    const nodes = truth.nodesOf(path);
    deepStrictEqual({ from: nodes[0], to: nodes.at(-1) }, truth.legs[Math.min(index, 1)]);
    ok(new Set(nodes).size === nodes.length && path.every(({ from }, at) => from === nodes[at]), 'broken or looping');
    ok(truth.isValid(path), 'it breaks a constraint');
  });
  return paths;
}

function checkDescription(truth, { nodes, links: ids, metrics, ero, segments }, links) {
  deepStrictEqual(nodes, truth.nodesOf(links));
  deepStrictEqual(
    ero.map(({ node }) => node),
    nodes.slice(1).filter((id) => !truth.isLan(id)),
  );
  for (const metric of ['te', 'igp', 'delayUs', 'jitterUs', 'lossPercent', 'hops']) {
    deepStrictEqual(`${metric} ${rounded(metrics[metric] ?? NaN)}`, `${metric} ${rounded(truth.total(links, metric))}`);
  }
  const { forwarding } = truth;
  deepStrictEqual({ labels: segments?.length ?? Infinity }, { labels: forwarding.fewestLabels(nodes[0], ids) });
  if (segments)
    deepStrictEqual(
      forwarding.routes(
        nodes[0],
        segments.map(({ label }) => label),
      ),
      [ids],
    );
}
