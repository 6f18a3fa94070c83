// RUNS=50 tries fifty times as many networks, and SEED=n other ones.
import { describe, expect, test } from 'vitest';
import { solve } from '../../algorithms/paths/solve.js';
import { answerSteps, computePath } from '../../src/paths/compute.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import { checkLists } from '../segments/verdict.js';
import { BruteForce } from './brute-force.js';
import { FEATURES, forManySeeds, randomNetwork, randomRequest, randomTraits } from './random.js';
import { checkAnswer, checkedPaths } from './verdict.js';

const NAMES = Object.keys(FEATURES);

/** Calls `check` with a few requests on each of many networks. */
function forManyCases(networks, featuresOf, check, salt) {
  forManySeeds(
    networks,
    (dice) => {
      const features = featuresOf(dice);
      const network = randomNetwork(dice, randomTraits(dice, features));
      const snapshot = Snapshot.of(network);
      for (let round = 0; round < 4; round++) check(snapshot, network, randomRequest(dice, network, features), dice);
    },
    salt,
  );
}

/** A test in which nearly every request has a path, or nearly none, would prove little. */
function expectBothOutcomes(statuses) {
  const share = statuses.filter((status) => status === 'found').length / statuses.length;
  expect(share).toBeGreaterThan(0.1);
  expect(share).toBeLessThan(1);
}

describe('the answer is that of brute force', () => {
  test.each(NAMES)('with %s', (feature) => {
    const statuses = [];
    forManyCases(
      30,
      () => [feature],
      (...given) => statuses.push(checkAnswer(...given.slice(0, 3)).status),
    );
    expectBothOutcomes(statuses);
  });

  test('with every two features', () => {
    const statuses = [];
    NAMES.forEach((first, index) => {
      for (const second of NAMES.slice(index + 1)) {
        forManyCases(
          4,
          () => [first, second],
          (...given) => statuses.push(checkAnswer(...given.slice(0, 3)).status),
          statuses.length,
        );
      }
    });
    expectBothOutcomes(statuses);
  });

  test('with any of them, and with bandwidth that is booked or given back', () => {
    const statuses = [];
    forManyCases(
      300,
      (dice) => dice.some(25, NAMES),
      (snapshot, network, request, dice) => {
        const amounts = new Map(network.links.map(({ id }) => [id, dice.pick(0, 0, 1, 2, -1) * 2 ** 30]));
        statuses.push(
          checkAnswer(snapshot, network, request, { booked: dice.maybe(30, ({ id }) => amounts.get(id)) }).status,
        );
      },
    );
    expectBothOutcomes(statuses);
  });
});

test('ties break the same way, in whatever order the network came', () => {
  forManyCases(
    60,
    (dice) => dice.some(15, NAMES),
    (snapshot, { nodes, links }, request, dice) => {
      const shuffled = Snapshot.of({ nodes: dice.shuffled(nodes), links: dice.shuffled(links) });
      expect(computePath(shuffled, request, { relaxations: false })).toEqual(
        computePath(snapshot, request, { relaxations: false }),
      );
    },
  );
});

test('every relaxation has a path, and a cut parts the ends', () => {
  const fields = new Set();
  forManyCases(
    120,
    (dice) => dice.some(25, NAMES),
    (snapshot, network, request) => {
      const { reason } = checkAnswer(snapshot, network, request, { relaxations: true });
      for (const relaxation of reason?.relaxations ?? []) {
        const check = relaxation.request.ecmp ? checkLists : checkAnswer;
        expect(check(snapshot, network, JSON.parse(JSON.stringify(relaxation.request))).status).toBe('found');
        for (const field of relaxation.fields) fields.add(field.split('.')[0]);
      }
      if (reason?.code === 'links-refused' || reason?.code === 'disconnected') {
        const blocking = (reason.blockingLinks ?? []).map(({ id }) => id);
        const truth = new BruteForce(
          { ...network, links: network.links.filter(({ id }) => !blocking.includes(id)) },
          request,
        );
        expect(truth.legs.some(({ from, to }) => truth.pathsBetween(from, to).length === 0)).toBe(true);
      }
    },
  );
  expect([...fields]).toEqual(
    expect.arrayContaining(['bandwidth', 'bounds', 'affinity', 'exclude', 'via', 'disjoint', 'gmpls', 'setup']),
  );
});

test('a search that is cut short claims no more than it knows', () => {
  let cutShort = 0;
  const hard = ['bounds', 'via', 'count', 'disjoint', 'partner', 'sr', 'objective'];
  forManyCases(
    150,
    (dice) => dice.some(35, hard),
    (snapshot, network, request, dice) => {
      let polls = dice.below(8);
      const steps = answerSteps(snapshot, request, { relaxations: false });
      let step = steps.next();
      while (!step.done) step = steps.next(solve(step.value, () => --polls < 0));
      const answer = step.value;
      const truth = new BruteForce(network, request);
      const [paths, { scores, lastResort }] = [checkedPaths(truth, answer), truth.best()];
      if (answer.status === 'no-path') expect(scores).toEqual([]);
      if (answer.optimal) expect(truth.score(request.disjoint ? paths : paths.slice(-1))).toEqual(scores.at(-1));
      if (answer.lowerBound === undefined || scores.length === 0 || lastResort) return;
      cutShort++;
      expect(answer.lowerBound).toBeLessThanOrEqual(scores.at(-1)[1] + 1e-6);
    },
  );
  expect(cutShort).toBeGreaterThan(20);
});
