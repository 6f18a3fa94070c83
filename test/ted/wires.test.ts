import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { linksOf } from '../../src/feeds/ospf/facts/links.js';
import { diffTopologies } from '../../src/history/diff.js';
import { computePath } from '../../src/paths/compute.js';
import { inDomain } from '../../src/ted/facts.js';
import { scopeKey, scopesOf } from '../../src/ted/scope.js';
import { Ted } from '../../src/ted/ted.js';
import { ends, router, tedOf } from './support.js';

/** Two areas share a feed, and two levels do not. */
const SCOPES = [
  { feed: 'a', protocol: 'ospfv2', area: '0.0.0.0' },
  { feed: 'a', protocol: 'ospfv2', area: '0.0.0.1' },
  { feed: 'b', protocol: 'isis', area: 'level-1' },
  { feed: 'c', protocol: 'isis', area: 'level-2' },
  { feed: 'd', protocol: 'ospfv3', area: '0.0.0.0' },
];

/** A real wire, the scopes that it is in, and what each shows of it. */
const wire = fc.record({
  ends: fc.shuffledSubarray(['r1', 'r2', 'r3'], { minLength: 2, maxLength: 2 }),
  shown: fc.array(fc.constantFrom(undefined, undefined, 'address', 'address', 'id', 'both', 'nothing'), {
    minLength: 5,
    maxLength: 5,
  }),
});

function topologyOf(wires) {
  const ted = new Ted();
  const feeds = new Map(SCOPES.map(({ feed, protocol }) => [feed, { protocol, links: { r1: [], r2: [], r3: [] } }]));
  const metricOf = (number, scope) => 100 * (number + 1) + scope;
  wires.forEach(({ ends, shown }, number) =>
    shown.forEach((how, scope) => {
      for (const side of how ? [0, 1] : []) {
        feeds.get(SCOPES[scope].feed).links[ends[side]].push({
          to: ends[1 - side],
          area: SCOPES[scope].area,
          igpMetric: metricOf(number, scope),
          localAddress: how === 'address' || how === 'both' ? `10.0.${number}.${side + 1}` : undefined,
          ...((how === 'id' || how === 'both') && {
            localId: 10 * number + side + 1,
            remoteId: 10 * number + 2 - side,
          }),
        });
      }
    }),
  );
  for (const [name, { protocol, links }] of feeds) {
    const feed = ted.openFeed({ protocol, name });
    for (const [id, own] of Object.entries(links)) feed.set(router(id, own));
  }
  return ted.snapshot().toTopology();
}

describe('wires in any scopes', () => {
  const networks = fc.array(wire, { minLength: 1, maxLength: 5 });
  const metricsOf = (link) => scopesOf(link).map(({ igpMetric }) => igpMetric);
  const wiresOf = (link) => new Set(metricsOf(link).map((metric) => Math.floor(metric / 100)));

  test('no advertised two-way link is missing from both lists, and none is there twice', () => {
    fc.assert(
      fc.property(networks, (wires) => {
        const { links, inactiveLinks } = topologyOf(wires);
        const advertised = wires.flatMap(({ ends, shown }, number) =>
          shown.flatMap((how, scope) =>
            how ? ends.map((from) => `${from} ${scopeKey(SCOPES[scope])} ${100 * (number + 1) + scope}`) : [],
          ),
        );
        const listed = [...links, ...inactiveLinks].flatMap((link) =>
          scopesOf(link).map((scope) => `${link.from} ${scopeKey(scope)} ${scope.igpMetric}`),
        );
        expect(listed.sort()).toEqual(advertised.sort());
      }),
      { numRuns: 400 },
    );
  });

  test('no more links can be used between two routers than there are wires', () => {
    fc.assert(
      fc.property(networks, (wires) => {
        const { links } = topologyOf(wires);
        for (const { from, to } of links) {
          const real = wires.filter(
            ({ ends, shown }) => ends.includes(from) && ends.includes(to) && shown.some(Boolean),
          );
          expect(links.filter((link) => link.from === from && link.to === to).length).toBeLessThanOrEqual(real.length);
        }
      }),
      { numRuns: 400 },
    );
  });

  test('where all scopes show addresses, or all identifiers, each wire is exactly one usable link each way', () => {
    fc.assert(
      fc.property(networks, fc.constantFrom('address', 'id'), (random, how) => {
        const wires = random.map(({ ends, shown }) => ({
          ends,
          shown: shown.map((each) => each && (each === 'both' ? each : how)),
        }));
        const { links, inactiveLinks } = topologyOf(wires);
        expect(inactiveLinks).toEqual([]);
        expect(links.map((link) => wiresOf(link).size)).toEqual(
          wires.filter(({ shown }) => shown.some(Boolean)).flatMap(() => [1, 1]),
        );
      }),
      { numRuns: 200 },
    );
  });
});

describe('GMPLS links', () => {
  const descriptor = (type) => [
    { type, encoding: type === 'lsc' ? 'lambda' : 'packet', maxLspBandwidth: Array(8).fill(1e10) },
  ];
  /** The two routers have a numbered control channel, and an unnumbered TE link. */
  const pair = (types) =>
    tedOf({
      ospfv2: types.map((type, side) => {
        const [id, far] = [`10.255.0.${side + 1}`, `10.255.0.${2 - side}`];
        const adjacencies = [{ type: 1, linkId: far, linkData: `192.0.2.${side + 1}`, metric: 10 }];
        const teLinks = [
          {
            linkId: far,
            teMetric: 5,
            identifiers: { local: 7 + side, remote: 8 - side },
            switchingCapabilities: type && descriptor(type),
          },
        ];
        return {
          ...router(id),
          links: linksOf({ areaId: 0, adjacencies, extensions: [], teLinks, teStandsIn: false }),
        };
      }),
    });

  test('a lambda link needs no adjacency, and is not its control channel', () => {
    const request = { from: '10.255.0.1', to: '10.255.0.2', gmpls: { switching: 'lsc' } };
    const [{ ero }] = computePath(pair(['lsc', 'lsc']).ted.snapshot(), request).paths;
    expect(ero).toEqual([{ node: '10.255.0.2', routerId: '10.255.0.2', interfaceId: 8 }]);
  });

  test("nor does a router's link to a cross-connect, but a packet link's leftover stays inactive", () => {
    expect(pair(['psc-1', 'lsc']).topology().inactiveLinks).toEqual([]);
    expect(
      pair(['psc-1', 'psc-1'])
        .topology()
        .inactiveLinks.map(({ reason }) => reason),
    ).toEqual(['no-adjacency', 'no-adjacency']);
  });
});

describe('domains', () => {
  const twoDomains = (inventory, [west, east] = [[], []]) => {
    const ted = new Ted({ inventory });
    for (const [domain, more] of Object.entries({ west, east })) {
      const feed = inDomain(ted, domain).openFeed({ protocol: 'ospfv2', name: 'ospfv2' });
      feed.set(router('1', ['2']));
      feed.set(router('2', ['1', ...more]));
    }
    return ted.snapshot();
  };
  const across = (snapshot) => computePath(snapshot, { from: '1@west', to: '1@east' }).paths[0]?.nodes;

  test('that reuse router IDs stay apart', () => {
    expect(ends(twoDomains().toTopology().links)).toEqual([
      '1@east>2@east',
      '1@west>2@west',
      '2@east>1@east',
      '2@west>1@west',
    ]);
    expect(() => computePath(twoDomains(), { from: '1', to: '2@west' })).toThrow('fits 2 nodes');
  });

  test('join at routers that the inventory calls the same', () => {
    expect(across(twoDomains({ sameRouters: [['2@west', '2@east']] }))).toEqual(['1@west', '2@east', '1@east']);
  });

  test('join at inter-AS links', () => {
    const link = (remoteAs) => [{ to: '2', area: undefined, igpMetric: undefined, teMetric: 1, remoteAs }];
    expect(across(twoDomains({}, [link(2), link(1)]))).toEqual(['1@west', '2@west', '2@east', '1@east']);
  });
});

test('one of 20,000 routes that flaps changes one small record', () => {
  const external = (at) => ({ prefix: `100.${64 + (at >> 8)}.${at & 255}.0/24`, kind: 'external', metric: 1 });
  const prefixes = Array.from({ length: 20_000 }, (_, at) => external(at));
  const { ted, feeds } = tedOf({ ospfv2: [router('a', [], { prefixes })] });
  const before = ted.snapshot();
  feeds.ospfv2.set(router('a', [], { prefixes: prefixes.slice(1) }));
  expect(JSON.stringify(ted.snapshot().changesSince(before)).length).toBeLessThan(5000);
  expect(diffTopologies(before, ted.snapshot()).nodes).toMatchObject([
    { fields: [{ before: [prefixes[0]], after: [] }] },
  ]);
  expect(ted.snapshot().toTopology().nodes[0].prefixes).toHaveLength(19_999);
});
