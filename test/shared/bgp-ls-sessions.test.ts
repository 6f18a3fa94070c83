// Other implementations' BGP-LS messages, each file as a captured session.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BgpLsCaptures } from '../../src/feeds/bgpls/capture.js';
import { Ted } from '../../src/ted/ted.js';
import { shared } from '../support/cairn.js';
import { tcpPacket, tcpSegment } from '../support/streams.js';

const FOLDER = shared('captures/sessions/bgpls');

function load(file) {
  const [ted, warnings] = [new Ted(), new Set()];
  const report = { count() {}, warn: (kind) => warnings.add(kind) };
  const captures = new BgpLsCaptures(ted);
  captures.packet(tcpPacket(tcpSegment({ sequence: 1, payload: readFileSync(`${FOLDER}/${file}`) })), report);
  captures.endFile(report);
  return { ...ted.snapshot().toTopology(), warnings: [...warnings] };
}

/** Its application-specific attribute is not laid out as RFC 9294 has it, and a node's is wrapped in a TLV of type 0. */
const WARNINGS = {
  'frr_injector.bin': [...[1028, 4096, 0].map((type) => `the link attribute TLV ${type}`), 'the node attribute TLV 0'],
};

test.each(readdirSync(FOLDER))('%s is understood, or says what is not', (file) => {
  const { nodes, warnings } = load(file);
  expect([nodes.length > 0, warnings]).toEqual([true, WARNINGS[file] ?? []]);
});

test('the attribute under its early code gives routers their addresses, and links their metrics', () => {
  const { nodes, links } = load('odl_asr9k_b.bin');
  expect(nodes.map(({ id }) => id)).toContain('43.43.43.43');
  expect(links.find(({ localAddress }) => localAddress === '200.20.160.43')).toMatchObject({
    igpMetric: 10,
    maxBandwidth: 1e7,
  });
});

test('a peering is a link between two ASes', () => {
  expect(load('yabgp_blgls_epe1.bin').links.map(({ remoteAs }) => remoteAs > 0)).toEqual([true, true]);
});
