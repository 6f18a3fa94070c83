// One BGP message, through a live session and as a captured segment, into a TED.
import { BgpLsCaptures } from '../../../src/feeds/bgpls/capture.js';
import { decodeMessage, encodeMessage, MARKER } from '../../../src/feeds/bgpls/codec/message.js';
import { BgpSession } from '../../../src/feeds/bgpls/session.js';
import { feedDocument } from '../../../src/feeds/files/document.js';
import { Ted } from '../../../src/ted/ted.js';
import { exportedMessages } from '../../support/bgp-ls.js';
import { hex, recordingReport, tcpPacket, tcpSegment } from '../../support/streams.js';

const OPEN = encodeMessage({
  type: 'open',
  asn: 1,
  holdSeconds: 9,
  routerId: '10.0.0.2',
  linkState: true,
  fourOctetAs: true,
  gracefulRestart: { restartSeconds: 120 },
  addPath: { send: true },
});

function network(protocol) {
  const protocols = [protocol];
  const segmentRouting = {
    srgb: [{ start: 16000, size: 8000 }],
    msd: 8,
    definitions: [
      { algorithm: 128, metricType: 'te', priority: 1, excludeAny: [1], excludeSrlgs: [7], usesPrefixMetrics: true },
    ],
    prefixSids: [{ prefix: '10.0.0.1/32', index: 1, node: true }],
  };
  const sid = { sid: 'fc00:0:1::', behavior: 1, structure: { block: 32, node: 16, function: 16, argument: 0 } };
  const te = {
    teMetric: 5,
    maxBandwidth: 1e9,
    unreservedBandwidth: Array(8).fill(1e9),
    adminGroups: [1, 40],
    srlgs: [7],
    delayUs: 9,
  };
  const link = {
    protocols,
    igpMetric: 10,
    ...te,
    applicationAttributes: [{ applications: ['sr-policy'], ...te }],
    srv6Sids: [sid, { ...sid, neighbor: '10.0.0.1' }],
    adjacencySids: [{ label: 15000 }, { index: 3, neighbor: '10.0.0.1' }],
  };
  const document = {
    nodes: [
      {
        id: '10.0.0.1',
        name: 'r1',
        protocols,
        segmentRouting,
        srv6: { msd: { encapsulation: 2 }, locators: [{ prefix: 'fc00:0:1::/48', sids: [sid] }] },
        prefixes: [
          { prefix: '2001:db8::/32', kind: 'external', metric: 1, algorithmMetrics: [{ algorithm: 128, metric: 2 }] },
        ],
      },
      { id: 'lan', kind: 'network', protocols },
    ],
    links: [
      { from: '10.0.0.1', to: 'lan', localAddress: '10.1.0.1', localId: 4, ...link },
      { from: 'lan', to: '10.0.0.1', protocols },
    ],
  };
  const ted = new Ted();
  feedDocument(ted, Buffer.from(JSON.stringify(document)), 'seed');
  return ted.snapshot();
}

const EXTENDED_OPEN = Buffer.concat([
  MARKER,
  hex('002f 01 04 0001 005a 0a000002 ff ff 000f 02 000c 010440040047 410400000001'),
]);
const PEERING = encodeMessage({
  type: 'update',
  announced: [
    hex(`0002 0041 07 0000000000000000 0100 0010 0200 0004 00000001 0204 0004 0a000001
      0101 0010 0200 0004 00000002 0204 0004 0a000002 0103 0004 0a010001 0104 0004 0a010002`),
  ],
  withdrawn: [],
  nextHop: '10.0.0.2',
  linkState: hex('044d 0007 c0000000 005dc1 044e 0007 e0000000 005dc2 044f 0008 00000000 00000001'),
});
const withPathId = (bytes) => encodeMessage({ ...decodeMessage(bytes), pathIds: { announced: [1], withdrawn: [] } });

export default {
  seeds: () => [
    OPEN,
    EXTENDED_OPEN,
    PEERING,
    withPathId(PEERING),
    ...['ospfv2', 'isis'].flatMap((protocol) => exportedMessages(network(protocol))),
  ],
  repair(bytes) {
    if (bytes.length < 19 || bytes.length > 4096) return bytes;
    const message = Buffer.from(bytes);
    message.writeUInt16BE(message.length, MARKER.copy(message));
    return message;
  },
  run(bytes) {
    const session = new BgpSession({ asn: 2, routerId: '10.0.0.1', peerAsn: 1, holdSeconds: 9, restartSeconds: 0 });
    for (const input of [bytes, OPEN]) session.handle({ type: 'bytes', bytes: input }, 0);
    const [ted, report] = [new Ted(), recordingReport()];
    const captures = new BgpLsCaptures(ted);
    captures.packet(tcpPacket(tcpSegment({ sequence: 1, payload: bytes })), report);
    captures.endFile(report);
    JSON.stringify([ted.snapshot().toTopology(), ...ted.advertisements()]);
  },
};
