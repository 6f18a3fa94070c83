import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { computePath } from '../../src/paths/compute.js';
import { applyChanges } from '../../src/planning/changes.js';
import { checkAlgorithms } from '../../src/routing/findings.js';
import { trace } from '../../src/routing/trace.js';
import { findFaults } from '../../src/ted/findings.js';
import { snapshotOf } from '../support/topology.js';
import { branchesOf, routeOf, wires } from './support.js';

const nodesOf = (ids, more = {}) => [...ids].map((id) => ({ id, ...more[id] }));
const [BACKBONE, AREA] = [{ area: '0.0.0.0' }, { area: '0.0.0.1' }];

describe('traces', () => {
  test('split evenly at each router, not over whole branches', () => {
    const links = wires(
      ['a', 'b', 1],
      ['a', 'c', 1],
      ['b', 'd', 1],
      ['b', 'e', 1],
      ['c', 'e', 1],
      ['d', 'f', 1],
      ['e', 'f', 1],
    );
    expect(trace(snapshotOf({ nodes: nodesOf('abcdef'), links }), { from: 'a', to: 'f' })).toMatchObject({
      branchCount: 3,
      shares: { 'a-b': 0.5, 'a-c': 0.5, 'b-d': 0.25, 'b-e': 0.25, 'c-e': 0.5, 'd-f': 0.25, 'e-f': 0.75 },
    });
  });

  test('leave by the forwarding address, not by the boundary router', () => {
    const prefixes = (more) => ({
      prefixes: more.map((prefix) => ({ metric: 1, kind: 'intra-area', ...BACKBONE, ...prefix })),
    });
    const nodes = nodesOf('abc', {
      a: prefixes([{ prefix: '0.0.0.0/0', kind: 'external' }]),
      b: prefixes([{ prefix: '10.0.0.0/8', kind: 'external', forwardingAddress: '192.0.2.1' }]),
      c: prefixes([{ prefix: '192.0.2.0/24' }]),
    });
    const snapshot = snapshotOf({ nodes, links: wires(['a', 'b', 1, BACKBONE], ['a', 'c', 1, BACKBONE]) });
    expect(branchesOf(snapshot, { from: 'a', to: '10.1.1.1' })).toEqual(['a c leaves']);
  });

  test('show the loop that two protocols make when each is fed from the other', () => {
    const external = (more) => ({ prefixes: [{ prefix: '10.1.0.0/16', kind: 'external', metric: 1, ...more }] });
    const nodes = nodesOf('ab', { a: external({ protocol: 'ospfv2' }), b: external({ area: 'level-2' }) });
    const scopes = [
      { ...BACKBONE, igpMetric: 1 },
      { area: 'level-2', igpMetric: 1 },
    ];
    const snapshot = snapshotOf({ nodes, links: wires(['a', 'b', 1, { scopes }]) });
    expect(branchesOf(snapshot, { from: 'a', to: '10.1.0.1' })).toEqual(['a b a loop']);
  });

  test('carry all the traffic along least-cost routes, as Floyd and Warshall find them', () => {
    const span = fc.tuple(fc.nat(5), fc.nat(5), fc.integer({ min: 1, max: 3 })).filter(([a, b]) => a !== b);
    fc.assert(
      fc.property(fc.array(span, { minLength: 4, maxLength: 14 }), fc.nat(7), (spans, overloaded) => {
        const ids = [...'012345'];
        const links = spans.map(([a, b, igpMetric], at) => ({ id: `l${at}`, from: `${a}`, to: `${b}`, igpMetric }));
        const least = ids.map((a) =>
          ids.map((b) =>
            Math.min(
              a === b ? 0 : Infinity,
              ...links.filter(({ from, to }) => from === a && to === b).map((link) => link.igpMetric),
            ),
          ),
        );
        for (const via of ids.filter((id) => id !== `${overloaded}`))
          for (const a of ids) for (const b of ids) least[a][b] = Math.min(least[a][b], least[a][via] + least[via][b]);
        const snapshot = snapshotOf({ nodes: nodesOf(ids, { [overloaded]: { overloaded: true } }), links });
        for (const to of ids.slice(1)) {
          const { status, shares } = trace(snapshot, { from: '0', to });
          const mean = links.reduce((sum, { id, igpMetric }) => sum + igpMetric * (shares[id] ?? 0), 0);
          expect(status === 'delivered' ? Number(mean.toFixed(9)) : Infinity).toBe(least[0][to]);
          expect(routeOf(snapshot, '0', to)?.metric ?? Infinity).toBe(least[0][to]);
        }
      }),
      { numRuns: 60 },
    );
  });
});

test('an address that one router lists and two attract leads to the nearer', () => {
  const prefixes = [{ prefix: '192.0.2.1/32', kind: 'intra-area', metric: 0 }];
  const nodes = nodesOf('abc', { b: { addresses: ['192.0.2.1'], prefixes }, c: { prefixes } });
  const snapshot = snapshotOf({ nodes, links: wires(['a', 'b', 9], ['a', 'c', 1]) });
  expect(computePath(snapshot, { from: 'a', to: '192.0.2.1' }).paths[0].nodes).toEqual(['a', 'c']);
});

test('colours that an application gets in two sets all count', () => {
  const applicationAttributes = [[1], [40]].map((adminGroups) => ({ applications: ['rsvp-te'], adminGroups }));
  const snapshot = snapshotOf({ nodes: nodesOf('ab'), links: wires(['a', 'b', 1, { applicationAttributes }]) });
  const statusWithout = (bit) => computePath(snapshot, { from: 'a', to: 'b', affinity: { excludeAny: [bit] } }).status;
  expect([1, 40, 41].map(statusWithout)).toEqual(['no-path', 'no-path', 'found']);
});

describe('areas', () => {
  const links = wires(
    ['a', 'x', 1, BACKBONE],
    ['a', 'y', 2, BACKBONE],
    ['x', 'y', 1, BACKBONE],
    ['x', 'z', 10, AREA],
    ['y', 'z', 1, AREA],
    ['x', 'y', 50, { ...AREA, id: undefined }],
  );

  test('a document that lists no summaries has the usual ones, and a route within the area beats a shorter one', () => {
    const snapshot = snapshotOf({ nodes: nodesOf('axyz'), links });
    expect(branchesOf(snapshot, { from: 'a', to: 'z' })).toEqual(['a y z delivered', 'a x z delivered'].sort());
    expect(routeOf(snapshot, 'x', 'z')).toMatchObject({ kind: 'intra-area', metric: 10 });
  });

  test('a range discards what none of its networks holds, and stays while a failure moves a plain summary', () => {
    const summary = (prefix, metric) => ({ prefix, kind: 'inter-area', metric, ...BACKBONE });
    const own = (prefix) => ({ prefix, kind: 'intra-area', metric: 0, ...AREA });
    const nodes = nodesOf('axyz', {
      x: { prefixes: [summary('10.1.0.0/16', 10), summary('10.2.0.0/24', 10)] },
      y: { prefixes: [summary('10.2.0.0/24', 1)] },
      z: { prefixes: [own('10.1.1.0/24'), own('10.2.0.0/24')] },
    });
    const snapshot = snapshotOf({ nodes, links });
    expect(branchesOf(snapshot, { from: 'a', to: '10.1.9.9' })).toEqual(['a x dropped']);
    const failed = applyChanges(snapshot, { fail: { links: ['y-z'] } });
    expect([snapshot, failed].map((each) => routeOf(each, 'a', '10.2.0.0/24').metric)).toEqual([3, 11]);
    expect(branchesOf(failed, { from: 'a', to: '10.1.1.1' })).toEqual(['a x z delivered']);
  });

  test('a router that is overloaded in one level carries transit in the other', () => {
    const [one, two] = [{ area: 'level-1' }, { area: 'level-2' }];
    const nodes = nodesOf('abcde', { c: { scopes: [{ ...two, overloaded: true }] } });
    const snapshot = snapshotOf({
      nodes,
      links: wires(['a', 'c', 1, one], ['c', 'b', 1, one], ['d', 'c', 1, two], ['c', 'e', 1, two]),
    });
    const outcomes = ([from, to]) => [trace(snapshot, { from, to }).status, computePath(snapshot, { from, to }).status];
    expect(['ab', 'de'].map(outcomes)).toEqual([
      ['delivered', 'found'],
      ['dropped', 'no-path'],
    ]);
  });
});

describe('flexible algorithms', () => {
  const router = (index, more) => ({
    segmentRouting: {
      srgb: [{ start: 1000 * index, size: 100 }],
      algorithms: [0, 128],
      prefixSids: [{ prefix: `10.0.0.${index}/32`, index, algorithm: 128, node: true }],
      ...more,
    },
  });
  const links = wires(
    ['a', 'b', 1, { delayUs: 50, srlgs: [7] }],
    ['b', 'd', 1, { delayUs: 50 }],
    ['a', 'c', 5, { delayUs: 10, adminGroups: [1] }],
    ['c', 'd', 5, { delayUs: 10 }],
  );
  const defining = (first, second, c) =>
    snapshotOf({
      nodes: nodesOf('abcd', {
        a: router(1, { definitions: [{ algorithm: 128, metricType: 'igp', priority: 1, ...first }] }),
        b: router(2, second && { definitions: [{ algorithm: 128, metricType: 'igp', priority: 1, ...second }] }),
        c: router(3, c),
        d: router(4),
      }),
      links,
    });
  const labels = (snapshot) => routeOf(snapshot, 'a', '10.0.0.4/32', 128)?.nextHops.map(({ label }) => label);
  const delay = { metricType: 'delay' };

  test.each([
    ['its metric', [delay], [3004]],
    ['an excluded colour', [{ ...delay, excludeAny: [1] }], [2004]],
    ['an excluded risk group', [{ excludeSrlgs: [7] }], [3004]],
    ['a metric that no link has', [{ metricType: 'te' }], undefined],
    ['the higher priority', [{ ...delay, priority: 2 }, {}], [3004]],
    ['the higher ID', [delay, {}], [2004]],
    ['who takes part', [delay, undefined, { algorithms: [0] }], [2004]],
  ])('routes follow %s', (_, definitions, expected) => expect(labels(defining(...definitions))).toEqual(expected));

  test('clashing and unknown definitions are findings', () => {
    const codes = (snapshot) =>
      findFaults(snapshot, [checkAlgorithms])
        .map(({ code }) => code)
        .filter((code) => code !== 'missing-te');
    expect([defining(delay, delay), defining(delay, {}), defining({ metricType: 9 })].map(codes)).toEqual([
      [],
      ['definitions-clash'],
      ['definition-unsupported'],
    ]);
  });
});
