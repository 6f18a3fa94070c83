// The ISP networks and matrices of REPETITA, against the bounds of their linear programs.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cairn, shared } from '../support/cairn.js';

const LP_BOUND_PERCENT = { geant: 90.0, rf1755: 76.07, rf3967: 67.88, rf6461: 69.82 };

const filesOf = (name) => [shared(`topologies/${name}.json`), shared(`topologies/${name}.demands.csv`)];

async function run(command, name, ...flags) {
  const [topology, demands] = filesOf(name);
  const { stdout, stderr } = await cairn([command, '--load', topology, '--demands', demands, '--json', ...flags]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

/** Checks that each placement is a loop-free path for its row of the file, and works the peak out afresh. */
function peakPercentOf(name, placements, priority) {
  const [topology, demands] = filesOf(name).map((file) => readFileSync(file, 'utf8'));
  const links = new Map(JSON.parse(topology).links.map((link) => [link.id, { ...link, placed: 0 }]));
  const rows = demands.trim().split('\n').slice(1);
  for (const { index, links: ids } of placements) {
    const [from, to, bandwidth] = rows[index].split(',');
    const path = ids.map((id) => links.get(id));
    const nodes = [from, ...path.map((link) => link.to)];
    const isPath = path.every((link, hop) => link.from === nodes[hop]) && nodes.at(-1) === to;
    if (!isPath || new Set(nodes).size < nodes.length) throw new Error(`not a path for ${rows[index]}: ${ids}`);
    for (const link of path) link.placed += Number(bandwidth);
  }
  const shareOf = (link) =>
    (link.reservableBandwidth - link.unreservedBandwidth[priority] + link.placed) / link.reservableBandwidth;
  return { peak: 100 * Math.max(...[...links.values()].map(shareOf)), rowCount: rows.length };
}

test.each(Object.entries(LP_BOUND_PERCENT))('%s is placed close to its bound of %d', async (name, bound) => {
  const result = await run('optimize', name, '--priority', '0');
  const { peak, rowCount } = peakPercentOf(name, result.placements, 0);
  expect(result.placements.map(({ index }) => index)).toEqual([...Array(rowCount).keys()]);
  expect(result.peakUtilizationPercent).toBeCloseTo(peak, 3);
  expect(peak).toBeLessThanOrEqual(bound * 1.005);
  expect(result.lowerBoundPercent).toBeLessThanOrEqual(bound);
  expect(result.lowerBoundPercent).toBeGreaterThanOrEqual(bound * 0.98);
});

test('at priority 7, where geant has too little room, nothing is overbooked and no demand goes missing', async () => {
  const { placements, unplaced } = await run('optimize', 'geant');
  const { peak, rowCount } = peakPercentOf('geant', placements, 7);
  expect(peak).toBeLessThanOrEqual(100.00001);
  expect(unplaced.length).toBeGreaterThan(0);
  expect(new Set([...placements, ...unplaced].map(({ index }) => index)).size).toBe(rowCount);
});

test('a sweep of rf1755 tries every link, router and SRLG, and its worst case holds when simulated alone', async () => {
  const { nodes, links } = JSON.parse(readFileSync(filesOf('rf1755')[0], 'utf8'));
  const { sweep } = await run('simulate', 'rf1755', '--priority', '0', '--sweep');
  const srlgs = new Set(links.flatMap((link) => link.srlgs ?? []));
  expect(sweep.scenarios).toHaveLength(links.length / 2 + nodes.length + srlgs.size);

  const worst = sweep.scenarios.find(({ kind }) => kind === 'link');
  const alone = await run('simulate', 'rf1755', '--priority', '0', '--fail-link', worst.fail.links[0]);
  const lost = alone.demands.filter(({ outcome }) => outcome === 'lost');
  expect(lost.reduce((sum, { bandwidth }) => sum + bandwidth, 0)).toBe(worst.lostBandwidth);
  expect(alone.peakUtilizationPercent).toBe(worst.peakUtilizationPercent);
});
