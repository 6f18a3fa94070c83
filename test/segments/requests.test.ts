import { describe, expect, test } from 'vitest';
import { algorithmGraph } from '../../src/routing/algorithm-graph.js';
import { cairn, fixture, scratchFile } from '../support/cairn.js';
import { ask, sidsOf, srDocument, srNetwork } from './support.js';

const DIAMOND = 'ab ac bd cd';
const ecmp = { ecmp: true };

describe('ecmp', () => {
  test('one label spreads where forcing a path takes two, and is offered as the way out', () => {
    const network = srNetwork(DIAMOND, { links: (id) => id === 'cd' && { delayUs: 5000 } });
    const { reason } = ask(network, 'a', 'd', { setup: 'sr', msd: 1 });
    expect(reason.relaxations[0].fields).toEqual(['ecmp']);
    const [path] = ask(network, 'a', 'd', reason.relaxations[0].request).paths;
    expect(path).toMatchObject({
      segments: [{ kind: 'node', label: 16004, from: 'a', to: 'd', links: ['ab', 'ac', 'bd', 'cd'] }],
      shares: { ab: 0.5, ac: 0.5, bd: 0.5, cd: 0.5 },
      metrics: { te: 20, delayUs: 6000, bandwidth: 16e9 },
    });
  });

  test('a margin buys fewer segments', () => {
    const network = srNetwork(DIAMOND, { links: (id) => id === 'cd' && { teMetric: 12 } });
    const lists = [undefined, 1, 2, '9%', '10%'].map((margin) => sidsOf(ask(network, 'a', 'd', { ...ecmp, margin })));
    expect(lists).toEqual([[16002, 16004], [16002, 16004], [16004], [16002, 16004], [16004]]);
  });

  test('bandwidth that no link has fits by shares, and too much is told the most that does', () => {
    const network = srNetwork(DIAMOND);
    expect(sidsOf(ask(network, 'a', 'd', { ...ecmp, bandwidth: '16G' }))).toEqual([16004]);
    const { reason } = ask(network, 'a', 'd', { ...ecmp, bandwidth: '17G' });
    expect([reason.code, reason.relaxations[0].message]).toEqual(['shares', 'at most 16 Gbit/s fits']);
  });

  test('too small a depth is told the least that does', () => {
    const { reason } = ask(srNetwork(DIAMOND), 'a', 'd', { ...ecmp, msd: 1, via: ['b'] });
    expect(reason.relaxations.map(({ message }) => message)).toContain('possible with 2 segments');
  });

  test.each([
    [{ margin: 5 }, 'margin: needs "ecmp"'],
    [{ ...ecmp, setup: 'rsvp-te' }, 'ecmp: needs "setup": "sr" or "srv6"'],
    [{ ...ecmp, bidirectional: true }, 'bidirectional: with "ecmp"'],
    [{ ...ecmp, margin: 1, objective: 'bandwidth' }, 'margin: is a cost'],
    [{ ...ecmp, margin: 'ten' }, 'a percentage such as'],
    [{ algorithm: 130 }, 'no router defines algorithm 130'],
  ])('%j is refused', (request, message) => {
    expect(() => ask(srNetwork(DIAMOND), 'a', 'd', request)).toThrow(message);
  });

  test('the command shows each link with its share', async () => {
    const file = scratchFile('diamond.json', JSON.stringify(srDocument(DIAMOND)));
    const { stdout } = await cairn(['path', 'a', 'd', '--ecmp', '--margin', '10%', '--load', file]);
    expect(stdout).toContain('Segments: 16004 (node, d)');
    expect(stdout).toMatch(/16004 +cd +50 %/);
  });
});

describe('an anycast SID', () => {
  // The IGP prefers the direct link ae, which the requests exclude.
  const planes = (routers) =>
    srNetwork('ab ac bd cd de ae', { routers, links: (id) => id === 'ae' && { igpMetric: 25 } });
  const around = { ...ecmp, exclude: { links: ['ae'] }, bandwidth: '8G', objective: 'bandwidth' };

  test('is the destination, at whichever owners the routers choose', () => {
    const [path] = ask(
      planes((id) => ({ anycast: 'bc'.includes(id) })),
      'a',
      '10.254.0.1',
      ecmp,
    ).paths;
    expect(path.segments).toMatchObject([{ kind: 'anycast', label: 16050, prefix: '10.254.0.1/32', ends: ['b', 'c'] }]);
    expect(path.shares).toEqual({ ab: 0.5, ac: 0.5 });
  });

  test('steers over all its owners, unless they would read the next label differently', () => {
    const wires = 'ab ac bd cd ad';
    const request = { ...around, exclude: { links: ['ad'] }, bandwidth: '12G' };
    const owners = (srgb) => (id) => ({
      anycast: 'bc'.includes(id),
      segmentRouting: id === 'c' && srgb ? { srgb } : {},
    });
    expect(sidsOf(ask(srNetwork(wires, { routers: owners() }), 'a', 'd', request))).toEqual([16050, 16004]);
    const differing = srNetwork(wires, { routers: owners([{ start: 20000, size: 1000 }]) });
    expect(ask(differing, 'a', 'd', request).status).toBe('no-path');
  });
});

describe.each([false, true])('with ecmp %s', (ecmp) => {
  test('sidProtection chooses among SIDs, or refuses them', () => {
    const sids = { ab: [{ label: 101 }, { label: 102, backup: true }], ac: [{ label: 103 }] };
    const network = srNetwork('ab ac bd cd ad', {
      links: (id, from) => ({
        igpMetric: 'abac'.includes(id) ? 50 : 10,
        teMetric: id === 'ad' ? 99 : 10,
        ...(from === 1 && sids[id] && { adjacencySids: sids[id] }),
      }),
    });
    const lists = (to) =>
      ['required', 'preferred', 'unwanted', 'forbidden'].map((sidProtection) =>
        sidsOf(ask(network, 'a', to, { ecmp, sidProtection })),
      );
    expect(lists('b')).toEqual([[102], [102], [101], [101]]);
    expect(lists('c').map((list) => list.join(' '))).toEqual(['102 16003', '103', '103', '103']);
    expect(lists('d')[3]).toEqual([expect.toBeOneOf([101, 103]), 24004]);
  });

  test("an algorithm's label follows its links and its metric", () => {
    const definitions = [{ algorithm: 128, metricType: 'delay', priority: 1, excludeAny: [3] }];
    const network = srNetwork('ab ac bd cd ad ae ed', {
      routers: (id, number) =>
        id !== 'e' && {
          segmentRouting: {
            algorithms: [0, 128],
            definitions,
            prefixSids: [{ prefix: `10.255.0.${number}/32`, index: 100 + number, algorithm: 128, node: true }],
          },
        },
      links: (id) => ({ ad: { adminGroups: [3] }, ac: { delayUs: 400, teMetric: 90 } })[id],
    });
    const answer = ask(network, 'a', 'd', { ecmp, algorithm: 128 });
    expect([sidsOf(answer), answer.paths[0].nodes, answer.paths[0].metrics.algorithm]).toEqual([
      [16104],
      ['a', 'c', 'd'],
      1400,
    ]);
    expect(sidsOf(ask(network, 'a', 'd', { ecmp, algorithm: 128, objective: 'te' }))).toEqual([16102, 16104]);
    const { reason } = ask(network, 'a', 'e', { ecmp, algorithm: 128 });
    expect(reason.message).toMatch(/not being in the algorithm; possible without algorithm 128/);
    const graph = algorithmGraph(network, 128);
    expect([graph.nodes.join(''), graph.links.map(({ id }) => id).join(' ')]).toEqual([
      'abcd',
      'ab ac ba bd ca cd db dc',
    ]);
  });

  test('an IPv6 destination gets IPv6 SIDs, and only links that route IPv6', () => {
    const level = (topology) => ({ protocol: 'isis', area: 'level-2', topology, igpMetric: 10 });
    const network = srNetwork('ab bc ac', {
      routers: (id, number) => ({
        addresses: [`2001:db8::${number}`],
        segmentRouting: { prefixSids: [{ prefix: `2001:db8::${number}/128`, index: 60 + number, node: true }] },
      }),
      links: (id) => ({ area: 'level-2', scopes: id === 'ac' ? [level()] : [level(), level(2)] }),
    });
    const answers = ['c', '2001:db8::3'].map((to) => ask(network, 'a', to, { ecmp, setup: 'sr' }));
    expect(answers.map((answer) => [sidsOf(answer), answer.paths[0].links])).toEqual([
      [[16003], ['ac']],
      [[16063], ['ab', 'bc']],
    ]);
  });
});

test.each([false, true])(
  'in the capture of the flex lab, with ecmp %s, algorithm 128 from r1 to r5 is one label',
  async (ecmp) => {
    const flags = [
      '--algorithm',
      '128',
      ...(ecmp ? ['--ecmp'] : []),
      '--json',
      '--load',
      fixture('routes/flex.pcapng.gz'),
    ];
    const answer = JSON.parse((await cairn(['path', 'r1', 'r5', ...flags])).stdout);
    expect([sidsOf(answer), answer.paths[0].nodes]).toEqual([[16105], [1, 3, 4, 5].map((n) => `10.255.0.${n}`)]);
  },
);
