// RUNS=50 tries fifty times as many networks, and SEED=n other ones.
import { describe, expect, test } from 'vitest';
import { answerSteps } from '../../src/paths/compute.js';
import { perform } from '../../src/paths/work.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import { forManySeeds } from '../paths/random.js';
import { AllLists } from './brute-force.js';
import { LIST_FEATURES, randomListRequest, randomSrNetwork } from './random.js';
import { ask, srNetwork } from './support.js';
import { checkedLists, checkLists } from './verdict.js';

const NAMES = Object.keys(LIST_FEATURES);

/** Returns what `check` made of a few requests on each of many networks. */
function forManyCases(networks, featuresOf, check) {
  const results = [];
  forManySeeds(networks, (dice) => {
    const features = featuresOf(dice);
    const network = randomSrNetwork(dice, features);
    const snapshot = Snapshot.of(network);
    for (let round = 0; round < 4; round++)
      results.push(check(snapshot, network, randomListRequest(dice, network, features), dice));
  });
  return results;
}

const spreads = ({ paths }) => paths.some(({ shares }) => Object.values(shares).some((share) => share < 1));

describe('with ecmp, the answer is that of brute force', () => {
  test.each(NAMES)('with %s', (feature) => {
    const answers = forManyCases(
      8,
      () => [feature],
      (...given) => checkLists(...given.slice(0, 3)),
    );
    expect(answers.filter(({ status }) => status === 'found').length).toBeGreaterThan(answers.length / 20);
  });

  test('with any of them, and with bandwidth that is booked or given back', () => {
    const answers = forManyCases(
      150,
      (dice) => dice.some(15, NAMES),
      (snapshot, network, request, dice) => {
        const amounts = new Map(network.links.map(({ id }) => [id, dice.pick(0, 0, 1, -1) * 2 ** 30]));
        return checkLists(snapshot, network, request, { booked: dice.maybe(30, ({ id }) => amounts.get(id)) });
      },
    );
    expect(answers.filter(spreads).length).toBeGreaterThan(15);
    expect(answers.filter(({ status }) => status === 'no-path').length).toBeGreaterThan(15);
    expect(answers.some(({ paths }) => paths[0]?.segments.some(({ ends }) => ends?.length > 1))).toBe(true);
  });
});

test('a search that is cut short claims no more than it knows', () => {
  const bounded = forManyCases(
    40,
    (dice) => dice.some(25, ['bounds', 'via', 'count', 'disjoint', 'bandwidth', 'areas']),
    (snapshot, network, request, dice) => {
      let polls = dice.below(12);
      const steps = answerSteps(snapshot, request, { relaxations: false });
      let step = steps.next();
      while (!step.done) step = steps.next(perform(step.value, () => --polls < 0));
      const answer = step.value;
      const truth = new AllLists(snapshot, network, request);
      const [lists, { scores, lastResort }] = [checkedLists(truth, snapshot, answer), truth.best()];
      if (answer.status === 'no-path') expect(scores).toEqual([]);
      if (answer.optimal) expect(truth.score(request.disjoint ? lists : lists.slice(-1)).cost).toBe(scores.at(-1).cost);
      if (answer.lowerBound === undefined || scores.length < (request.count ?? 1) || lastResort) return false;
      expect(answer.lowerBound).toBeLessThanOrEqual(scores.at(-1).cost);
      return true;
    },
  );
  expect(bounded.filter(Boolean).length).toBeGreaterThan(10);
});

test('on networks too large for brute force, the best list is the first of the k best, which take no shortcuts', () => {
  const letters = [...'abcdefghijklmnopqrstuvwxy'];
  const grid = letters.flatMap((letter, at) =>
    [at % 5 < 4 ? letter + letters[at + 1] : [], at < 20 ? letter + letters[at + 5] : []].flat(),
  );
  let long = 0;
  forManySeeds(25, ({ below, chance, maybe, pick, shuffled }) => {
    const hasAnycast = chance(30);
    const network = srNetwork(grid.join(' '), {
      routers: () => ({ anycast: hasAnycast && chance(15) }),
      links: () => ({
        igpMetric: pick(1, 1, 2, 5),
        teMetric: 1 + below(20),
        delayUs: 1 + below(20),
        unreservedBandwidth: Array(8).fill(pick(4e9, 8e9, 8e9)),
      }),
    });
    for (let round = 0; round < 8; round++) {
      const [from, to, waypoint] = shuffled(letters);
      const request = {
        ecmp: true,
        msd: pick(2, 3, 4, 6),
        bandwidth: maybe(30, 6e9),
        bounds: maybe(40, { delayUs: 60 }),
        via: maybe(15, [waypoint]),
        timeoutMs: 60_000,
      };
      const [one, several] = [1, 2].map((count) => {
        const [path] = ask(network, from, to, { ...request, count }, { relaxations: false }).paths;
        return path && [path.metrics.te, path.segments.length];
      });
      expect(one).toEqual(several);
      long += +(one?.[1] > 2);
    }
  });
  expect(long).toBeGreaterThan(20);
});
