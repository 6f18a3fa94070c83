// tshark reads every kind of PCEP and BGP message that we send.
import { execFileSync } from 'node:child_process';
import { beforeAll, describe, expect, test } from 'vitest';
import { notification } from '../../src/feeds/bgpls/codec/errors.js';
import { encodeMessage } from '../../src/feeds/bgpls/codec/message.js';
import { encodeMessage as encodePcep } from '../../src/pcep/codec/message.js';
import { exportedMessages, newAdvertiser } from '../support/bgp-ls.js';
import { scratchFile, until } from '../support/cairn.js';
import {
  connectPcc,
  host,
  lspa,
  router,
  servePcep,
  sixWithSegments,
  square,
  STATEFUL,
  withSrv6,
} from '../support/pcc.js';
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
  const complaints = text.match(/.*(malformed|Expert Info \((Error|Warning)).*/gi) ?? [];
  // Version 4.0 is older than the SRv6-ERO subobject of RFC 9603.
  expect(complaints.filter((line) => !line.includes('Non defined subobject (40)'))).toEqual([]);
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
    gracefulRestart: { restartSeconds: 120, hasRestarted: true },
    addPath: { receive: true },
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
    'Time: 120',
    'Preserve forwarding state: Yes',
    'Send/Receive: Receive (1)',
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

test('PCEP, from a whole session', async () => {
  const [R1, R6, address] = [router(1), router(6), '127.0.2.1'];
  const six = sixWithSegments();
  six.nodes[0].addresses = [address, '2001:db8::1'];
  six.nodes[5].addresses = ['2001:db8::6'];
  Object.assign(six.links[0], { remoteIpv6Address: '2001:db8:1::2' });
  Object.assign(six.links[4], { localAddress: undefined, remoteAddress: undefined, localId: 31, remoteId: 32 });
  Object.assign(six.links[5], { localAddress: undefined, remoteAddress: undefined, localId: 32, remoteId: 31 });
  const cairn = await servePcep(['--load', scratchFile('six.json', JSON.stringify(six))]);
  const pcc = await connectPcc(cairn.port, undefined, { address });
  const association = { kind: 'association', type: 2, id: 9, source: R1, configuration: { link: true } };
  const identifiers = { sender: R1, lspId: 1, tunnelId: 1, extendedTunnelId: R1, endpoint: R6 };
  const report = (lsp, ...objects) =>
    pcc.send('report', { kind: 'lsp', delegated: true, identifiers, ...lsp }, { kind: 'ero', hops: [] }, ...objects);

  pcc.endSync();
  await pcc.ask(R1, R6, [{ kind: 'metric', type: 12, value: 0, computed: true }], {
    supplyObjective: true,
    setupType: 1,
  });
  await pcc.ask('2001:db8::1', '2001:db8::6');
  await pcc.ask(R1, router(2), [], { setupType: 1 });
  await pcc.ask(R1, '192.0.2.1');
  await pcc.ask(R1, R6, [{ kind: 'bandwidth', bandwidth: 1e12 }]);
  await pcc.ask(R1, R6, [{ kind: 'xro', hops: [{ kind: 'srlg', srlg: 12 }, host('10.0.4.1')] }]);
  const [good, bad] = [pcc.request(R1, R6), pcc.request(R1, R6, [], { mandatory: false })];
  pcc.send('request', { kind: 'svec', diversity: {}, requestIds: [good[0].requestId, bad[0].requestId] }, good, bad);
  await Promise.all([pcc.next(), pcc.next()]);
  report(
    { plspId: 1, name: 'blue' },
    association,
    lspa(),
    { kind: 'utilization', type: 1, percent: 90 },
    { kind: 'iro', hops: [host(router(4))] },
  );
  await pcc.next();
  await cairn.post('/v1/lsps', { name: 'gold', from: R1, to: R6, bandwidth: 8e6, install: true });
  await pcc.next();
  report({ plspId: 2, name: 'gold', created: true });
  await until(async () => (await cairn.get('/v1/lsps/gold')).router.plspId);
  await cairn.call('DELETE', '/v1/lsps/gold');
  await until(() => pcc.inbox.some(({ objects }) => objects[0].remove));
  await cairn.stop();
  await pcc.closed;

  const overloaded = encodePcep({
    type: 'notification',
    objects: [good[0], { kind: 'notification', type: 2, value: 1 }],
  });
  const text = dissect([...pcc.frames, overloaded], 4189);
  expect(new Set(text.match(/(?<=Message Type: .*\()\d+(?=\)$)/gm))).toEqual(
    new Set(['1', '2', '4', '5', '6', '7', '11', '12']),
  );
  const lines = [
    'LSP-INSTANTIATION-CAPABILITY (I): True',
    'Disjoint Association (2)',
    'Label: 16006',
    'NAI (IPv4 Node ID): 10.255.0.6',
    'NAI Type: IPv4 Adjacency',
    'IPv6 Prefix: 2001:db8:1::2/128',
    'Unnumbered Interface ID: 10.255.0.6:32',
    'Minimum Cost Path',
    'Metric Value: 3000',
    'Unknown destination: True',
    'Bandwidth: 1.25e+09',
    'SRLG ID: 0x0000000c',
    'REQ-MISSING TLV',
    'DISJOINTNESS-STATUS',
    'Bandwidth Utilization: 90',
    'SYMBOLIC-PATH-NAME: gold',
    'Remove (R): Set',
  ];
  expect(lines.filter((line) => !text.includes(line))).toEqual([]);
});

describe('an SR policy', () => {
  const ADDRESS = '127.0.2.1';
  const ASSOCIATION = [
    'SR Policy Association (6)',
    'Color: 100',
    'IPv4 Endpoint: 10.0.0.4',
    'Proto origin: PCEP (10)',
    'Preference: 200',
  ];
  const CISCO = [
    'Enterprise Number: ciscoSystems (9)',
    'Enterprise-Specific Information: 000100040000006400030004000000c8',
  ];
  const BINDING = ['(55)', 'Data: 0000000003b130'];
  const CISCO_BINDING = ['(65505)', 'Data: 000003b13000'];
  let cairn;
  beforeAll(async () => {
    const network = withSrv6(square([ADDRESS]));
    cairn = await servePcep(['--load', scratchFile('square.json', JSON.stringify(network))]);
  });

  test.each([
    ['Cisco', { associationTypes: [0x14] }, {}, [...CISCO, ...CISCO_BINDING]],
    [
      'older Junos',
      { associationTypes: [0xffe1] },
      {},
      ['(65505)', 'Association ID: 0', 'Data: 000000640a000004', 'Data: 000000c8', ...BINDING],
    ],
    ['RFC 9862', { associationTypes: [6], srPolicy: {} }, {}, [...ASSOCIATION, ...CISCO, ...BINDING]],
    ['FRR', { associationTypes: undefined }, {}, [...CISCO, ...CISCO_BINDING, ...BINDING]],
    [
      'SRv6',
      { setupTypes: [3], srv6: {}, associationTypes: [6] },
      { setup: 'srv6', bindingSid: 'fcbb:bb00:1:f000::' },
      ['IPv6 Endpoint: 2001:db8::4', 'Data: 02000000fcbbbb000001f000'],
    ],
  ])('for %s', async (_, open, fields, lines) => {
    const pcc = await connectPcc(cairn.port, { ...STATEFUL, ...open }, { address: ADDRESS });
    pcc.endSync();
    const policy = { setup: 'sr', install: true, color: 100, preference: 200, bindingSid: 15123, ...fields };
    await cairn.post('/v1/lsps', { name: 'gold', from: 'R1', to: 'R4', timeoutMs: 60_000, ...policy });
    await pcc.next();
    pcc.send('close', { kind: 'close', reason: 1 });
    await pcc.closed;
    await cairn.call('DELETE', '/v1/lsps/gold');
    const text = dissect(pcc.frames, 4189);
    expect(
      lines.filter((line) => !text.includes(line)),
      text,
    ).toEqual([]);
  });
});
