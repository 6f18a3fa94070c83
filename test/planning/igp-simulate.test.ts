import { describe, expect, test } from 'vitest';
import { EcmpLoads } from '../../algorithms/traffic/loads.js';
import { readLoads } from '../../src/planning/igp/loads-file.js';
import { IgpTraffic } from '../../src/planning/igp/traffic.js';
import { LspCopy } from '../../src/planning/lsp-copy.js';
import { lspService } from '../lsps/support.js';
import { forwardingOf } from '../support/ip-forwarding.js';
import { snapshotOf } from '../support/topology.js';
import { AREAS, ipDocument, percentsIn, planningOn, randomNetwork, SEEDS, withSids } from './igp-support.js';

const SQUARE = { ab: {}, bd: {}, ac: {}, cd: {} };
const flow = (ends, bandwidth, more) => ({ from: ends[0], to: ends[1], bandwidth, ...more });

describe("the IGP's traffic", () => {
  test('splits evenly at each router, where each router beyond a LAN is a next hop of its own', async () => {
    const { simulate } = planningOn(ipDocument({ ab: {}, bd: {}, aL: {}, cL: {}, eL: {}, cd: {}, ed: {} }));
    const result = await simulate({ demands: [flow('ad', '15G')] });
    expect(percentsIn(result)).toEqual({ ab: 50, bd: 50, aL: 100, cd: 50, ed: 50 });
    expect(result.utilization).toBe('simulated');
  });

  test('leaves a drained link unless nothing else will do, and is not sent to a router that has failed', async () => {
    const { simulate } = planningOn(ipDocument(SQUARE));
    const after = async (changes) => percentsIn(await simulate({ demands: [flow('ad', '4G')], changes }));
    expect(await after({ drain: { links: ['ab'] } })).toEqual({ ac: 40, cd: 40 });
    expect(await after({ drain: { links: ['ab'] }, fail: { nodes: ['c'] } })).toEqual({ ab: 40, bd: 40 });
    expect(await after({ fail: { nodes: ['d'] } })).toEqual({});
  });

  test('keeps within its area, in single changes and in sweeps', async () => {
    const { simulate } = planningOn(AREAS);
    const result = await simulate({ demands: [flow('ab', '4G')], sweep: true });
    expect(percentsIn(result)).toEqual({ ab: 40 });
    const worst = Object.fromEntries(
      result.sweep.links.map(({ id, worstPercent, cause }) => [id, [worstPercent, cause?.fail]]),
    );
    expect(worst).toMatchObject({ ae: [40, { links: ['ab'] }], ac: [0, undefined] });
  });

  test("follows a demand's flexible algorithm", async () => {
    const document = withSids(ipDocument({ ...SQUARE, ab: { adminGroups: [3] } }));
    for (const link of document.links)
      link.applicationAttributes = [{ applications: ['flex-algo'], adminGroups: link.adminGroups }];
    for (const { segmentRouting } of document.nodes) {
      segmentRouting.algorithms = [0, 128];
      segmentRouting.definitions = [{ algorithm: 128, metricType: 'igp', priority: 1, excludeAny: [3] }];
      segmentRouting.prefixSids.push({
        ...segmentRouting.prefixSids[0],
        algorithm: 128,
        index: segmentRouting.prefixSids[0].index + 50,
      });
    }
    const { simulate } = planningOn(document);
    const demands = [flow('ad', '4G', { algorithm: 128 }), flow('ad', '2G')];
    const result = await simulate({ demands, sweep: true });
    expect(percentsIn(result)).toEqual({ ab: 10, bd: 10, ac: 50, cd: 50 });
    expect(result.sweep.scenarios[0].lostBandwidth).toBe(4e9);
    await expect(simulate({ demands, routing: 'cspf' })).rejects.toThrow('demands[0].algorithm');
    await expect(simulate({ demands: [flow('ad', 1, { algorithm: 129 })] })).rejects.toThrow('no router defines');
  });

  test('takes the SR policy between its ends, and the IGP once that is down; RSVP-TE carries none of it', async () => {
    const document = withSids(ipDocument(SQUARE));
    const { create, lsps } = await lspService(snapshotOf(document));
    await create('weaker', 0, { setup: 'sr', via: ['b'], color: 5, preference: 50 });
    await create('stronger', 0, { setup: 'sr', via: ['c'], color: 5 });
    await create('tunnel', '1G', { from: 'd', to: 'a', via: ['b'] });
    const { simulate } = planningOn(document, lsps.all());
    const demands = [flow('ad', '4G'), flow('da', '2G')];
    const result = await simulate({ demands, sweep: true });
    expect(percentsIn(result)).toEqual({ ac: 40, cd: 40, db: 10, ba: 10, dc: 10, ca: 10 });
    expect(result.sweep.links.find(({ id }) => id === 'ab').worstPercent).toBe(40);
    expect(percentsIn(await simulate({ demands, changes: { fail: { nodes: ['c'] } } }))).toMatchObject({
      ab: 40,
      bd: 40,
    });
  });

  test('names the demands that any branch takes against their constraints', async () => {
    const delays = { ab: { delayUs: 1 }, bd: { delayUs: 1 }, ac: { delayUs: 5 }, cd: { delayUs: 5 } };
    const demands = [
      flow('ad', 1, { bounds: { delayUs: 10 } }),
      flow('ad', 1, { bounds: { delayUs: 9 } }),
      flow('ad', 1, { exclude: { nodes: ['b'] } }),
    ];
    const { violations } = await planningOn(ipDocument(delays)).simulate({ demands });
    expect(violations.map(({ index, reason }) => [index, reason.code])).toEqual([
      [1, 'bounds'],
      [2, 'excluded'],
    ]);
  });

  test('a link that is overloaded already does not flatten the ranking of failures', async () => {
    const { simulate } = planningOn(ipDocument({ ...SQUARE, xy: {}, yz: {}, zx: {}, xa: {}, zd: {} }));
    const { sweep } = await simulate({ demands: [flow('xy', '30G'), flow('ad', '12G')], sweep: true });
    const links = sweep.scenarios.filter(({ kind }) => kind === 'link');
    expect(new Set(links.map(({ peakUtilizationPercent }) => peakUtilizationPercent))).toEqual(new Set([300]));
    expect(links.map(({ addedOverload }) => addedOverload / 1e9)).toEqual([40, 4, 4, 4, 4, 0, 0, 0, 0]);
  });

  test.each(SEEDS(12))('has the loads of an independent model after every single failure: network %d', async (seed) => {
    const { document, demands } = randomNetwork(seed);
    const { links, sweep } = await planningOn(document).simulate({ demands, sweep: true });
    const worst = forwardingOf(document).percentsOf(demands);
    expect(links).toHaveLength(worst.size);
    for (const { id, afterPercent } of links) expect(afterPercent).toBeCloseTo(worst.get(id), 3);
    for (const { fail, peakUtilizationPercent } of sweep.scenarios) {
      const [named] = fail.links ?? fail.nodes;
      const failed = document.links
        .filter(({ id, reverse, from, to }) => [id, reverse, from, to].includes(named))
        .map(({ id }) => id);
      const percents = forwardingOf(document, { failed }).percentsOf(demands);
      expect(peakUtilizationPercent).toBeCloseTo(Math.max(...percents.values()), 3);
      for (const [id, percent] of percents) worst.set(id, Math.max(percent, worst.get(id)));
    }
    for (const { id, worstPercent } of sweep.links) expect(worstPercent).toBeCloseTo(worst.get(id), 3);
  });

  test.each(SEEDS(8))('keeps its loads right through metric changes, kept or undone: network %d', (seed) => {
    const { document, demands, random } = randomNetwork(seed, 9);
    const traffic = new IgpTraffic(LspCopy.of(snapshotOf(document), []), demands);
    const loads = traffic.flatLoads();
    expect(loads).toBeInstanceOf(EcmpLoads);
    const arcs = [...traffic.network.links.keys()].filter((arc) => traffic.capacity[arc] > 0);
    let metrics = [];
    for (let round = 0; round < 60; round++) {
      const [arc, igpMetric] = [arcs[random(arcs.length)], [1, 2, 3, 4, 9, Infinity][random(6)]];
      loads.setWeight(arc, igpMetric);
      if (random(3) === 0) loads.undo();
      else metrics = [...metrics, { link: traffic.network.links[arc].id, igpMetric }];
      loads.keep();
      const expected = forwardingOf(document, { metrics }).loadsOf(demands);
      expect(
        arcs.filter((each) => Math.abs(loads.load[each] - expected.get(traffic.network.links[each].id)) > 1),
      ).toEqual([]);
    }
  });
});

describe('an estimate', () => {
  const loadsOf = (document, demands) =>
    [...forwardingOf(document).loadsOf(demands)].map(([link, bandwidth]) => ({ link, bandwidth }));

  test.each(SEEDS(4))('gives the measured loads again, and keeps what is known: network %d', async (seed) => {
    const { document, demands } = randomNetwork(seed);
    const loads = loadsOf(document, demands);
    const result = await planningOn(document).estimate({ loads, demands: demands.slice(0, 3) });
    expect(result.demands.filter(({ estimated }) => !estimated)).toMatchObject(demands.slice(0, 3));
    const again = forwardingOf(document).loadsOf(result.demands);
    const sum = (of) => loads.reduce((total, load) => total + of(load), 0);
    const errorPercent =
      (100 * sum(({ link, bandwidth }) => Math.abs(again.get(link) - bandwidth))) / sum(({ bandwidth }) => bandwidth);
    expect(errorPercent).toBeLessThan(1);
    expect(result.fit.errorPercent).toBeCloseTo(errorPercent, 3);
  });

  test('finds a gravity matrix from the advertised loads, so that a failure needs no input', async () => {
    const { document, demands } = randomNetwork(1);
    for (const demand of demands) demand.bandwidth = 1e7 * (1 + Number(demand.from[1])) * (9 - Number(demand.to[1]));
    const measured = forwardingOf(document).loadsOf(demands);
    for (const link of document.links) link.utilizedBandwidth = measured.get(link.id);
    const result = await planningOn(document).simulate({ changes: { fail: { links: ['l0'] } } });
    expect(result.estimate).toMatchObject({ estimatedDemands: 42, unmeasuredLinks: 0 });
    expect(
      result.peakUtilizationPercent / forwardingOf(document, { failed: ['l0', 'l1'] }).peakOf(demands),
    ).toBeCloseTo(1, 1);
  });

  test('owns up to loads that no demands explain, and needs some', async () => {
    const { estimate, simulate } = planningOn(ipDocument({ ab: {}, bc: {}, ac: { igpMetric: 99 } }));
    const loads = [
      { link: 'ab', bandwidth: '3G' },
      { link: 'ac', bandwidth: '1G' },
    ];
    const { fit, links } = await estimate({ loads });
    expect([Math.round(fit.errorPercent), fit.unmeasuredLinks, links[0].id]).toEqual([25, 4, 'ac']);
    const { demands } = await estimate({ loads: [loads[0], { link: 'cb', bandwidth: 0 }], endpoints: ['a', 'c'] });
    expect(
      demands.map(({ from, to, bandwidth }) => [from, to, Math.round(bandwidth / 1e9)]).filter(([, , bits]) => bits),
    ).toEqual([['a', 'c', 3]]);
    await expect(simulate({})).rejects.toThrow('no link advertises its utilised bandwidth');
  });

  const document = ipDocument({ ab: {}, bc: {} });
  document.links[0].localAddress = '10.0.0.1';
  document.links.push({ id: 'bc2', from: 'b', to: 'c' }, { id: 'cb2', from: 'c', to: 'b' });
  const read = (text) => readLoads(Buffer.from(text), snapshotOf(document), () => {});

  test.each([
    'link,load\nab,2.5G\nba,1G',
    'Peak hour\n\nSource;Destination;Traffic (Mbps);Site\na;b;2500,0;x\n\nb;a;1000;y\nb;c;;z',
    'Address\tUtilisation (%)\n10.0.0.1\t25\nba\t10 %',
  ])('reads a table of loads: %j', async (text) => {
    expect(await read(text)).toEqual([
      { link: 'ab', bandwidth: 2.5e9 },
      { link: 'ba', bandwidth: 1e9 },
    ]);
  });

  test.each([
    ['from,to,load\nb,c,1G', 'line 2: 2 links lead from "b" to "c"'],
    ['link,load\nab,1G\n10.0.0.1,2G', 'line 3: this link has a load already, in line 2'],
    ['link,utilization\nab,25', 'could be a percentage or bit/s'],
    ['link,load\nxy,1G', 'line 2: no link'],
    ['a,b\n1,2', 'no header row'],
  ])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));
});
