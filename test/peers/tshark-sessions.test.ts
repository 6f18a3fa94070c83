// tshark reads every kind of PCEP and BGP message that we send.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { notification } from '../../src/bgpls/codec/errors.js';
import { encodeMessage } from '../../src/bgpls/codec/message.js';
import { exportedMessages, newAdvertiser } from '../support/bgp-ls.js';
import { scratchFile } from '../support/cairn.js';
import { sixWithSegments } from '../support/pcc.js';
import { tcpCapture, tcpStream } from '../support/streams.js';
import { snapshotOf } from '../support/topology.js';

/** tshark's account of the messages, which must hold no complaint. */
function dissect(messages, port) {
  const file = scratchFile('session.pcap', tcpCapture(tcpStream(messages, { ports: [port, 40000] })));
  const text = execFileSync('tshark', ['-r', file, '-O', 'bgp,pcep'], {
    encoding: 'utf8',
    maxBuffer: 1 << 26,
    stdio: 'pipe',
  });
  expect(text.match(/.*(malformed|Expert Info \((Error|Warning)).*/gi)).toBeNull();
  return text;
}

test.each(['ospfv2', 'isis'])('BGP-LS, as from %s', (protocol) => {
  const six = sixWithSegments();
  for (const item of [...six.nodes, ...six.links]) item.protocols = [protocol];
  const prefixes = [
    { prefix: '2001:db8:7::/48', kind: 'inter-area', metric: 33 },
    { prefix: '198.51.100.0/24', kind: 'external', externalType: 1, metric: 44, forwardingAddress: '10.0.1.2' },
  ];
  Object.assign(six.nodes[0], { name: 'r1', addresses: ['10.255.0.1', '2001:db8::1'], overloaded: true, prefixes });
  Object.assign(six.nodes[0].segmentRouting, { msd: 7, algorithms: [0], srlb: [{ start: 15000, size: 1000 }] });
  Object.assign(six.links[0], {
    localId: 71,
    remoteId: 72,
    localIpv6Address: '2001:db8:1::1',
    adminGroups: [0, 33],
    protection: ['shared'],
    msd: 5,
    applicationAttributes: [{ applications: ['sr-policy', 'user-3'], teMetric: 777 }],
  });
  const [snapshot, advertiser] = [snapshotOf(six), newAdvertiser()];
  const open = {
    type: 'open',
    asn: 4_200_000_000,
    holdSeconds: 90,
    routerId: '192.0.2.1',
    linkState: true,
    fourOctetAs: true,
  };
  const text = dissect(
    [
      ...[open, { type: 'keepalive' }].map(encodeMessage),
      ...exportedMessages(snapshot, advertiser),
      ...exportedMessages(snapshot.with({ removedLinks: ['l8-r2'] }), advertiser),
      encodeMessage(notification('administrative-shutdown')),
    ],
    179,
  );
  const lines = [
    ...['OPEN', 'KEEPALIVE', 'UPDATE', 'NOTIFICATION'].map((type) => `${type} Message`),
    'AS Number: 4200000000',
    'MP_UNREACH_NLRI',
    'Node name: r1',
    'MSD Value: 7',
    'Range Size: 8000',
    'Link Remote Identifier: 0x00000048',
    'Maximum link bandwidth: 1250.00 Mbps',
    'Protection Capabilities: 0x04, Shared',
    'Shared Risk Link Group Value: 0x0000000c',
    'Min Delay: 8990',
    'Delay Variation: 400',
    'Link Loss: 3',
    'Extended Administrative Group: 00000002',
    'Value Flag (V), Local Flag (L)',
    'Bit Mask: 0x40000000, Segment Routing',
    'TE Default Metric: 0x00000309',
    '2001:db8:7::/48',
    'SID/Index: 1',
    'Node (N)',
  ];
  expect(lines.filter((line) => !text.includes(line))).toEqual([]);
});
