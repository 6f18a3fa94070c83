import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PathSelector } from '../../src/feeds/bgpls/add-path.js';
import { BgpLsCaptures } from '../../src/feeds/bgpls/capture.js';
import { encodeMessage } from '../../src/feeds/bgpls/codec/message.js';
import { Ted } from '../../src/ted/ted.js';
import { hex, recordingReport, tcpPacket, tcpSegment } from '../support/streams.js';

test('the database always holds the best path that is left of each route', () => {
  const step = fc.record({
    route: fc.nat(2),
    id: fc.nat(3),
    localPreference: fc.nat(2),
    value: fc.option(fc.nat(255)),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40 }), (steps) => {
      const [selector, held, offered] = [new PathSelector(), new Map(), new Map()];
      for (const { route, id, localPreference, value } of steps) {
        const [field, other] = value === null ? ['withdrawn', 'announced'] : ['announced', 'withdrawn'];
        const nlris = { [field]: [Uint8Array.of(route)], [other]: [], pathIds: { [field]: [id], [other]: [] } };
        for (const update of selector.select({ ...nlris, localPreference, linkState: Uint8Array.of(value) })) {
          for (const [gone] of update.withdrawn) held.delete(gone);
          for (const [fresh] of update.announced) held.set(fresh, update.linkState[0]);
        }
        offered.set(`${route} ${id}`, { route, value, rank: 10 * localPreference - id });
      }
      const rising = [...offered.values()].filter(({ value }) => value !== null).sort((a, b) => a.rank - b.rank);
      expect(held).toEqual(new Map(rising.map(({ route, value }) => [route, value])));
    }),
  );
});

const OPEN = { type: 'open', asn: 1, holdSeconds: 9, routerId: '10.0.0.2', linkState: true, fourOctetAs: true };
const NODE = hex('0001 0017 02 0000000000000000 0100 000a 0203 0006 000000000001');

test.each([
  ['with its OPEN', [{ ...OPEN, addPath: { send: true } }], 1],
  ['that starts in the middle', [], 1],
  ['whose path identifier looks like the start of an NLRI', [], 0x00010004],
  ['whose OPEN offers it in vain', [{ ...OPEN, addPath: { send: true } }], undefined],
])('a capture of one direction of an ADD-PATH session %s is read', (_, opens, id) => {
  const pathIds = id && { announced: [id], withdrawn: [] };
  const update = { type: 'update', announced: [NODE], withdrawn: [], pathIds, nextHop: '10.0.0.2' };
  const [ted, report] = [new Ted(), recordingReport()];
  const captures = new BgpLsCaptures(ted);
  const payload = Buffer.concat([...opens, update].map(encodeMessage));
  captures.packet(tcpPacket(tcpSegment({ sequence: 1, payload })), report);
  captures.endFile(report);
  expect([...ted.snapshot().nodes].map(({ systemId }) => systemId)).toEqual(['0000.0000.0001']);
});
