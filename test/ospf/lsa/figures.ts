// What no router in the labs can send, laid out from the figures of the RFCs.
import { rawLsa, tlv } from './support.js';

// float32 bytes/s for 10, 2.5 and 1 Gbit/s.
const [TEN_G, TWO_G, ONE_G] = ['4e9502f9', '4d9502f9', '4cee6b28'];
const V6 = (last) => `20010db8 00000000 00000000 000000${last}`;
const descriptor = (head, tail = '') => tlv(15, head, '0000', TEN_G.repeat(7), TWO_G, tail);

const gmplsLink = tlv(
  2,
  tlv(1, '01'),
  tlv(2, '0a000002'),
  tlv(5, '00000064'),
  tlv(9, '80000001'),
  tlv(11, '00000007 00000009'),
  tlv(14, '14000000'),
  descriptor('01 01', `${ONE_G} 2328 0000`),
  descriptor('33 02'),
  descriptor('64 05', `${ONE_G} 01 000000`),
  descriptor('96 08'),
  descriptor('c8 09'),
  tlv(16, 'fffffffe 00000005'),
  tlv(26, '80000001 00000100'),
  tlv(27, '800003e8'),
  tlv(28, '00000384 0000044c'),
  tlv(29, '00000014'),
  tlv(30, '000186a0'),
  tlv(31, TEN_G),
  tlv(32, TWO_G),
  tlv(33, ONE_G),
  tlv(32770, 'c0ffee'),
);

export const V2_FIGURES = {
  router1: rawLsa(0x4201, '10.0.0.1', '10.0.0.1', '0200 0001  0a000002 00000007 01 00 000a'),
  router2: rawLsa(0x4201, '10.0.0.2', '10.0.0.2', '0000 0001  0a000001 00000009 01 00 000a'),
  gmpls: rawLsa(0x420a, '1.0.0.1', '10.0.0.1', gmplsLink),
  nodeAddresses: rawLsa(
    0x420a,
    '1.0.0.2',
    '10.0.0.1',
    tlv(5, tlv(1, '20 c0000207  18 c6336400'), tlv(2, '80 00', V6('07'))),
  ),
  linkLocal: rawLsa(0x4209, '1.0.0.0', '10.0.0.1', tlv(4, tlv(1, '00000007'))),
  interAs: rawLsa(
    0x420b,
    '6.0.0.1',
    '10.0.0.1',
    tlv(2, tlv(1, '01'), tlv(3, 'cb007101'), tlv(21, '0000fbf0'), tlv(22, 'cb007109')),
  ),
  information: rawLsa(
    0x420a,
    '4.0.0.0',
    '10.0.0.1',
    tlv(1, '90000000') +
      tlv(7, '706531') +
      tlv(8, '0001') +
      tlv(9, '000064 00', tlv(1, '003e80')) +
      tlv(9, '0000c8 00', tlv(1, '007d00')) +
      tlv(12, '01 05'),
  ),
  extendedPrefix: rawLsa(0x420a, '7.0.0.1', '10.0.0.1', tlv(1, '01 20 00 40 0a000001', tlv(2, '40 00 00 00 00000096'))),
  extendedLink: rawLsa(
    0x420a,
    '8.0.0.1',
    '10.0.0.1',
    tlv(
      1,
      '01 000000 0a000002 00000007',
      tlv(2, 'e0 00 00 03 003a98'),
      tlv(6, '01 03'),
      tlv(7),
      tlv(10, '04 04 0000 40000000 80000000', tlv(12, '000007d0'), tlv(22, '00000021')),
    ),
  ),
  nssa: rawLsa(0x4807, '198.51.100.0', '10.0.0.2', 'ffffff00 80 000014 0a000002 0000002a'),
};

const routerLink = (ours, theirs, neighbor, ...more) =>
  tlv(1, `01 00 000a 000000${ours} 000000${theirs} 0a00000${neighbor}`, ...more);
const hostPrefix = (last, ...more) => tlv(6, '00 000000 80 22 0000', V6(last), ...more);

export const V3_FIGURES = {
  router1: rawLsa(0xa021, '0.0.0.0', '10.0.0.1', '01 000113' + routerLink('07', '09', 2, tlv(5, '60 00 0000 003a99'))),
  router2: rawLsa(
    0xa021,
    '0.0.0.0',
    '10.0.0.2',
    '00 000113' + routerLink('09', '07', 1) + tlv(1, '02 00 0005 00000004 00000004 0a000002'),
  ),
  network: rawLsa(0xa022, '0.0.0.4', '10.0.0.2', '00 000113' + tlv(2, '0a000002 0a000003')),
  summary: rawLsa(0xa023, '0.0.0.1', '10.0.0.1', tlv(3, '00 00001e 30 00 0000 20010db8 00aa0000')),
  asbr: rawLsa(0xa024, '0.0.0.2', '10.0.0.1', tlv(4, '00 000013 00 000028 0a000009')),
  external: rawLsa(
    0xc025,
    '0.0.0.3',
    '10.0.0.2',
    tlv(5, '04 000014 20 00 0000 3fff0000', tlv(1, V6('02')), tlv(3, '0000002a')),
  ),
  nssa: rawLsa(0xa027, '0.0.0.4', '10.0.0.2', tlv(5, '00 000007 00 08 0000')),
  link: rawLsa(
    0x8028,
    '0.0.0.7',
    '10.0.0.1',
    '01 000113' + hostPrefix('11') + tlv(7, 'fe800000 00000000 00000000 00000001'),
  ),
  prefixes: rawLsa(
    0xa029,
    '0.0.0.0',
    '10.0.0.2',
    '0000 a021 00000000 0a000002' + hostPrefix('02', tlv(4, '00 00 0000 00000002')),
  ),
  te: rawLsa(
    0xa00a,
    '0.0.0.1',
    '10.0.0.1',
    tlv(
      2,
      tlv(1, '01'),
      tlv(5, '00000037'),
      tlv(16, '00000005'),
      tlv(18, '00000009 0a000002'),
      tlv(19, V6('11')),
      tlv(20, V6('12')),
      tlv(27, '000003e8'),
    ),
  ),
  teRouter: rawLsa(0xa00a, '0.0.0.2', '10.0.0.1', tlv(3, V6('01'))),
  information: rawLsa(0xa00c, '0.0.0.0', '10.0.0.1', tlv(7, '706531') + tlv(9, '001f40 00', tlv(1, '003e80'))),
};
