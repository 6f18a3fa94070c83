import fc from 'fast-check';
import { expect, test } from 'vitest';
import { topologySchema } from '../../src/ted/model.js';
import { snapshotOf } from '../support/topology.js';
import { lan, router, tedOf } from './support.js';

const PROTOCOLS = ['ospfv2', 'isis', 'ospfv3'];
const ROUTERS = [1, 2, 3, 4];
const keyOf = (protocol, index) => (protocol === 'isis' ? `sys${index}` : `r${index}`);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

// Few names and many links, so that ends often meet, feeds often overlap and claims often clash.
const linkClaim = fc.record({
  to: fc.constantFrom(...ROUTERS, 'dr1', 'dr2'),
  wire: maybe(fc.integer({ min: 1, max: 2 })),
  area: fc.constantFrom('0', '0', '0', '0', '1'),
  teMetric: maybe(fc.integer({ min: 1, max: 2 })),
});

const step = fc.record({
  protocol: fc.constantFrom(...PROTOCOLS),
  look: fc.boolean(),
  action: fc.oneof(
    {
      weight: 12,
      arbitrary: fc.record({
        router: fc.constantFrom(...ROUTERS),
        claims: fc.constantFrom(0, 0, 0, 0, 1, undefined),
        links: fc.array(linkClaim, { minLength: 2, maxLength: 7 }),
      }),
    },
    {
      weight: 3,
      arbitrary: fc.record({ lan: fc.constantFrom('dr1', 'dr2'), members: fc.subarray(ROUTERS, { minLength: 2 }) }),
    },
    { weight: 8, arbitrary: fc.record({ retune: fc.constantFrom(...ROUTERS), at: fc.nat(3), teMetric: fc.nat(9) }) },
    fc.record({ remove: fc.constantFrom(...ROUTERS, 'dr1', 'dr2') }),
    fc.record({ vantages: fc.subarray(ROUTERS, { maxLength: 1 }) }),
  ),
});

function factsOf(protocol, action) {
  const key = (name) => (typeof name === 'number' ? keyOf(protocol, name) : name);
  if (action.lan) return lan(action.lan, action.members.map(key), 'lan-subnet');
  const links = action.links.map(({ to, wire, ...rest }) => ({
    to: key(to),
    localAddress: wire && `10.${wire}.${typeof to === 'number' ? to * action.router : 0}.${action.router}`,
    ...rest,
  }));
  const teAddress =
    protocol === 'isis' && action.claims !== undefined ? `r${action.router + action.claims}` : undefined;
  return router(key(action.router), links, teAddress && { id: teAddress }, teAddress ? [teAddress] : []);
}

const printed = (snapshot) => JSON.parse(JSON.stringify({ ...snapshot.toTopology(), version: 0 }));

/** Plays the steps into one TED, looking at it now and then, and gives only their outcome to another. */
function play(steps) {
  const live = tedOf(Object.fromEntries(PROTOCOLS.map((protocol) => [protocol, []])));
  const last = Object.fromEntries(PROTOCOLS.map((protocol) => [protocol, new Map()]));
  const vantages = {};
  for (const { protocol, action, look } of steps) {
    const feed = live.feeds[protocol];
    if (action.vantages) {
      feed.setVantages(
        (vantages[protocol] = action.vantages.map((index) => ({ key: keyOf(protocol, index), area: '0' }))),
      );
    } else if (action.remove) {
      const key = typeof action.remove === 'number' ? keyOf(protocol, action.remove) : action.remove;
      feed.delete(key);
      last[protocol].delete(key);
    } else if (action.retune) {
      const known = last[protocol].get(keyOf(protocol, action.retune));
      const retuned = (link, at) => (at === action.at ? { ...link, teMetric: action.teMetric } : link);
      const facts = known && { ...known, links: known.links.map(retuned) };
      if (facts) feed.set(facts);
      if (facts) last[protocol].set(facts.key, facts);
    } else {
      const facts = factsOf(protocol, action);
      feed.set(facts);
      last[protocol].set(facts.key, facts);
    }
    if (look) live.ted.snapshot();
  }
  const fresh = tedOf(
    Object.fromEntries(PROTOCOLS.toReversed().map((protocol) => [protocol, [...last[protocol].values()].reverse()])),
  );
  for (const [protocol, list] of Object.entries(vantages)) fresh.feeds[protocol].setVantages(list);
  return [live, fresh].map(({ ted }) => printed(ted.snapshot()));
}

const histories = fc.array(step, { minLength: 10, maxLength: 50, size: 'max' });
const numRuns = Number(process.env.RUNS ?? 150);

test('the TED depends on the last facts alone, not on the way to them', () => {
  fc.assert(
    fc.property(histories, (steps) => {
      const [incremental, fromScratch] = play(steps);
      expect(incremental).toEqual(fromScratch);
    }),
    { numRuns },
  );
});

test('every usable link has both its ends, and a usable reverse that points back', () => {
  fc.assert(
    fc.property(histories, (steps) => {
      const [{ nodes, links }] = play(steps);
      const byId = new Map(links.map((link) => [link.id, link]));
      for (const { id, from, to, reverse } of links) {
        expect(nodes.map((node) => node.id)).toEqual(expect.arrayContaining([from, to]));
        expect(byId.get(reverse)).toMatchObject({ from: to, to: from, reverse: id });
      }
    }),
    { numRuns },
  );
});

test('the document that Cairn prints meets its schema and reads back the same', () => {
  fc.assert(
    fc.property(histories, (steps) => {
      const document = topologySchema.parse(play(steps)[0]);
      expect(printed(snapshotOf(document))).toEqual(document);
    }),
    { numRuns: Math.ceil(numRuns / 3) },
  );
});
