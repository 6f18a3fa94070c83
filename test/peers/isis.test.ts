// tshark reads the LSP that the unit tests lay out from the RFCs, and the PDUs that Cairn sends.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { network, OUR_ID } from '../isis/network.js';
import { captureOf, loadPdus, lsp, RICH_LSP, systemId } from '../isis/support.js';
import { scratchFile } from '../support/cairn.js';

/** The values of each field, over all the PDUs. */
function tshark(pdus, fields) {
  const flags = [
    '-r',
    scratchFile('isis.pcap', captureOf(pdus)),
    '-T',
    'json',
    ...[...fields, '_ws.expert'].flatMap((field) => ['-e', field]),
  ];
  const frames = JSON.parse(execFileSync('tshark', flags, { encoding: 'utf8', stdio: 'pipe' })).map(
    ({ _source }) => _source.layers,
  );
  expect(frames.flatMap((frame) => frame['_ws.expert'] ?? [])).toEqual([]);
  return Object.fromEntries(fields.map((field) => [field, frames.flatMap((frame) => frame[field] ?? [])]));
}

test('TE, GMPLS and segment routing values agree', async () => {
  const {
    nodes: [{ segmentRouting: sr }],
    inactiveLinks: [link],
  } = await loadPdus([RICH_LSP]);
  const ours = {
    'isis.lsp.ext_is_reachability.link_local_identifier': [link.localId],
    'isis.lsp.ext_is_reachability.link_remote_identifier': [link.remoteId],
    'isis.lsp.ext_is_reachability.unidirectional_link_delay': [link.delayUs],
    'isis.lsp.ext_is_reachability.unidirectional_link_delay_min': [link.minDelayUs],
    'isis.lsp.ext_is_reachability.unidirectional_link_delay_max': [link.maxDelayUs],
    'isis.lsp.ext_is_reachability.unidirectional_delay_variation': [link.jitterUs],
    'isis.lsp.ext_is_reachability.unidirectional_link_loss': [Math.round(link.lossPercent / 0.000003)],
    'isis.lsp.ext_is_reachability.traffic_engineering_default_metric': [link.applicationAttributes[0].teMetric],
    'isis.lsp.srlg.value': link.srlgs.toReversed(),
    'isis.lsp.sr_cap.range': [sr.srgb[0].size, sr.srlb[0].size],
    'isis.lsp.sr_cap.label': [sr.srgb[0].start, sr.srlb[0].start],
    'isis.lsp.sr_alg': [...sr.algorithms, sr.prefixSids[0].algorithm ?? 0],
    'isis.lsp.sid.sli_label': [link.adjacencySids[0].label],
    'isis.lsp.sid.sli_index': [sr.prefixSids[0].index],
    'isis.lsp.igp_msd_value': [sr.msd, link.msd],
  };
  const theirs = Object.entries(tshark([RICH_LSP], Object.keys(ours)));
  expect(Object.fromEntries(theirs.map(([field, values]) => [field, values.map(Number)]))).toEqual(ours);
});

test('what Cairn sends is well formed', () => {
  const key = { algorithm: 'hmac-sha-256', id: 9, secret: 'secret' };
  const net = network({ keys: [key] }, {});
  const across = net.router(1, { key, topologies: [0, 2] });
  const sent = [...across.comeUp(), ...across.csnp([lsp(7, [])]), ...net.router(2, { port: 1 }).lanHello()];
  const expected = {
    'isis.type': ['17', '25', '27', '16'],
    'isis.hello.source_id': [OUR_ID, OUR_ID],
    'isis.hello.neighbor_systemid': [systemId(1)],
    'isis.hello.priority': ['0'],
    'isis.hello.is_neighbor': ['00:00:00:00:00:02'],
    'isis.clv.key_id': ['9'],
    'isis.csnp.lsp_id': [`${systemId(7)}.00-00`],
  };
  expect(
    tshark(
      sent.map(({ bytes }) => bytes),
      Object.keys(expected),
    ),
  ).toEqual(expected);
});
