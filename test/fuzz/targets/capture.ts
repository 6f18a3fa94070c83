import { captureFormat, CaptureReader } from '../../../src/wire/capture/reader.js';
import { FileReport } from '../../../src/wire/capture/report.js';
import { silentLog } from '../../../src/base/log.js';
import { associationFor, esp, FORMATTED, WRAPPED } from '../../capture/samples.js';
import { ipv4, ipv6, join, OSPFV3, pcap } from '../../capture/support.js';

const ipsec = [associationFor('hmac-sha-1', 16)];
const ah = join('5904 0000 00000100 00000001', Buffer.alloc(12), OSPFV3);
const secured = [
  ipv6(50, esp(ipsec[0], 89, OSPFV3)),
  ipv6(50, esp(associationFor('hmac-md5', 0, 257), 89, OSPFV3)),
  ipv6(0, join('3300 3e0461626364', ah)),
  ipv4(51, ah, { options: '9404000007040400' }),
];

export default {
  seeds: () => [...[...WRAPPED, ...FORMATTED].map(({ file }) => file), ...secured.map((packet) => pcap(101, [packet]))],

  run(bytes) {
    const format = captureFormat(bytes);
    if (!format) return;
    const reader = new CaptureReader(format, new FileReport('fuzz', silentLog), {
      consumers: [],
      ipsec,
      onCheckpoint() {},
    });
    reader.push(bytes);
    reader.end();
  },
};
