// LSPs laid out from the figures in the RFCs. The product has no encoder for them.
import { captureConsumers } from '../../src/feeds/files/consumers.js';
import { loadFile } from '../../src/feeds/files/load.js';
import { Ted } from '../../src/ted/ted.js';
import { setFletcher } from '../../src/wire/checksum.js';
import { hex, isisFrame, join, pcap, uint } from '../capture/support.js';

export const systemId = (router) => `0000.0000.${router.toString(16).padStart(4, '0')}`;
export const nodeId = (router, pseudonode = 0) => join(uint(6, router), uint(1, pseudonode));
export const ip = (address) => Buffer.from(address.split('.').map(Number));
export const text = (words) => Buffer.from(words);
export const counted = (...parts) => join(uint(1, join(...parts).length), ...parts);
export const tlv = (type, ...parts) => join(uint(1, type), counted(...parts));

/** Bytes per second as an IEEE float. */
export function bandwidth(bitsPerSecond) {
  const bytes = Buffer.alloc(4);
  bytes.writeFloatBE(bitsPerSecond / 8);
  return bytes;
}

/** RFC 5305 section 3. `to` is a router's number or a node ID. */
export const reach = (to, metric, ...subTlvs) =>
  join(typeof to === 'number' ? nodeId(to) : to, uint(3, metric), counted(...subTlvs));
export const neighbor = (...fields) => tlv(22, reach(...fields));
export const addresses = (local, remote) => join(tlv(6, ip(local)), tlv(8, ip(remote)));

/** ISO 10589 section 9.9. */
export function lsp(
  router,
  tlvs,
  { pseudonode = 0, fragment = 0, sequence = 1, lifetime = 1200, flags = 3, level = 2 } = {},
) {
  const body = join(...tlvs);
  const header = [
    hex('831b0100'),
    uint(1, level === 1 ? 18 : 20),
    hex('010000'),
    uint(2, 27 + body.length),
    uint(2, lifetime),
  ];
  const bytes = join(
    ...header,
    nodeId(router, pseudonode),
    uint(1, fragment),
    uint(4, sequence),
    '0000',
    uint(1, flags),
    body,
  );
  if (lifetime > 0) setFletcher(bytes, 12, bytes.length, 24);
  return bytes;
}

/** A PDU is its bytes, or `[seconds, bytes]`. */
export const captureOf = (pdus) =>
  pcap(
    1,
    pdus.map((pdu) => (Array.isArray(pdu) ? { atMs: 1000 * pdu[0], bytes: isisFrame(pdu[1]) } : isisFrame(pdu))),
  );

/** Loads captures, given as paths or bytes, into one TED. The topology is as the API would send it. */
export async function load(files, settings) {
  const ted = new Ted();
  const consumers = captureConsumers(ted, settings);
  let status;
  for (const content of files)
    status = await loadFile(typeof content === 'string' ? content : { name: 'test', content }, { ted, consumers });
  const { nodes, links, inactiveLinks } = JSON.parse(JSON.stringify(ted.snapshot().toTopology()));
  return { ted, nodes, links, inactiveLinks, warnings: status.warnings, counters: status.counters };
}

export const loadPdus = (pdus, settings) => load([captureOf(pdus)], settings);

/** RFC 5307 sections 1.1 to 1.4, RFC 7308, RFC 8570, RFC 8667 and RFC 9479, as far as tshark decodes them too. */
export const RICH_LSP = lsp(1, [
  tlv(134, ip('10.255.0.1')),
  tlv(
    242,
    ip('10.255.0.1'),
    '00',
    tlv(2, 'c0 001f40', tlv(1, '003e80')),
    tlv(19, '0001'),
    tlv(22, '00 0003e8', tlv(1, '003a98')),
    tlv(23, '010a'),
  ),
  neighbor(
    2,
    10,
    tlv(4, '00000007 00000009'),
    tlv(20, '1400'),
    tlv(21, '01020000', ...Array(8).fill(bandwidth(8e9)), bandwidth(8e6), '05dc'),
    tlv(3, '00000005'),
    tlv(14, '00000005 80000000'),
    tlv(33, '80 0003e8'),
    tlv(34, '00 000384 00 00044c'),
    tlv(35, '00 000014'),
    tlv(36, '00 0186a0'),
    tlv(31, '70 05 005dc1'),
    tlv(15, '0106'),
    tlv(16, '01 00 40', tlv(18, '00004d')),
  ),
  tlv(138, nodeId(2), '00 00000007 00000009', 'ffffffff 00000011'),
  tlv(135, '0000000a 60 0aff0001', counted(tlv(3, '60 00 00000065'))),
]);
