// Other implementations' own test vectors, with the values that their authors give.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { loadNetwork } from '../../src/index.js';
import { shared } from '../support/cairn.js';

const topologyOf = async (name) => (await loadNetwork(shared(`imports/captures/${name}.pcap`))).topology();

test("holo's definition and prefix metric", async () => {
  const [{ segmentRouting, prefixes }] = (await topologyOf('holo/isis-fad-asla-delay')).nodes;
  expect(segmentRouting.definitions).toMatchObject([
    { algorithm: 128, metricType: 'igp', priority: 100, usesPrefixMetrics: true, excludeSrlgs: [100, 200] },
  ]);
  expect(prefixes.flatMap(({ algorithmMetrics = [] }) => algorithmMetrics)).toContainEqual({
    algorithm: 128,
    metric: 1000,
  });
});

test.each(['goisis-frr/isis-srv6-l1', 'goisis-frr/isis-srv6-l2', 'zebra-rs/isis-sid', 'zebra-rs/isis-srv6'])(
  'tshark finds the same locators and SIDs in %s',
  async (name) => {
    const { nodes, inactiveLinks } = await topologyOf(name);
    const locators = nodes.flatMap(({ srv6 }) => srv6?.locators ?? []);
    const fields = ['isis.lsp.srv6_locator.locator', 'isis.lsp.srv6_end_sid.sid', 'isis.lsp.srv6_endx_sid.sid'];
    const printed = execFileSync(
      'tshark',
      ['-r', shared(`imports/captures/${name}.pcap`), '-T', 'fields', ...fields.flatMap((field) => ['-e', field])],
      { encoding: 'utf8', stdio: 'pipe' },
    );
    expect(locators).not.toEqual([]);
    expect(
      [
        locators.map(({ prefix }) => prefix.split('/')[0]),
        locators.flatMap(({ sids = [] }) => sids.map(({ sid }) => sid)),
        inactiveLinks.flatMap(({ srv6Sids = [] }) => srv6Sids.map(({ sid }) => sid)),
      ].map((list) => list.sort()),
    ).toEqual(
      printed
        .replace(/\n$/, '')
        .split('\t')
        .map((cell) => cell.split(',').filter(Boolean).sort()),
    );
  },
);
