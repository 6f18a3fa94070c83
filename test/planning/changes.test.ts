import { expect, test } from 'vitest';
import { LspCopy } from '../../src/planning/lsp-copy.js';
import { NumberedNetwork } from '../../src/planning/network.js';
import { applyChanges } from '../../src/planning/changes.js';
import { snapshotOf } from '../support/topology.js';
import { networkOf } from './support.js';

const pair = (id, from, to, more) => [
  { id, from, to, reverse: `${id}r`, reservableBandwidth: '10G', unreservedBandwidth: Array(8).fill('4G'), ...more },
  { id: `${id}r`, from: to, to: from, reverse: id },
];
const triangle = snapshotOf({
  nodes: [{ id: 'a' }, { id: 'b' }, { id: 'c' }],
  links: [...pair('ab', 'a', 'b', { srlgs: [5] }), ...pair('bc', 'b', 'c'), ...pair('ca', 'c', 'a')],
});
const failedBy = (fail) =>
  applyChanges(triangle, { fail })
    .toTopology()
    .inactiveLinks.map(({ id }) => id);

test('a failure takes both directions, and leaves the original alone', () => {
  expect(failedBy({ links: ['bc'] })).toEqual(['bc', 'bcr']);
  expect(failedBy({ srlgs: [5] })).toEqual(['ab', 'abr']);
  expect(failedBy({ nodes: ['a'] })).toEqual(['ab', 'abr', 'ca', 'car']);
  expect(triangle.toTopology().inactiveLinks).toEqual([]);
});

test('a new capacity keeps what is reserved', () => {
  const resized = (capacity) => applyChanges(triangle, { set: [{ link: 'ab', capacity }] }).links.get('ab');
  expect(resized('20G')).toMatchObject({ reservableBandwidth: 20e9, unreservedBandwidth: Array(8).fill(14e9) });
  expect(resized('5G').unreservedBandwidth).toEqual(Array(8).fill(0));
});

test.each([
  [{ fail: { srlgs: [5, 6] } }, 'changes.fail.srlgs[1]: no link is in SRLG 6'],
  [{ drain: { nodes: ['z'] } }, 'changes.drain.nodes[0]: no node'],
  [{ set: [{ link: 'zz', teMetric: 1 }] }, 'changes.set[0].link: no link'],
  [{ set: [{ link: 'ab' }] }, 'changes.set[0]: give teMetric'],
])('refuses %j', (changes, message) => {
  expect(() => applyChanges(triangle, changes)).toThrow(message);
});

test('a link that is made smaller than its reservations shows by how much', () => {
  const busy = networkOf({ ad: { unreservedBandwidth: Array(8).fill('2G') } });
  const network = new NumberedNetwork(applyChanges(busy, { set: [{ link: 'ad', capacity: '4G' }] }));
  expect([network.reserved(7)[0] / network.capacity()[0], network.unreserved(7)[0]]).toEqual([2, 0]);
});

test("a signalled LSP's advertised bandwidth moves with it in a what-if", async () => {
  const taken = { unreservedBandwidth: Array(8).fill('4G') };
  const before = networkOf({ ab: taken, bd: taken, bc: {}, cd: {} });
  const request = { from: 'a', to: 'd', bandwidth: 6e9 };
  const lsp = {
    id: 'x',
    ...request,
    request,
    priority: 7,
    holdPriority: 7,
    origin: 'api',
    state: 'up',
    signaled: true,
    paths: [{ nodes: ['a', 'b', 'd'], links: ['ab', 'bd'] }],
  };
  const { links } = (
    await LspCopy.of(before, [lsp]).on(applyChanges(before, { fail: { links: ['bd'] } }))
  ).bookedSnapshot();
  expect(['ab', 'bc', 'bd'].map((id) => links.get(id).unreservedBandwidth[7])).toEqual([4e9, 4e9, 1e10]);
});
