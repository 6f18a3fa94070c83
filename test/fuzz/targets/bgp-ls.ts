// One BGP message, through a live session and as a captured segment, into a TED.
import { BgpLsCaptures } from '../../../src/feeds/bgpls/capture.js';
import { encodeMessage, MARKER } from '../../../src/feeds/bgpls/codec/message.js';
import { BgpSession } from '../../../src/feeds/bgpls/session.js';
import { feedDocument } from '../../../src/feeds/files/document.js';
import { Ted } from '../../../src/ted/ted.js';
import { exportedMessages } from '../../support/bgp-ls.js';
import { recordingReport, tcpPacket, tcpSegment } from '../../support/streams.js';

const OPEN = encodeMessage({
  type: 'open',
  asn: 1,
  holdSeconds: 9,
  routerId: '10.0.0.2',
  linkState: true,
  fourOctetAs: true,
});

function network(protocol) {
  const protocols = [protocol];
  const segmentRouting = {
    srgb: [{ start: 16000, size: 8000 }],
    msd: 8,
    prefixSids: [{ prefix: '10.0.0.1/32', index: 1, node: true }],
  };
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
    adjacencySids: [{ label: 15000 }, { index: 3, neighbor: '10.0.0.1' }],
  };
  const document = {
    nodes: [
      {
        id: '10.0.0.1',
        name: 'r1',
        protocols,
        segmentRouting,
        prefixes: [{ prefix: '2001:db8::/32', kind: 'external', metric: 1 }],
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

export default {
  seeds: () => [OPEN, ...['ospfv2', 'isis'].flatMap((protocol) => exportedMessages(network(protocol)))],
  repair(bytes) {
    if (bytes.length < 19 || bytes.length > 4096) return bytes;
    const message = Buffer.from(bytes);
    message.writeUInt16BE(message.length, MARKER.copy(message));
    return message;
  },
  run(bytes) {
    const session = new BgpSession({ asn: 2, routerId: '10.0.0.1', peerAsn: 1, holdSeconds: 9 });
    for (const input of [bytes, OPEN]) session.handle({ type: 'bytes', bytes: input }, 0);
    const [ted, report] = [new Ted(), recordingReport()];
    const captures = new BgpLsCaptures(ted);
    captures.packet(tcpPacket(tcpSegment({ sequence: 1, payload: bytes })), report);
    captures.endFile(report);
    JSON.stringify([ted.snapshot().toTopology(), ...ted.advertisements()]);
  },
};
