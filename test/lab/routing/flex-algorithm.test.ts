// Flexible algorithms and SRv6 on FRR 10.3, heard live.
import { expect, test } from 'vitest';
import { labDescription, startLab } from '../../support/lab.js';
import { routesOf, settled } from './support.js';

const ROUTERS = [1, 2, 3, 4, 5];
const IMPLICIT_NULL = 3;

/** "prefix metric next-hop label" for each next hop of a prefix that has a SID. A further next hop has a row of its own. */
async function frrRoutes(lab, router, algorithm) {
  const text = await lab.vtysh(router, `show isis route prefix-sid ${algorithm ? `algorithm ${algorithm}` : ''}`);
  let route;
  return [...text.matchAll(/^ +(?:(\S+\/32) +(\d+) +)?l\d+ +([\d.]+) +\d+ +(?:Pop\(\d+\)|Swap\(\d+, (\d+)\)) +(\d+)/gm)]
    .filter((row) => Number(row[5]) === algorithm)
    .map(
      ([, prefix, metric, address, label = IMPLICIT_NULL]) =>
        `${(route = prefix ? `${prefix} ${metric}` : route)} ${address} ${label}`,
    )
    .sort();
}

async function expectSameAlgorithms(lab, cairn) {
  for (const router of ROUTERS) {
    for (const algorithm of [0, 128, 129]) {
      const ours = (await routesOf(cairn, router, `?algorithm=${algorithm}`)).flatMap(({ prefix, metric, nextHops }) =>
        nextHops.filter(({ label }) => label).map(({ address, label }) => `${prefix} ${metric} ${address} ${label}`),
      );
      expect(ours.sort(), `r${router}, algorithm ${algorithm}`).toEqual(await frrRoutes(lab, router, algorithm));
    }
  }
}

test(
  "each algorithm's routes and labels are FRR's, also after a colour changes; so are locators and SIDs",
  { timeout: 600_000 },
  async () => {
    const lab = await startLab({ ...labDescription('flex'), frr: 'trixie' });
    const cairn = await lab.serve(['--isis', 'tap1']);
    const wayOf = async () => {
      const { branches } = await cairn.post('/v1/traces', { from: 'r1', to: 'r5', labels: [16105] });
      return branches.map(({ nodes }) => nodes.map((id) => id.at(-1)).join(''));
    };
    await settled(async () => {
      expect(await wayOf()).toEqual(['1345']);
      expect((await cairn.get('/v1/topology')).links).toHaveLength(14);
      await expectSameAlgorithms(lab, cairn);
    });

    await settled(async () => {
      const { nodes, links } = await cairn.get('/v1/topology');
      for (const { id, name, srv6 } of nodes) {
        const lsp = await lab.vtysh(1, `show isis database detail ${name}.00-00`);
        const printed = (pattern) => [...lsp.matchAll(pattern)].map(([, value]) => value).sort();
        expect(srv6.locators.map(({ prefix }) => prefix)).toEqual(printed(/SRv6 Locator: (\S+)/g));
        expect(srv6.locators.flatMap(({ sids }) => sids.map(({ sid }) => sid))).toEqual(printed(/SID value: (\S+)/g));
        const endXSids = links
          .filter(({ from }) => from === id)
          .flatMap(({ srv6Sids }) => srv6Sids.map(({ sid }) => sid));
        expect(endXSids.sort()).toEqual(printed(/End\.X SID: (\S+),/g));
        const { segmentsLeft, endPop, encapsulation, endDecapsulation } = srv6.msd;
        expect(await lab.vtysh(1, 'show isis segment-routing srv6 node')).toMatch(
          new RegExp(`000${id.at(-1)} +SPF +${segmentsLeft} +${endPop} +${encapsulation} +${endDecapsulation}`),
        );
      }
    });

    const paint = (router, link, ...lines) => lab.configure(router, `interface l${link}`, 'link-params', ...lines);
    for (const router of [3, 4]) await paint(router, 4, 'affinity red');
    for (const router of [1, 5]) await paint(router, 7, 'affinity blue', 'no affinity red');
    await settled(async () => {
      expect(await wayOf()).toEqual(['15']);
      await expectSameAlgorithms(lab, cairn);
    });
  },
);
