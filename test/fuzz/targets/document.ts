import { EXPORTERS } from '../../../src/export/formats.js';
import { feedDocument } from '../../../src/feeds/files/document.js';
import { findFaults } from '../../../src/ted/findings.js';
import { Ted } from '../../../src/ted/ted.js';

const nodes = [
  { id: 'a', name: 'one', addresses: ['10.0.0.1'], segmentRouting: { srgb: [{ start: 16000, size: 80 }] } },
  { id: 'b', position: { latitude: 10.5, longitude: 20 } },
  { id: 'l', kind: 'network' },
];
const links = [
  { id: 'x', from: 'a', to: 'b', localAddress: '10.0.1.1', maxBandwidth: '10G', adminGroups: [1, 33], srlgs: [7] },
  { from: 'b', to: 'a', reverse: 'x', teMetric: 100, unreservedBandwidth: [8, 7, 6, 5, 4, 3, 2, 1], lossPercent: 0.5 },
  { from: 'a', to: 'l', localId: 3 },
  { from: 'l', to: 'a' },
];
const document = { nodes, links, inactiveLinks: [{ from: 'a', to: 'z', reason: 'one-way' }] };
const VALUES = [
  -1,
  0,
  0.5,
  1e30,
  2 ** 32,
  null,
  true,
  '',
  'a',
  'b',
  'l',
  'x',
  '::1',
  '__proto__',
  '1e40T',
  [],
  {},
  [2 ** 19],
];

export default {
  seeds: () => [Buffer.from(JSON.stringify(document))],

  /** Few byte mutations leave JSON intact, so half the inputs are the document with values that those bytes choose. */
  repair(bytes) {
    let choice = bytes.reduce((hash, byte) => (Math.imul(hash, 31) + byte) >>> 0, 7);
    if (choice % 2) return bytes;
    const next = () => (choice = (Math.imul(choice, 1664525) + 1013904223) >>> 0) >>> 8;
    return Buffer.from(
      JSON.stringify(document, (_, value) => (next() % 60 ? value : structuredClone(VALUES[next() % VALUES.length]))),
    );
  },

  run(bytes) {
    const ted = new Ted();
    feedDocument(ted, bytes, 'fuzz');
    findFaults(ted.snapshot());
    for (const { write } of Object.values(EXPORTERS)) Array.from(write(ted.snapshot().toTopology()));
  },
};
