// Routes as other implementations send them, with their attributes written out in bytes.
import { describe, expect, test } from 'vitest';
import { encodeNlri } from '../../src/feeds/bgpls/codec/nlri.js';
import { LinkStateDatabase } from '../../src/feeds/bgpls/lsdb.js';
import { computePath } from '../../src/paths/compute.js';
import { addressesOf, routerAt } from '../../src/pcep/requests/addresses.js';
import { Ted } from '../../src/ted/ted.js';
import { hex } from '../support/streams.js';

const [ISIS, OSPF, BGP] = [2, 3, 7];
const SRGB = '040a 000c 8000 001f40 0489 0003 003e80';
const byte = (number) => number.toString(16).padStart(2, '0');
const who = (protocolId, number, asn = 65001) => ({
  asn,
  routerId: `${protocolId === ISIS ? '0000000000' : '0a0000'}${byte(number)}`,
});
const route = (protocolId, fields, attribute = '') => ({
  announced: [encodeNlri({ protocolId, instance: '0', ...fields })],
  withdrawn: [],
  linkState: hex(attribute),
});
const node = (protocolId, number, more = '') =>
  route(protocolId, { kind: 'node', local: who(protocolId, number) }, SRGB + more);
const loopback = (protocolId, number, attribute) =>
  route(
    protocolId,
    { kind: 'prefix', local: who(protocolId, number), prefix: `10.0.0.${number}/32`, routeType: 1 },
    attribute,
  );
const sid = (flags, index) => `0486 0008 ${flags}000000 000000${byte(index)}`;
const cable = (protocolId, a, b, attribute) =>
  [
    [a, b],
    [b, a],
  ].map(([near, far]) =>
    route(protocolId, { kind: 'link', local: who(protocolId, near), remote: who(protocolId, far) }, attribute),
  );

function imported(...updates) {
  const [ted, warnings] = [new Ted(), []];
  const database = new LinkStateDatabase(ted, 'peer');
  const apply = (...more) => {
    for (const update of more.flat())
      database.apply(update, { count() {}, warn: (_, message) => warnings.push(message) });
    database.publish();
    return ted.snapshot();
  };
  return { snapshot: apply(...updates), warnings, apply };
}

const labelsOf = (snapshot, to) =>
  computePath(snapshot, { from: '10.0.0.1', to, setup: 'sr', timeoutMs: 60_000 }).paths[0]?.segments.map(
    ({ label }) => label,
  );
// FRR 10.7: the metric 100 in one byte, and SIDs with no N-flag.
const FRR = [1, 2]
  .flatMap((number) => [node(OSPF, number), loopback(OSPF, number, sid('00', number))])
  .concat(cable(OSPF, 1, 2, '0447 0001 64'));

test("FRR 10.7's one-byte metrics and unflagged node SIDs are read", () => {
  const { snapshot } = imported(FRR);
  expect([...snapshot.links].map(({ igpMetric }) => igpMetric)).toEqual([100, 100]);
  expect(labelsOf(snapshot, '10.0.0.2')).toEqual([16002]);
});

test.each([
  ['a node SID', sid('40', 1), '0000.0000.0001'],
  ['the N-flag alone', '0492 0001 20', '0000.0000.0001'],
  ['neither', sid('00', 1), undefined],
])('an IS-IS router with no TE router ID is known by a loopback with %s', (_, attribute, id) => {
  const { snapshot } = imported(node(ISIS, 1), loopback(ISIS, 1, attribute));
  expect(routerAt(snapshot, '10.0.0.1')?.id).toBe(id);
  expect(addressesOf(snapshot, '0000.0000.0001')).toEqual(id ? ['10.0.0.1'] : []);
});

test('what is not understood is a warning', () => {
  const policy = { announced: [hex('0005 0009 09 0000000000000000')], withdrawn: [], unknownAttributes: [200] };
  const inApplication = cable(ISIS, 1, 2, '0462 000d 04000000 40000000 7fff 0001 00')[0];
  expect(
    imported(node(ISIS, 1, '7ffe 0001 00'), inApplication, policy).warnings.map((text) => text.split(' is ')[0]),
  ).toEqual([
    'the node attribute TLV 32766',
    'the link attribute TLV 32767',
    'the BGP path attribute 200',
    'the NLRI type 5 of protocol 9',
  ]);
});

describe('a BGP peering (RFC 9086)', () => {
  const [PEER_NODE, PEER_ADJACENCY, PEER_SET] = ['044d', '044e', '044f'];
  const label = (type, number) => `${type} 0007 c0000000 00${number.toString(16)}`;
  const peering = (subnet, attribute, fields) =>
    route(
      BGP,
      {
        kind: 'link',
        local: who(BGP, 2),
        remote: who(BGP, 9, 65002),
        localIpv4Address: `10.${subnet}.0.2`,
        remoteIpv4Address: `10.${subnet}.0.9`,
        ...fields,
      },
      attribute,
    );
  const outward = (snapshot) =>
    [...snapshot.links]
      .filter(({ remoteAs }) => remoteAs === 65002)
      .map((link) =>
        [link.localAddress, ...link.adjacencySids.map((it) => it.label + (it.group ? ' group' : ''))].join(' '),
      )
      .sort();

  test('that one side describes leads to the peer, until it is withdrawn', () => {
    const session = peering(1, label(PEER_NODE, 24001) + label(PEER_SET, 24009));
    const { snapshot, apply } = imported(FRR, session);
    expect([snapshot.nodes.size, labelsOf(snapshot, '10.0.0.9')]).toEqual([3, [16002, 24001]]);
    expect(apply({ announced: [], withdrawn: session.announced }).nodes.size).toBe(2);
  });

  test('is one link where its PeerAdj route has the same address, and the links under it where it is multihop', () => {
    const adjacency = (number) => peering(number, label(PEER_ADJACENCY, 24010 + number), { localId: number });
    const direct = imported(FRR, peering(1, label(PEER_NODE, 24001)), adjacency(1));
    expect(outward(direct.snapshot)).toEqual(['10.1.0.2 24011 24001']);
    const multihop = imported(FRR, peering(7, label(PEER_NODE, 24001)), adjacency(1), adjacency(2));
    expect(outward(multihop.snapshot)).toEqual(['10.1.0.2 24011 24001 group', '10.2.0.2 24012 24001 group']);
  });

  test("with a peer that has one of our routers' IDs leads to another router", () => {
    const { snapshot } = imported(FRR, peering(1, label(PEER_NODE, 24001), { remote: who(BGP, 1, 65002) }));
    expect([...snapshot.links].find(({ remoteAs }) => remoteAs === 65002).to).toBe('10.0.0.1-AS65002');
  });
});
