// When an import takes a session's routes for the whole topology, on a clock that the test moves.
import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { silentLog } from '../../src/base/log.js';
import { decodeMessage } from '../../src/feeds/bgpls/codec/message.js';
import { isLinkNlri } from '../../src/feeds/bgpls/codec/nlri.js';
import { END_OF_RIB } from '../../src/feeds/bgpls/codec/update.js';
import { Import } from '../../src/feeds/bgpls/import.js';
import { LinkStateDatabase } from '../../src/feeds/bgpls/lsdb.js';
import { Ted } from '../../src/ted/ted.js';
import { exportedMessages } from '../support/bgp-ls.js';
import { fixture } from '../support/cairn.js';
import { snapshotOf } from '../support/topology.js';

const six = snapshotOf(JSON.parse(readFileSync(fixture('topologies/six.json'), 'utf8')));
const ALL = exportedMessages(six)
  .slice(0, -1)
  .map((bytes) => decodeMessage(bytes));
const NODES = ALL.filter(({ announced }) => !isLinkNlri(announced[0]));
const SOME = ALL.filter((update) => update !== ALL.findLast(({ announced }) => isLinkNlri(announced[0])));
const GRACEFUL = { gracefulRestart: { restartSeconds: 120 } };

let ted, source;
beforeEach(() => {
  vi.useFakeTimers();
  ted = new Ted();
  const peer = { name: 'peer', settings: {}, status: () => ({}) };
  source = new Import(peer, new LinkStateDatabase(ted, 'peer'), [], silentLog);
});
afterEach(() => vi.useRealTimers());

function session(peerOpen, updates) {
  source.down();
  source.up({}, { peerOpen });
  for (const update of updates) source.update(update);
}

function after(seconds) {
  vi.advanceTimersByTime(1000 * seconds);
  const { stale, links } = ted.snapshot().toTopology();
  return `${source.status().state}${stale ? ', stale' : ''}, ${links.length} links`;
}

test('a peer that offers graceful restart may pause before its End-of-RIB (RFC 4724 section 4)', () => {
  session(GRACEFUL, ALL);
  expect(after(100)).toBe('starting, 0 links');
  source.update(END_OF_RIB);
  session(GRACEFUL, SOME);
  expect(after(100)).toBe('down, stale, 20 links');
  source.update(END_OF_RIB);
  expect(after(0)).toBe('ready, 18 links');
});

test('one that breaks that promise is waited for two minutes', () => {
  session(GRACEFUL, ALL);
  expect([after(119), after(2)]).toEqual(['starting, 0 links', 'ready, 20 links']);
});

test('one that has sent End-of-RIB before is waited for too', () => {
  session({}, [...ALL, END_OF_RIB]);
  session({}, SOME);
  expect(after(100)).toBe('down, stale, 20 links');
});

test('one that never sends it has longer while routes of its last session are missing', () => {
  session({}, ALL);
  expect(after(4)).toBe('ready, 20 links');
  session({}, SOME);
  expect([after(9), after(2)]).toEqual(['down, stale, 20 links', 'ready, 18 links']);
});

test('End-of-RIB from a router whose IGP has no adjacency yet empties nothing', () => {
  session(GRACEFUL, [...ALL, END_OF_RIB]);
  session(GRACEFUL, [NODES[0], END_OF_RIB]);
  expect(after(100)).toBe('down, stale, 20 links');
  for (const update of ALL) source.update(update);
  expect(after(4)).toBe('ready, 20 links');
});
