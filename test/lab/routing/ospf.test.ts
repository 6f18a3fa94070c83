// What the random labs lack: a virtual link, an area range, forwarding addresses, BIRD's opinion, and OSPFv3.
import { expect, test } from 'vitest';
import { tableOf } from '../../routing/support.js';
import { startLab } from '../../support/lab.js';
import { expectSameRoutes, routesOf, settled, zebraTable } from './support.js';

const link = (ends, area, igp = 10) => ({ ends, area, igp, te: 10, bandwidth: 1e10 });
const ospf = (...lines) => ['router ospf', ...lines, 'exit'];

test.concurrent(
  'FRR and BIRD route over a virtual link, a range and forwarding addresses as Cairn says',
  { timeout: 400_000 },
  async () => {
    const birdLink = (number, type) => `interface "l${number}" { type ${type}; cost 10; hello 1; dead 4; wait 2; };`;
    const lab = await startLab({
      routers: 7,
      // Area 2 hangs on r4, which reaches the backbone by a virtual link across area 1. Area 3 is an NSSA.
      links: [
        link([1, 2, 7], 0),
        link([2, 3], 1),
        link([3, 4], 1),
        link([2, 4], 1, 20),
        link([4, 5], 2),
        link([1, 6], 3),
        link([7, 2], 0),
      ],
      areas: { 3: 1, 4: 1, 5: 2, 6: 3 },
      taps: [{ router: 1 }, { router: 3, area: 1 }, { router: 5, area: 2 }, { router: 6, area: 3 }],
      daemons: { 1: ['staticd'], 3: ['staticd'], 6: ['staticd'] },
      config: {
        1: ['ip route 198.51.100.0/24 10.0.1.99', ...ospf(' area 3 nssa', ' redistribute static')],
        2: ospf(' area 1 virtual-link 10.255.0.4 hello-interval 1 dead-interval 4'),
        4: ospf(
          ' area 1 virtual-link 10.255.0.2 hello-interval 1 dead-interval 4',
          ' area 2 range 10.9.0.0/22 cost 77',
        ),
        3: ['ip route 203.0.113.0/24 blackhole', ...ospf(' redistribute static metric-type 1')],
        6: ['ip route 192.0.2.0/24 blackhole', ...ospf(' area 3 nssa', ' redistribute static')],
      },
      bird: {
        7: [
          'protocol kernel { ipv4 { export where source != RTS_DEVICE; }; merge paths on; }',
          `protocol ospf v2 { ecmp on; ipv4 { import all; }; area 0 { ${birdLink(1, 'broadcast')} ${birdLink(7, 'ptp')} }; }`,
        ],
      },
    });
    const cairn = await lab.serve([1, 2, 3, 4].flatMap((tap) => ['--ospf', `tap${tap}`]));
    await settled(async () => {
      const ours = tableOf(await routesOf(cairn, 7));
      const inKernel = JSON.parse(await lab.sh(7, 'ip -json route show proto bird'))
        .map(({ dst, gateway, nexthops = [{ gateway }] }) => [
          dst.includes('/') ? dst : `${dst}/32`,
          nexthops.flatMap((hop) => hop.gateway ?? []).sort(),
        ])
        .filter(([, hops]) => hops.length > 0);
      expect(ours).toEqual(Object.fromEntries(inKernel));
      expect(ours).toMatchObject({
        '10.9.0.0/22': ['10.0.1.2', '10.0.7.2'],
        '192.0.2.0/24': ['10.0.1.1'],
        '198.51.100.0/24': ['10.0.1.99'],
        '203.0.113.0/24': ['10.0.1.2', '10.0.7.2'],
      });
      await expectSameRoutes(lab, cairn, [1, 2, 3, 4, 5, 6]);
    });
    await lab.down();
  },
);

test.concurrent(
  'OSPFv3 routers in two areas leave by the interfaces that Cairn says',
  { timeout: 400_000 },
  async () => {
    const lab = await startLab({
      routers: 5,
      // FRR 8.4 keeps only one of two equal inter-area routes in OSPFv3.
      frr: 'trixie',
      protocols: ['ospf6'],
      links: [
        link([1, 2], 0),
        link([1, 3], 0),
        link([2, 4], 1),
        link([3, 4], 1),
        link([3, 4, 5], 1, 20),
        link([2, 3], 0, 30),
      ],
      areas: { 4: 1, 5: 1 },
      taps: [{ router: 1 }, { router: 4, area: 1 }],
      config: { 5: ['router ospf6', ' default-information originate always', 'exit'] },
    });
    const cairn = await lab.serve(['--ospfv3', 'tap1', '--ospfv3', 'tap2']);
    await settled(async () => {
      const { links } = await cairn.get('/v1/topology');
      // FRR's interface ID is the interface's index.
      const indexOf = ({ link: id }) => links.find((each) => each.id === id).localId;
      for (const router of [1, 2, 3, 4, 5]) {
        const routes = (await routesOf(cairn, router)).filter(({ nextHops }) => nextHops.length > 0);
        const ours = Object.fromEntries(
          routes.map(({ prefix, nextHops }) => [prefix, [...new Set(nextHops.map(indexOf))].sort()]),
        );
        expect(ours, `r${router}`).toEqual(
          await zebraTable(lab, router, 'ipv6', ({ interfaceIndex }) => interfaceIndex),
        );
        if (router === 1) expect(ours['2001:db8:ff::4/128']).toHaveLength(2);
        if (router === 1) expect(ours['::/0']).toBeDefined();
      }
    });
    await lab.down();
  },
);
