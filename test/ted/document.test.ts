import { expect, test } from 'vitest';
import { feedDocument } from '../../src/feeds/files/document.js';
import { findFaults } from '../../src/ted/findings.js';
import { Ted } from '../../src/ted/ted.js';
import { fixture } from '../support/cairn.js';
import { snapshotOf } from '../support/topology.js';

const nodes = [{ id: 'a', name: 'Zürich' }, { id: 'b' }];
const load = (bytes) => {
  const ted = new Ted();
  feedDocument(ted, bytes, 'net.json');
  return ted.snapshot();
};
const text = JSON.stringify({ nodes, links: [] }, null, 1);

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
  ['UTF-16 with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 without one', Buffer.from(text, 'utf16le').swap16()],
])('%s reads like a clean file', (_, bytes) => expect(load(bytes).nodes.get('a').name).toBe('Zürich'));

test('a legacy code page and broken JSON are refused with their line', () => {
  expect(() => load(Buffer.from(text, 'latin1'))).toThrow('net.json, line 5: not UTF-8');
  expect(() => load(Buffer.from('{\n"nodes": [],\n}'))).toThrow('net.json: line 3: not valid JSON');
  expect(() => load(Buffer.from('{\n"nodes": [],\n"version": NaN,\n"links": []}'))).toThrow('line 3: not valid JSON');
});

test('null stands for absent, and spaces around a name go', () => {
  const written = {
    nodes: [{ id: 'a', name: ' Bern ', position: null }],
    links: [{ id: 'x', from: 'a', to: 'a', delayUs: null }],
  };
  const snapshot = load(Buffer.from(JSON.stringify(written)));
  expect([snapshot.nodes.get('a').name, snapshot.links.get('x').delayUs]).toEqual(['Bern', undefined]);
});

test('what people type is put in the form that routers would give it', () => {
  const link = { id: 'x', from: 'a', to: 'b', maxBandwidth: '100G', srlgs: [9, 2, 9], localAddress: 'FC00:0::1' };
  expect(snapshotOf({ nodes, links: [link] }).links.get('x')).toMatchObject({
    maxBandwidth: 99_999_997_952,
    srlgs: [2, 9],
    localAddress: 'fc00::1',
  });
});

test.each([
  [{ to: 'c' }, 'links[0].to: "c" is not the id of a node'],
  [{ temetric: 1 }, 'links[0].temetric: unknown field; did you mean "teMetric"?'],
  [{ maxBandwidth: -1 }, 'links[0].maxBandwidth'],
  [{ maxBandwidth: 1e300 }, 'links[0].maxBandwidth'],
  [{ localAddress: '10.0.0' }, 'links[0].localAddress: not an IP address'],
  [{ from: undefined }, 'links[0].from: required'],
])('the fault %j is named', (fault, message) => {
  expect(() => snapshotOf({ nodes, links: [{ from: 'a', to: 'b', ...fault }] })).toThrow(message);
});

test('a sound network has no findings', () => {
  expect(findFaults(snapshotOf(fixture('topologies/six.json')))).toEqual([]);
});

test('each kind of fault is found', () => {
  const te = { maxBandwidth: 1e9, reservableBandwidth: 1e9, unreservedBandwidth: Array(8).fill(1e9) };
  const sr = (prefix, size) => ({ srgb: [{ start: 16000, size }], prefixSids: [{ prefix, index: 7 }] });
  const findings = findFaults(
    snapshotOf({
      nodes: [
        { id: 'a', addresses: ['10.0.0.1'], segmentRouting: sr('10.0.0.1/32', 100) },
        { id: 'b', addresses: ['10.0.0.1'], segmentRouting: sr('10.0.0.2/32', 5) },
        { id: 'c', reachable: false, faults: [{ code: 'invalid-bandwidth', message: 'NaN' }] },
      ],
      links: [
        { id: 'ab', from: 'a', to: 'b', ...te, srlgs: [1], anomalous: true, adjacencySids: [{ label: 15000 }] },
        { id: 'ba', from: 'b', to: 'a', ...te, reservableBandwidth: 5 },
        { id: 'ac', from: 'a', to: 'c', adjacencySids: [{ label: 15000 }] },
      ],
    }),
  );
  expect(findings.map(({ id }) => id).sort()).toEqual([
    'error:duplicate-address:a:10.0.0.1',
    'error:invalid-bandwidth:c:0',
    'error:sid-clash:a:7',
    'error:sid-clash:ab:15000',
    'error:sid-out-of-range:b',
    'warning:anomalous-link:ab',
    'warning:ends-disagree:ab:SRLGs',
    'warning:inconsistent-bandwidth:ba',
    'warning:missing-te:ac',
    'warning:one-way-link:ac',
    'warning:unreachable-router:c',
  ]);
});

test('ids that JavaScript objects treat specially are ordinary ids', () => {
  const odd = ['__proto__', 'constructor', 'a'];
  const ted = new Ted();
  const links = odd.flatMap((from) => odd.map((to) => ({ from, to })));
  feedDocument(ted, Buffer.from(JSON.stringify({ nodes: odd.map((id) => ({ id })), links })), 'first');
  expect(ted.snapshot().links.size).toBe(9);
  feedDocument(ted, Buffer.from(JSON.stringify({ nodes: [{ id: 'b' }], links: [] })), 'second');
  expect([ted.snapshot().nodes.size, Object.keys(Object.prototype)]).toEqual([4, []]);
});

test('two documents may not give one id to different links', () => {
  const ted = new Ted();
  const feed = (from, to) =>
    feedDocument(ted, Buffer.from(JSON.stringify({ nodes, links: [{ id: 'x', from, to }] })), `${from}.json`);
  feed('a', 'b');
  expect(() => feed('b', 'a')).toThrow('b.json: links[0].id: "x" names another link in an earlier document');
});
