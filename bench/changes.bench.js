// What a stream of changed TE LSAs costs at 10,000 routers, through the real decoder, database and TED.
import assert from 'node:assert/strict';
import { loadFile } from '../dist/src/feeds/files/load.js';
import { Lsdb } from '../dist/src/feeds/ospf/lsdb.js';
import { encodeLsa } from '../dist/src/feeds/ospf/lsa/codec.js';
import { decodePacket } from '../dist/src/feeds/ospf/packet/decode.js';
import { LsdbFeed } from '../dist/src/feeds/ospf/feed.js';
import { findLinks } from '../dist/src/ted/directory.js';
import { Ted } from '../dist/src/ted/ted.js';
import { ask, requestMaker, timed } from './network.js';
import { median, meshCapture, quantile, report } from './support.js';

const INSTANCE = { version: 2, instanceId: 0 };
const PLACE = { areaId: 0, link: 'bench' };

const ted = new Ted();
const database = new Lsdb(INSTANCE);
const publisher = new LsdbFeed(ted, database, 'live');
const publish = () =>
  publisher.publish(0, { heard: [{ routerId: 0x0a000001, areaId: 0 }], listeners: [], stale: false });
const packet = ({ bytes }) => decodePacket(bytes).body.lsas.forEach((lsa) => database.install(PLACE, lsa, 0));
await loadFile(meshCapture(10_000), { ted, consumers: [{ packet, publish, endFile() {} }] });

const teLsas = [...database].filter(({ body }) => body.kind === 'te' && body.links);
let changes = 0;
/** Every change moves the bandwidth; every fourth moves the TE metric too, up or down. */
function nextChange() {
  const { header, body } = teLsas[(++changes * 7919) % teLsas.length];
  const [link] = body.links;
  const teMetric = link.teMetric + (changes % 4 ? 0 : changes % 8 ? 5 : -5);
  const changed = { ...link, teMetric, unreservedBandwidth: link.unreservedBandwidth.map((bits) => 2 * bits) };
  return {
    changed,
    lsa: encodeLsa(INSTANCE, { ...header, sequence: header.sequence + changes }, { ...body, links: [changed] }),
  };
}
const flood = (lsa) => (database.install(PLACE, lsa, 0), publish());

const next = requestMaker(ted.snapshot());
const request = () => ask(ted.snapshot(), next());
for (let count = 0; count < 3000; count++) request();

const visible = Array.from({ length: 1000 }, () => {
  const { changed, lsa } = nextChange();
  const [time] = timed(() => (flood(lsa), request()));
  assert.deepEqual(
    findLinks(ted.snapshot(), changed.localAddresses[0])[0].unreservedBandwidth,
    changed.unreservedBandwidth,
  );
  return time / 1000;
});
const p99 = quantile(visible, 0.99);
report(
  'from a changed LSA to the next answer',
  `median ${median(visible).toFixed(2)} ms, 99 % within ${p99.toFixed(2)} ms`,
  { met: p99 <= 5, text: '5 ms' },
);

/** Requests back to back for three seconds. Each is charged for the changes that fell due before it. */
function medianUnder(changesPerSecond) {
  const due = Array.from({ length: 3 * changesPerSecond }, () => nextChange().lsa);
  const times = [];
  for (let start = performance.now(), done = 0, elapsed; (elapsed = performance.now() - start) < 3000;) {
    times.push(
      timed(() => {
        while (done < (elapsed * changesPerSecond) / 1000) flood(due[done++]);
        request();
      })[0],
    );
  }
  return median(times);
}
const [quiet, busy] = [medianUnder(0), medianUnder(1000)];
report(
  'median request with 1,000 changes a second',
  `${(busy / quiet).toFixed(2)} times (${busy.toFixed(0)} µs against ${quiet.toFixed(0)} µs)`,
  { met: busy < 2 * quiet, text: 'under 2 times' },
);
