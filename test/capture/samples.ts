// One routing packet in every wrapping and file format. The unit tests read these, and so does tshark.
import { createCipheriv, createHmac } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import {
  ethernet,
  fragments,
  hex,
  IPV4,
  ipv4,
  IPV6,
  ipv6,
  isisFrame,
  join,
  LSP,
  MACS,
  OSPFV2,
  OSPFV3,
  pcap,
  pcapngBlocks,
  START_MS,
  uint,
} from './support.js';

export const PAYLOADS = { ospfv2: OSPFV2, ospfv3: OSPFV3, isis: LSP };

const LLC_LSP = join('fefe03', LSP);
const COOKED = '0002 0001 0006 0200000000010000';
const COOKED_V2 = '0000 00000002 0001 02 06 0200000000010000';
const inGre = (...parts) => ethernet(ipv4(47, join(...parts)));

/** Name, link type, what it holds, and the frames. */
const WRAPPINGS = [
  ['Ethernet', 1, 'ospfv2', ethernet(IPV4)],
  ['Ethernet, IPv6', 1, 'ospfv3', ethernet(IPV6)],
  ['Ethernet with its checksum', 1, 'ospfv2', join(ethernet(IPV4), 'deadbeef')],
  ['802.3 and LLC', 1, 'isis', isisFrame(LSP)],
  ['jumbo LLC', 1, 'isis', join(MACS, '8870', LLC_LSP)],
  ['SNAP', 1, 'ospfv2', join(MACS, uint(2, IPV4.length + 8), 'aaaa03 000000 0800', IPV4)],
  ['VLAN', 1, 'ospfv2', join(MACS, '8100 0064 0800', IPV4)],
  ['VLAN, IS-IS', 1, 'isis', join(MACS, '8100 0064', uint(2, LLC_LSP.length), LLC_LSP)],
  ['QinQ', 1, 'ospfv3', join(MACS, '88a8 0064 8100 00c8 86dd', IPV6)],
  ['old QinQ', 1, 'ospfv2', join(MACS, '9100 0064 8100 00c8 0800', IPV4)],
  ['Linux cooked', 113, 'ospfv2', join(COOKED, '0800', IPV4)],
  ['Linux cooked, IS-IS', 113, 'isis', join(COOKED, '0004', LLC_LSP)],
  ['Linux cooked v2', 276, 'ospfv3', join('86dd', COOKED_V2, IPV6)],
  ['Linux cooked v2, IS-IS', 276, 'isis', join('0004', COOKED_V2, LLC_LSP)],
  ['BSD loopback', 0, 'ospfv2', join('02000000', IPV4)],
  ['macOS loopback, IPv6', 0, 'ospfv3', join('1e000000', IPV6)],
  ['OpenBSD loopback', 108, 'ospfv3', join('00000018', IPV6)],
  ['raw IP', 101, 'ospfv2', IPV4],
  ['raw IP, old number', 12, 'ospfv3', IPV6],
  ['raw IP, OpenBSD number', 14, 'ospfv2', IPV4],
  ['raw IPv4', 228, 'ospfv2', IPV4],
  ['raw IPv6', 229, 'ospfv3', IPV6],
  ['PPP', 9, 'ospfv2', join('ff03 0021', IPV4)],
  ['PPP, compressed', 9, 'ospfv3', join('57', IPV6)],
  ['PPP, IS-IS', 9, 'isis', join('ff03 0023', LSP)],
  ['PPP, MPLS', 50, 'ospfv2', join('ff03 0281 00010140', IPV4)],
  ['Cisco HDLC on a PPP link type', 50, 'ospfv2', join('0f00 0800', IPV4)],
  ['PPPoE', 1, 'ospfv2', join(MACS, '8864 1100 0001', uint(2, IPV4.length + 2), '0021', IPV4)],
  ['PPPoE alone', 51, 'ospfv2', join('1100 0001', uint(2, IPV4.length + 2), '0021', IPV4)],
  ['Cisco HDLC', 104, 'ospfv2', join('0f00 0800', IPV4)],
  ['Cisco HDLC, IS-IS', 104, 'isis', join('8f00 fefe 35', LSP)],
  ['Frame Relay', 107, 'ospfv2', join('1841 03 cc', IPV4)],
  ['Frame Relay, IPv6', 107, 'ospfv3', join('1841 03 8e', IPV6)],
  ['Frame Relay, SNAP', 107, 'ospfv2', join('1841 03 00 80 000000 0800', IPV4)],
  ['Frame Relay, IS-IS', 107, 'isis', join('1841 03', LSP)],
  ['Cisco Frame Relay', 107, 'ospfv2', join('1841 0800', IPV4)],
  ['Juniper Ethernet', 178, 'isis', join('4d4743 80 0003 030101', isisFrame(LSP))],
  ['Juniper Ethernet without its link header', 178, 'ospfv2', join('4d4743 83 0003 030101 02000000', IPV4)],
  ['MPLS', 1, 'ospfv2', join(MACS, '8847 00010040 00011140', IPV4)],
  ['an MPLS pseudowire', 1, 'isis', join(MACS, '8847 00011140 00000000', isisFrame(LSP))],
  ['GRE', 1, 'ospfv2', inGre('0000 0800', IPV4)],
  ['GRE with checksum, key and sequence', 1, 'ospfv3', inGre('b000 86dd 00000000 00000007 00000001', IPV6)],
  ['GRE, IS-IS', 1, 'isis', inGre('0000 00fe', LSP)],
  ['GRE over IPv6, MPLS', 1, 'ospfv2', ethernet(ipv6(47, join('0000 8847 00011140', IPV4)))],
  ['bridged GRE', 1, 'isis', inGre('0000 6558', isisFrame(LSP))],
  ['ERSPAN I', 1, 'ospfv2', inGre('0000 88be', ethernet(IPV4))],
  ['ERSPAN II', 1, 'ospfv2', inGre('1000 88be 00000001 1000000100000000', ethernet(IPV4))],
  ['ERSPAN III', 1, 'ospfv2', inGre('1000 22eb 00000001 20000001 00000000 00000000', ethernet(IPV4))],
  ['IPv6 in IPv4', 101, 'ospfv3', ipv4(41, IPV6)],
  ['IPv4 in IPv6', 101, 'ospfv2', ipv6(4, IPV4)],
  ['IPv4 options', 101, 'ospfv2', ipv4(89, OSPFV2, { options: '94040000' })],
  ['IPv6 extension headers', 101, 'ospfv3', ipv6(0, join('3c00 010400000000 5900 010400000000', OSPFV3))],
  ['IPv4 fragments', 101, 'ospfv2', ...fragments(4, 89, OSPFV2, 128)],
  ['IPv4 fragments, last first', 101, 'ospfv2', ...fragments(4, 89, OSPFV2, 128).reverse()],
  ['IPv6 fragments', 101, 'ospfv3', ...fragments(6, 89, OSPFV3, 64)],
  ['fragments of a GRE packet', 101, 'isis', ...fragments(4, 47, join('0000 00fe', LSP), 256)],
];

function pcapngSamples(littleEndian) {
  const ng = pcapngBlocks(littleEndian);
  const frame = ethernet(IPV4);
  const resolution = (exponent) => ng.option(9, uint(1, exponent));
  const file = (name, ...blocks) => [
    `pcapng, ${littleEndian ? 'little' : 'big'}-endian, ${name}`,
    join(ng.section(), ...blocks),
  ];
  const other = pcapngBlocks(!littleEndian);
  return [
    file('microseconds', ng.interface(1), ng.enhanced(0, 1000 * START_MS, frame)),
    file(
      'nanoseconds',
      ng.interface(1, ng.option(2, Buffer.from('eth10')), resolution(9)),
      ng.enhanced(0, 1_000_000n * BigInt(START_MS), frame),
    ),
    file('binary fractions', ng.interface(1, resolution(0x82)), ng.enhanced(0, START_MS / 250, frame)),
    file(
      'a time offset',
      ng.interface(1, resolution(3), ng.option(14, ng.field(8, 1e9))),
      ng.enhanced(0, START_MS - 1e12, frame),
    ),
    file('two link types', ng.interface(1), ng.interface(101), ng.enhanced(1, 1000 * START_MS, IPV4)),
    file('an obsolete packet block', ng.interface(1), ng.obsolete(0, 1000 * START_MS, frame)),
    file('an unknown block', ng.interface(1), ng.block(0x80000001, '01020304'), ng.enhanced(0, 1000 * START_MS, frame)),
    file(
      'then the other order',
      ng.interface(101),
      other.section(),
      other.interface(1),
      other.enhanced(0, 1000 * START_MS, frame),
    ),
  ];
}

const FORMATS = [
  ...[true, false].flatMap((littleEndian) => [
    ...[0xa1b2c3d4, 0xa1b23c4d, 0xa1b2cd34].map((magic) => [
      `pcap, ${littleEndian ? 'little' : 'big'}-endian, magic ${magic.toString(16)}`,
      pcap(1, [ethernet(IPV4)], { littleEndian, magic }),
    ]),
    ...pcapngSamples(littleEndian),
  ]),
  ['gzipped pcap', gzipSync(pcap(1, [ethernet(IPV4)]))],
];

export const WRAPPED = WRAPPINGS.map(([name, linkType, holds, ...frames]) => ({
  name,
  holds,
  linkType,
  frames,
  file: pcap(linkType, frames),
}));
export const FORMATTED = FORMATS.map(([name, file]) => ({ name, holds: 'ospfv2', file }));

export const ICV_BYTES = {
  'hmac-md5': 12,
  'hmac-sha-1': 12,
  'hmac-sha-256': 16,
  'hmac-sha-384': 24,
  'hmac-sha-512': 32,
};

const icv = ({ algorithm, key }, bytes) =>
  createHmac(algorithm.slice(5).replace('-', ''), key).update(bytes).digest().subarray(0, ICV_BYTES[algorithm]);

/** RFC 4303 figure 2. */
export function esp(association, protocol, payload) {
  const { spi, encryptionKey } = association;
  const padding = Buffer.from(
    Array.from({ length: -(payload.length + 2) & (encryptionKey ? 15 : 3) }, (_, at) => at + 1),
  );
  let body = join(payload, padding, uint(1, padding.length), uint(1, protocol));
  if (encryptionKey) {
    const vector = hex('000102030405060708090a0b0c0d0e0f');
    const cipher = createCipheriv(`aes-${8 * encryptionKey.length}-cbc`, encryptionKey, vector).setAutoPadding(false);
    body = join(vector, cipher.update(body), cipher.final());
  }
  const covered = join(uint(4, spi), '00000001', body);
  return join(covered, icv(association, covered));
}

export const associationFor = (algorithm, encryptionBytes, spi = 256) => ({
  spi,
  algorithm,
  key: Buffer.alloc(20, 'integrity'),
  encryptionKey: encryptionBytes ? Buffer.alloc(encryptionBytes, 'secrecy') : undefined,
});
