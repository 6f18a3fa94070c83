// ExaBGP's decoding examples: messages from real routers, each with the values that ExaBGP reads in it.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeMessage, MARKER } from '../../src/feeds/bgpls/codec/message.js';
import { decodeNlri } from '../../src/feeds/bgpls/codec/nlri.js';
import { decodeRoute } from '../../src/feeds/bgpls/codec/route.js';
import { keyOf } from '../../src/feeds/bgpls/facts.js';
import { shared } from '../support/cairn.js';
import { hex } from '../support/streams.js';

const FOLDER = shared('captures/bgp-ls');
const bits = (bytes) => 8 * bytes;
const merged = (objects) => Object.assign({}, ...objects);
const endXSids = (ours, sids) => [
  ours.srv6Sids.map(({ sid, behavior, backup, structure }) => [sid, behavior, +!!backup, Object.values(structure)]),
  sids.map(({ sid, behavior, flags, ...rest }) => [sid, behavior, flags.B, Object.values(rest['srv6-sid-structure'])]),
];

/** For each of ExaBGP's names: our value, and theirs in our form. A name that is missing here fails the test. */
const ATTRIBUTES = {
  'igp-metric': (ours, value) => [ours.igpMetric, value],
  'te-metric': (ours, value) => [ours.te.teMetric, value],
  'admin-group-mask': (ours, mask) => [(ours.te.adminGroups ?? []).reduce((sum, bit) => sum + 2 ** bit, 0), mask],
  'maximum-link-bandwidth': (ours, value) => [ours.te.maxBandwidth, bits(value)],
  'maximum-reservable-link-bandwidth': (ours, value) => [ours.te.reservableBandwidth, bits(value)],
  'unreserved-bandwidth': (ours, values) => [ours.te.unreservedBandwidth, values.map(bits)],
  'unidirectional-link-delay': ({ te }, value) => [{ 'delay-us': te.delayUs, anomalous: !!te.anomalous }, value],
  'minmax-unidirectional-link-delay': ({ te }, value) => [
    { 'min-delay-us': te.minDelayUs, 'max-delay-us': te.maxDelayUs, anomalous: !!te.anomalous },
    value,
  ],
  // A variation of 0 means "not measured" (RFC 8570 section 4.3).
  'unidirectional-delay-variation': (ours, value) => [ours.te.jitterUs ?? 0, value],
  'link-local-remote-identifiers': (ours, value) => [{ 'local-id': ours.localId, 'remote-id': ours.remoteId }, value],
  'local-router-ids': (ours, value) => [ours.routerIds, value],
  'remote-router-ids': (ours, value) => [ours.remoteRouterIds, value],
  'sr-adjs': (ours, sids) => [
    ours.adjacencySids.map((sid) => [sid.label, +!!sid.backup, +!!sid.group, +!!sid.ipv6, sid.weight ?? 0]),
    sids.map(({ sids: [label], flags, weight }) => [label, flags.B, flags.S, flags.F, weight]),
  ],
  'node-name': (ours, value) => [ours.name, value],
  'node-flags': (ours, flags) => [Object.keys(ours.flags).length, Object.values(flags).filter(Boolean).length],
  'area-ids': (ours, value) => [ours.isisAreas.map((area) => String(BigInt(`0x${area}`))), value],
  sids: (ours, ranges) => [ours.srgb.map(({ size, start }) => [size, start]), ranges],
  'sr-capability-flags': (ours, flags) => [ours.srgb !== undefined, flags.I === 1],
  'sr-algorithms': (ours, value) => [ours.algorithms, value],
  'prefix-metric': (ours, value) => [ours.metric, value],
  'sr-prefix-attribute-flags': (ours, { X, R }) => [
    [+!!ours.external, +!!ours.readvertised],
    [X, R],
  ],
  // ExaBGP leaves these three as bytes, which are read here by the RFCs' figures.
  'generic-lsid-266': (ours, [bytes]) => [ours.msd, hex(bytes.slice(2))[1]],
  'generic-lsid-1036': (ours, [bytes]) => [
    ours.srlb,
    [{ size: hex(bytes.slice(2)).readUIntBE(2, 3), start: hex(bytes.slice(2)).readUIntBE(9, 3) }],
  ],
  'generic-lsid-1122': (ours) => [
    ours.applicationAttributes,
    [{ applications: ['flex-algo'], teMetric: 10, minDelayUs: 10, maxDelayUs: 0 }],
  ],
  'srv6-endx': endXSids,
  'srv6-lan-endx-isis': endXSids,
};

function expectNode(ours, descriptors) {
  const theirs = merged(descriptors);
  const routerId = [theirs['router-id'], theirs['designated-router-id']].filter(Boolean).join('-');
  expect([
    ours.asn,
    ours.bgpLsId?.toString(),
    ours.area,
    routerId.includes('.') ? keyOf(ours.routerId) : ours.routerId,
  ]).toEqual([theirs['autonomous-system'], theirs['bgp-ls-identifier'], theirs['ospf-area-id'], routerId]);
}

function expectNlri(ours, theirs) {
  expect(theirs['ls-nlri-type']).toContain(ours.kind);
  expect([ours.protocolId, Number(ours.instance)]).toEqual([theirs['protocol-id'], theirs['l3-routing-topology']]);
  expectNode(ours.local, theirs['node-descriptors'] ?? theirs['local-node-descriptors']);
  expect(ours.prefix).toBe(theirs['ip-reach-prefix']);
  if (ours.kind !== 'link') return;
  expectNode(ours.remote, theirs['remote-node-descriptors']);
  const ids = merged(theirs['link-identifiers']);
  expect([ours.localIpv4Address, ours.remoteIpv4Address, ours.topology, ours.localId, ours.remoteId]).toEqual([
    theirs['interface-addresses'][0],
    theirs['neighbor-addresses'][0],
    theirs['multi-topology-ids'][0],
    ids['link-local-id'],
    ids['link-remote-id'],
  ]);
}

test.each(readdirSync(FOLDER))('%s decodes to the values given with it', (file) => {
  const [kind, text, json] = readFileSync(`${FOLDER}/${file}`, 'utf8').split('\n');
  const [bytes, given] = [hex(text), JSON.parse(json)];
  if (kind.startsWith('nlri')) return expectNlri(decodeNlri(bytes), given);

  // Some examples leave out the message header.
  const update = decodeMessage(bytes[0] === 0xff ? bytes : Buffer.concat([MARKER, hex('0000 02'), bytes]));
  const { attribute, announce } = given.neighbor.message.update;
  const [[nextHop, [nlri]]] = Object.entries(announce['bgp-ls bgp-ls']);
  expect([update.announced.length, update.nextHop, update.localPreference, update.originatorId, update.asPath]).toEqual(
    [1, nextHop, attribute['local-preference'], attribute['originator-id'], attribute['as-path']?.[0].value ?? []],
  );
  const route = decodeRoute(decodeNlri(update.announced[0]), update.linkState);
  expectNlri(route, nlri);
  for (const [name, value] of Object.entries(attribute['bgp-ls'])) {
    const [ours, theirs] = ATTRIBUTES[name](route.attribute, value);
    expect(ours, name).toEqual(theirs);
  }
});
