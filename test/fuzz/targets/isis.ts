import { IsisCapture } from '../../../src/feeds/isis/capture.js';
import { compareInstances } from '../../../src/feeds/isis/lsdb.js';
import { Uplinks } from '../../../src/feeds/live/uplinks.js';
import { IsisInterface } from '../../../src/feeds/isis/live/interface.js';
import { neighborsOf, problemOf } from '../../../src/feeds/isis/live/status.js';
import { encodePdu } from '../../../src/feeds/isis/packet/encode.js';
import { topologySchema } from '../../../src/ted/model.js';
import { Ted } from '../../../src/ted/ted.js';
import { setFletcher } from '../../../src/wire/checksum.js';
import { framesOf, join } from '../../capture/support.js';
import {
  addresses,
  bandwidth,
  counted,
  lsp,
  neighbor,
  nodeId,
  reach,
  RICH_LSP,
  systemId,
  tlv,
} from '../../isis/support.js';

const MAC = '02:00:00:00:00:01';
const STATION = { systemId: systemId(3), mac: '02:00:00:00:00:03', circuitId: 1, mtu: 1500, addresses: [] };
const HELLO = {
  source: systemId(1),
  levels: [1, 2],
  holdingSeconds: 30,
  areas: ['49.0001'],
  protocols: [0xcc],
  addresses: ['10.0.0.1'],
  topologies: [0, 2],
};
const GREETING = encodePdu({ kind: 'pointToPointHello', ...HELLO });
const ENDS = addresses('10.0.1.1', '10.0.1.2');
const IGNORE = { count() {}, warn() {} };

const RARE_FORMS = lsp(1, [
  tlv(10, '01 6b6579'),
  tlv(2, '00 0a808080', nodeId(2)),
  neighbor(nodeId(1, 1), 10, ENDS, tlv(32, '3000 000000000002 000010')),
  tlv(222, '0002', reach(2, 10, tlv(12, '20'.repeat(16)))),
  tlv(136, nodeId(1, 1), '0a000101 0a000102 0107', bandwidth(8), bandwidth(80)),
  tlv(139, nodeId(2), '00', '20'.repeat(16), '00000001'),
  tlv(238, nodeId(1, 1), '0100 80', counted(ENDS), '00000002'),
  tlv(236, '00000001 20 20 20010db8', counted(tlv(4, '20'))),
  tlv(128, '0a808080 0a010000 ffff0000'),
]);

const SID = 'fc00000000010000'.padEnd(32, '0');
const STRUCTURE = counted(tlv(1, '20101000'));
const ALGORITHMS = lsp(1, [
  tlv(
    242,
    '0a000001 00',
    tlv(19, '0080'),
    tlv(23, '2903 2c02'),
    tlv(26, '80 01 00 80', tlv(1, '00000002'), tlv(4, '80'), tlv(5, '00000007')),
  ),
  tlv(27, '0002 00000001 00 80 30 fc0000000001', counted(tlv(5, '00 002b', SID, STRUCTURE), tlv(4, '08'))),
  neighbor(
    nodeId(2),
    10,
    ENDS,
    tlv(43, '80 80 01 0034', SID, STRUCTURE),
    tlv(44, '000000000002 00 00 00 0005', SID, '00'),
  ),
  tlv(135, '00000001 60 0a000009', counted(tlv(6, '80 000003e8'))),
]);

export default {
  seeds: () => [
    // Hellos without their padding, so that mutations land on something.
    ...framesOf('six-isis.pcap')
      .slice(0, 40)
      .map((frame) => frame.subarray(17))
      .filter((pdu) => pdu.length < 1000),
    encodePdu({
      kind: 'pointToPointHello',
      ...HELLO,
      threeWay: { state: 'initializing', circuitId: 1, neighborId: systemId(3), neighborCircuitId: 1 },
    }),
    encodePdu({
      kind: 'lanHello',
      ...HELLO,
      level: 1,
      priority: 64,
      lanId: `${systemId(1)}.01`,
      neighbors: [STATION.mac],
    }),
    ...Array(5).fill([RICH_LSP, RARE_FORMS, ALGORITHMS]).flat(),
  ],

  repair(bytes) {
    const pdu = join(bytes);
    if (pdu.length < 27 || pdu.length > 0xffff) return pdu;
    pdu.writeUInt16BE(pdu.length, pdu[4] <= 17 ? 17 : 8);
    if (pdu[4] === 18 || pdu[4] === 20) setFletcher(pdu, 12, pdu.length, 24);
    return pdu;
  },

  run(bytes) {
    const ted = new Ted();
    const capture = new IsisCapture(ted);
    capture.packet({ kind: 'isis', bytes, timeMs: 0, frame: 1, truncated: false }, IGNORE);
    capture.publish(0);
    topologySchema.parse(ted.snapshot().toTopology());

    const areaKeys = [{ algorithm: 'md5', secret: 'key' }];
    const uplinks = { 1: new Uplinks(compareInstances), 2: new Uplinks(compareInstances) };
    const circuit = new IsisInterface({ interface: 'fuzz', areaKeys }, uplinks);
    circuit.setStation(STATION);
    for (const pdu of [GREETING, bytes]) circuit.receive(pdu, MAC, 0);
    circuit.poll(0);
    neighborsOf(circuit, 20_000);
    problemOf(circuit, 20_000);
  },
};
