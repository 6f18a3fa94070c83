// Flexible algorithms and SRv6 in OSPF, which no router in the labs can send, from the figures of RFC 9350 and 9513.
import { rawLsa, tlv } from './support.js';

/** Algorithm 128 by delay at priority 200: without colour 1, with colours 0 and 33, the M flag, and without SRLG 7. */
const DEFINITION = tlv(
  16,
  '80 01 00 c8',
  tlv(1, '00000002'),
  tlv(3, '00000001 00000002'),
  tlv(4, '80000000'),
  tlv(5, '00000007'),
);
const SID = (tail) => `fc000000 0001${tail} 00000000 00000000`;

export const V2_ALGORITHM_FIGURES = {
  definition: rawLsa(0x420a, '4.0.0.7', '10.0.0.1', tlv(8, '00 80') + DEFINITION),
  summary: rawLsa(0x4203, '192.0.2.9', '10.0.0.1', 'ffffffff 00 00001e'),
  prefixMetric: rawLsa(
    0x420a,
    '7.0.0.9',
    '10.0.0.1',
    tlv(1, '03 20 00 00 c0000209', tlv(2, '00 00 00 80 00000063'), tlv(3, '80 00 0000 000003e8')),
  ),
  boundary: rawLsa(0x4204, '10.0.0.9', '10.0.0.1', '00000000 00 00001e'),
  boundaryMetric: rawLsa(0x420a, '11.0.0.1', '10.0.0.1', tlv(1, '0a000009', tlv(1, '80 000000 000007d0'))),
};

export const V3_ALGORITHM_FIGURES = {
  router1: rawLsa(
    0xa021,
    '0.0.0.0',
    '10.0.0.1',
    '00 000013' +
      tlv(
        1,
        '01 00 000a 00000007 00000009 0a000002',
        tlv(31, '0034 80 00 80 03 0000', SID('e001'), tlv(30, '20 10 10 00')),
      ),
  ),
  router2: rawLsa(0xa021, '0.0.0.0', '10.0.0.2', '00 000013' + tlv(1, '01 00 000a 00000009 00000007 0a000001')),
  information: rawLsa(
    0xa00c,
    '0.0.0.7',
    '10.0.0.1',
    tlv(8, '00 80') + tlv(12, '2905 2c03') + DEFINITION + tlv(20, '0000 0000'),
  ),
  locator: rawLsa(
    0xa02a,
    '0.0.0.1',
    '10.0.0.1',
    tlv(1, '01 80 30 80 00000005 fc000000 00010000', tlv(1, '00 00 002b', SID('0000'), tlv(10, '20 10 00 50'))),
  ),
  summary: rawLsa(
    0xa023,
    '0.0.0.1',
    '10.0.0.1',
    tlv(3, '00 00001e 20 00 0000 20010db8', tlv(26, '80 00 0000 000003e8')),
  ),
};
