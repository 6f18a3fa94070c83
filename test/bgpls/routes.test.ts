// The TED as routes, and routes as facts.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BgpLsCaptures } from '../../src/feeds/bgpls/capture.js';
import { decodeMessage, encodeMessage } from '../../src/feeds/bgpls/codec/message.js';
import { encodeNlri } from '../../src/feeds/bgpls/codec/nlri.js';
import { LinkStateDatabase, MAX_IGP_INSTANCES } from '../../src/feeds/bgpls/lsdb.js';
import { captureConsumers } from '../../src/feeds/files/consumers.js';
import { loadFile } from '../../src/feeds/files/load.js';
import { scopeKey, scopesOf } from '../../src/ted/scope.js';
import { Ted } from '../../src/ted/ted.js';
import { loadPdus, lsp, neighbor, tlv } from '../isis/support.js';
import { applyMessages, exportedMessages, newAdvertiser } from '../support/bgp-ls.js';
import { fixture } from '../support/cairn.js';
import { hex, piecesOf, recordingReport, tcpCapture, tcpPacket, tcpStream } from '../support/streams.js';
import { snapshotOf } from '../support/topology.js';

const SIX = JSON.parse(readFileSync(fixture('topologies/six.json'), 'utf8'));
const six = snapshotOf(SIX);

function imported(messages, report) {
  const ted = new Ted();
  applyMessages(new LinkStateDatabase(ted, 'peer'), messages, report);
  return ted.snapshot();
}

async function loaded(file) {
  const ted = new Ted();
  await loadFile(file, { ted, consumers: captureConsumers(ted) });
  return ted.snapshot();
}

/** What must survive BGP-LS: all but link ids, the ids of LANs, Type 4 summaries, and where it came from. */
function essence(snapshot) {
  const { nodes, links } = snapshot.toTopology();
  const name = (id) => (snapshot.nodes.get(id).kind === 'network' ? 'lan' : id);
  const sorted = (items) => items?.map((item) => JSON.stringify(item, Object.keys(item).sort())).sort();
  const free = { id: undefined, reverse: undefined, protocols: undefined };
  return {
    routers: nodes
      .filter(({ kind, reachable }) => kind === 'router' && reachable)
      .map(({ id, name, prefixes, overloaded, segmentRouting: sr }) => {
        return {
          id,
          name,
          overloaded,
          prefixes: sorted(prefixes?.filter(({ asBoundary }) => !asBoundary)),
          ...sr,
          prefixSids: sorted(sr?.prefixSids),
        };
      }),
    links: links
      .map((link) => ({
        ...link,
        ...free,
        scopes: scopesOf(link).map((scope) => [scopeKey(scope), scope.igpMetric]),
        from: name(link.from),
        to: name(link.to),
      }))
      .sort((a, b) =>
        `${a.from} ${a.to} ${a.localAddress} ${a.remoteAddress}`.localeCompare(
          `${b.from} ${b.to} ${b.localAddress} ${b.remoteAddress}`,
        ),
      ),
  };
}

describe('export, then import', () => {
  test.each(['six-ospf.pcap', 'six-isis.pcap', 'six-ospfv3.pcap', 'six-failure.pcap', 'areas-r1.pcap'])(
    'keeps %s whole',
    async (file) => {
      const original = await loaded(fixture(`captures/${file}`));
      expect(original.links.size).toBeGreaterThan(10);
      expect(essence(imported(exportedMessages(original)))).toEqual(essence(original));
    },
  );

  test('keeps parallel links with no addresses apart, and names routers that have none', () => {
    const ends = [
      ['a', 'b'],
      ['b', 'a'],
    ];
    const links = [1, 2].flatMap((teMetric) => ends.map(([from, to]) => ({ from, to, teMetric })));
    const copy = imported(exportedMessages(snapshotOf({ nodes: [{ id: 'a' }, { id: 'b' }], links })));
    const pairs = copy
      .toTopology()
      .links.map((link) => [copy.nodes.get(link.from).name, link.teMetric, copy.links.get(link.reverse).teMetric]);
    expect(pairs.sort().join(' ')).toBe('a,1,1 a,2,2 b,1,1 b,2,2');
  });

  test('follows any series of changes, with updates and withdrawals', () => {
    const change = fc.record({ down: fc.subarray(SIX.links), slow: fc.subarray(SIX.links), isCutShort: fc.boolean() });
    fc.assert(
      fc.property(fc.array(change, { minLength: 1, maxLength: 4 }), (changes) => {
        const [ted, advertiser] = [new Ted(), newAdvertiser()];
        const database = new LinkStateDatabase(ted, 'peer');
        let snapshot = six;
        for (const { down, slow, isCutShort } of changes) {
          const links = slow.map(({ id }) => ({ ...six.links.get(id), delayUs: 77 }));
          snapshot = six.with({ links }).with({ removedLinks: down.map(({ id }) => id) });
          if (!isCutShort) applyMessages(database, exportedMessages(snapshot, advertiser));
          else advertiser.follow(snapshot);
        }
        applyMessages(database, exportedMessages(snapshot, advertiser));
        expect(ted.snapshot().toTopology().links).toEqual(imported(exportedMessages(snapshot)).toTopology().links);
      }),
      { numRuns: 25 },
    );
  });
});

describe('export', () => {
  test('sends one update for one changed link', () => {
    const advertiser = newAdvertiser();
    exportedMessages(six, advertiser);
    expect(
      exportedMessages(six.with({ links: [{ ...six.links.get('l1-r1'), teMetric: 9 }] }), advertiser),
    ).toHaveLength(1);
  });

  test('leaves out what was imported', () => {
    expect(exportedMessages(imported(exportedMessages(six))).map((bytes) => decodeMessage(bytes))).toMatchObject([
      { endOfRib: true },
    ]);
  });

  test.each([
    ['more SRLGs than a message holds', { srlgs: Array.from({ length: 1100 }, (_, at) => at) }],
    ['a metric beyond its field', { igpMetric: 2 ** 24 }],
  ])('leaves out a link with %s, and says so', (_, fields) => {
    const unfit = [];
    const messages = exportedMessages(
      six.with({ links: [{ ...six.links.get('l1-r1'), ...fields }] }),
      newAdvertiser((id) => unfit.push(id)),
    );
    expect([unfit, messages.length]).toEqual([['10.255.0.1'], exportedMessages(six).length - 1]);
  });
});

describe('import', () => {
  const [a, b] = [{ routerId: '0a000001' }, { routerId: '0a000002' }];
  const link = (local, remote, fields) =>
    encodeNlri({ kind: 'link', protocolId: 3, instance: '0', local, remote, ...fields });
  const announce = (nlri, attribute = '') =>
    encodeMessage({
      type: 'update',
      announced: [nlri],
      withdrawn: [],
      nextHop: '192.0.2.1',
      linkState: hex(attribute),
    });

  test('one fibre in two topologies, or from two producers, is one link', () => {
    const messages = [{}, { topology: 2, localId: 7 }, { local: { ...a, bgpLsId: 9 } }].map((fields) =>
      announce(link(a, b, fields)),
    );
    expect(imported([...messages, announce(link(b, a))]).links.size).toBe(2);
  });

  test('a malformed attribute or NLRI is discarded alone (RFC 9552 section 8.2.2)', () => {
    const report = recordingReport();
    const messages = [
      announce(link(a, b), '0444 0004 00000005 0447 0009 00'),
      announce(hex('0001 0002 0300')),
      announce(link(b, a)),
    ];
    expect(
      imported(messages, report)
        .toTopology()
        .links.map(({ teMetric }) => teMetric),
    ).toEqual([undefined, undefined]);
    expect(report.counters).toMatchObject({ malformedAttributes: 1, malformedNlris: 1 });
  });

  test('a bandwidth of NaN never becomes a fact', () => {
    const snapshot = imported([announce(link(a, b), '0441 0004 7fc00000'), announce(link(b, a))]);
    expect(snapshot.toTopology().links[0].maxBandwidth).toBeUndefined();
    expect(snapshot.nodes.get('10.0.0.1').faults).toMatchObject([{ code: 'invalid-bandwidth' }]);
  });

  test('refuses routes and IGP instances past their limits', () => {
    expect(() => applyMessages(new LinkStateDatabase(new Ted(), 'peer', 5), exportedMessages(six))).toThrow(
      'limit of 5 routes',
    );
    const many = Array.from({ length: MAX_IGP_INSTANCES + 1 }, (_, at) =>
      announce(link(a, b, { instance: String(at) })),
    );
    expect(() => imported(many)).toThrow('limit of 64 IGP instances');
  });
});

describe('a capture', () => {
  const messages = exportedMessages(six);
  const stream = Buffer.concat(messages);
  function read(segments) {
    const [ted, report] = [new Ted(), recordingReport()];
    const captures = new BgpLsCaptures(ted);
    for (const segment of segments) captures.packet(tcpPacket(segment), report);
    captures.endFile(report);
    return { snapshot: ted.snapshot(), report };
  }

  test('loads as a topology, on any port', async () => {
    const content = tcpCapture(tcpStream(messages, { ports: [1179, 40000] }));
    expect(essence(await loaded({ name: 'bgp.pcap', content }))).toEqual(essence(six));
  });

  test('may be split anywhere, with its segments in any order and repeated', () => {
    const shuffled = piecesOf(stream).chain((pieces) => {
      const [syn, ...data] = tcpStream(pieces, { first: 2 ** 32 - 999 });
      const twice = [...data, ...data];
      return fc.shuffledSubarray(twice, { minLength: twice.length }).map((segments) => [syn, ...segments]);
    });
    fc.assert(
      fc.property(shuffled, (segments) => void expect(essence(read(segments).snapshot)).toEqual(essence(six))),
      { numRuns: 30 },
    );
  });

  test('that starts inside a message, or lacks a segment, loses only the messages that were cut', () => {
    const pieces = [stream.subarray(7, 1000), stream.subarray(1000, 1001), stream.subarray(1001)];
    const { report } = read(tcpStream(pieces).filter((_, index) => index !== 0 && index !== 2));
    expect(report.counters.bgpLsUpdates).toBe(messages.length - 3);
    expect(report.warnings.join()).toContain('lacks part of a BGP session');
  });

  test("of two sessions ends with the second one's routes", () => {
    const open = encodeMessage({
      type: 'open',
      asn: 1,
      holdSeconds: 9,
      routerId: '10.0.0.1',
      linkState: true,
      fourOctetAs: true,
    });
    const second = [open, ...exportedMessages(six.with({ removedLinks: ['l1-r1', 'l1-r2'] }))];
    const { snapshot } = read([...tcpStream(messages), ...tcpStream(second, { ports: [179, 40001] })]);
    expect(snapshot.links.size).toBe(six.links.size - 2);
  });
});

test('an IS-IS router stays exported while its TE router ID comes and goes', async () => {
  const [advertiser, messages] = [newAdvertiser(), []];
  for (const teRouterId of [tlv(134, '0aff0002'), tlv(132, '0a000002'), tlv(134, '0aff0002'), tlv(134, '00000001')]) {
    const { ted } = await loadPdus([lsp(1, [neighbor(2, 0xffffff)]), lsp(2, [teRouterId, neighbor(1, 10)])]);
    messages.push(...exportedMessages(ted.snapshot(), advertiser));
    expect(essence(imported(messages))).toEqual(essence(ted.snapshot()));
  }
});

test("in a capture, a speaker's OPEN to a second peer leaves its table alone", () => {
  const [ted, report] = [new Ted(), recordingReport()];
  const captures = new BgpLsCaptures(ted);
  const open = encodeMessage({
    type: 'open',
    asn: 1,
    holdSeconds: 90,
    routerId: '1.1.1.1',
    linkState: true,
    fourOctetAs: true,
  });
  const table = exportedMessages(six);
  const segments = tcpStream([open, ...table, table[0]]);
  for (const segment of segments.slice(0, -1)) captures.packet(tcpPacket(segment), report);
  for (const segment of tcpStream([open])) captures.packet({ ...tcpPacket(segment), destination: '192.0.2.3' }, report);
  captures.packet(tcpPacket(segments.at(-1)), report);
  captures.endFile(report);
  expect(essence(ted.snapshot())).toEqual(essence(six));
});
