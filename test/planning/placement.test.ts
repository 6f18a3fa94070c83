import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { migrate } from '../../algorithms/placement/migrate.js';
import { place } from '../../algorithms/placement/place.js';
import { leastCostUnder, leastPeak, problems, utilizations } from './placement-oracle.js';

const peakOf = (problem, routes) => Math.max(...utilizations(problem, routes));

describe('placement', () => {
  test('is held against the exact optimum of HiGHS', () => {
    const outcomes = fc.sample(problems(), 60).flatMap((problem) => {
      if (problem.demands.length === 0) return [];
      const { assignment, lowerBound } = place(problem.network, problem.demands, true);
      problem.demands.forEach(({ choices }, index) => expect(choices).toContainEqual(assignment.routes[index]));
      const [peak, optimum] = [peakOf(problem, assignment.routes), leastPeak(problem)];
      expect(assignment.peak()).toBeCloseTo(peak, 9);
      expect(lowerBound).toBeLessThanOrEqual(optimum + 1e-6);
      expect(peak).toBeGreaterThanOrEqual(optimum - 1e-6);
      return { peak: peak / optimum, cost: assignment.cost() / leastCostUnder(problem, peak) };
    });
    for (const aim of ['peak', 'cost']) {
      const ratios = outcomes.map((outcome) => outcome[aim]);
      expect(ratios.filter((ratio) => ratio < 1.0001).length / ratios.length, aim).toBeGreaterThanOrEqual(0.95);
      expect(Math.max(...ratios), aim).toBeLessThan(1.05);
    }
  });

  test('never overbooks, and leaves out only demands that no route has room for', () => {
    let leftOut = 0;
    fc.assert(
      fc.property(problems([25, 35]), (problem) => {
        const { network, demands } = problem;
        const { assignment, lowerBound } = place(network, demands, false);
        const shares = utilizations(problem, assignment.routes);
        expect(Math.max(...shares)).toBeLessThanOrEqual(1);
        expect(lowerBound).toBeLessThanOrEqual(Math.max(...shares));
        for (const { choices, bandwidth } of demands.filter((_, index) => !assignment.routes[index])) {
          leftOut++;
          const hasRoom = (link) => shares[link] + bandwidth / network.capacity[link] < 1 + 1e-9;
          expect(choices.filter((route) => route.every(hasRoom))).toEqual([]);
        }
      }),
      { numRuns: 40 },
    );
    expect(leftOut).toBeGreaterThan(5);
  });

  test('out of time, still gives every demand a route and a valid bound', () => {
    for (const problem of fc.sample(problems(), 5)) {
      const late = place(problem.network, problem.demands, true, { progress() {}, isOutOfTime: () => true });
      expect(late.assignment.routes).not.toContain(undefined);
      expect(late.lowerBound).toBeLessThanOrEqual(leastPeak(problem) + 1e-6);
    }
  });
});

describe('migration', () => {
  test('keeps to the limit, never overbooks on the way, and never ends with a higher peak', () => {
    let improved = 0;
    fc.assert(
      fc.property(problems([60, 100]), fc.constantFrom(0, 1, 2, 100), (problem, maxMoves) => {
        const routes = problem.demands.map(({ route }) => route);
        const before = peakOf(problem, routes);
        fc.pre(before <= 1);
        const { assignment, moves, lowerBound } = migrate(problem.network, problem.demands, maxMoves);
        expect(new Set(moves.map(({ demand }) => demand)).size).toBe(moves.length);
        expect(moves.length).toBeLessThanOrEqual(maxMoves);
        for (const { demand, route } of moves) {
          expect(problem.demands[demand].choices).toContainEqual(route);
          routes[demand] = route;
          expect(peakOf(problem, routes)).toBeLessThanOrEqual(1);
        }
        expect(routes).toEqual(assignment.routes);
        expect(peakOf(problem, routes)).toBeLessThanOrEqual(before);
        expect(peakOf(problem, routes)).toBeGreaterThanOrEqual(lowerBound);
        if (peakOf(problem, routes) < before) improved++;
      }),
      { numRuns: 50 },
    );
    expect(improved).toBeGreaterThan(10);
  });
});
