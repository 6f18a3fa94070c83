import { describe, expect, test } from 'vitest';
import { compress } from '../../src/paths/segments/srv6.js';
import { unpackList } from '../../src/routing/srv6-sids.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import { addressBytes, formatAddress } from '../../src/wire/address.js';
import { forManySeeds } from '../paths/random.js';
import { ask, sidsOf, srNetwork } from './support.js';

const structureOf = (block, node, bits) => ({ block, node, function: bits, argument: 128 - block - node - bits });
const upTo = (count) => Array.from({ length: count }, (_, at) => at + 1);

describe('compression', () => {
  test('NEXT-CSID: the eight SIDs of RFC 9800 figure 2 fill one container and three places of the next', () => {
    const sids = upTo(8).map((n) => ({ sid: `2001:db8:b:${n}::`, behavior: 43, structure: structureOf(48, 16, 0) }));
    expect(compress(sids).entries).toEqual(['2001:db8:b:1:2:3:4:5', '2001:db8:b:6:7:8::']);
  });

  test('REPLACE-CSID: the seven SIDs of figure 5 make three containers', () => {
    const sids = upTo(7).map((n) => ({
      sid: `2001:db8:b:${n}:f::`,
      behavior: 101,
      structure: structureOf(48, 16, 16),
    }));
    expect(compress(sids).entries).toEqual(['2001:db8:b:1:f::', '5:f:4:f:3:f:2:f', '::7:f:6:f']);
  });

  test('a structure whose argument does not reach the end is not compressed (section 6.1)', () => {
    const structure = { block: 32, node: 16, function: 16, argument: 0 };
    const sids = ['fc00:0:1::', 'fc00:0:2::'].map((sid) => ({ sid, behavior: 43, structure }));
    expect(compress(sids).entries).toEqual(['fc00:0:1::', 'fc00:0:2::']);
  });

  /** The SIDs that a packet visits, by the endpoint behaviours of sections 4.1.1 and 4.2.1, in 16-bit words. */
  function visited(entries, sids) {
    const wordsOf = (text) =>
      Buffer.from(addressBytes(text))
        .toString('hex')
        .match(/.{4}/g)
        .map((word) => parseInt(word, 16));
    const list = entries.map(wordsOf);
    const seen = [];
    for (let [entry, address] = [0, list[0]]; address;) {
      const lengthOf = ({ structure }) => 8 - structure.argument / 16;
      const own = sids.find((sid) =>
        wordsOf(sid.sid)
          .slice(0, lengthOf(sid))
          .every((word, at) => word === address[at]),
      );
      if (!own) return [...seen, formatAddress(Buffer.from(address.flatMap((word) => [word >> 8, word])))];
      seen.push(own.sid);
      const argument = address.slice(lengthOf(own));
      if (own.behavior === 43 && argument.some(Boolean))
        address = [...address.slice(0, 2), ...argument, 0, 0].slice(0, 8);
      else if (own.behavior !== 101) address = list[++entry];
      else {
        const index = (address[7] + 3) % 4;
        const csid = list[index === 3 ? ++entry : entry]?.slice(2 * index, 2 * index + 2);
        address =
          index < 3 && !csid.some(Boolean) ? list[++entry] : csid && [...address.slice(0, 2), ...csid, 0, 0, 0, index];
      }
    }
    return seen;
  }

  test('routers that unpack any mixed list visit its SIDs in order, and Cairn follows them', () => {
    let shortened = 0;
    forManySeeds(400, ({ below, pick }) => {
      const usual = pick(43, 101);
      const sids = upTo(1 + below(10)).map((n) => {
        const behavior = pick(usual, usual, usual, usual, usual, 1, 43);
        const isLong = behavior !== 43 || pick(true, false);
        return {
          sid: `fc00:${pick(1, 1, 1, 1, 1, 2)}:${n}${isLong ? ':e' : ''}::`,
          behavior,
          structure: structureOf(32, 16, isLong ? 16 : 0),
        };
      });
      const { entries } = compress(sids) ?? {};
      if (!entries) return expect(sids.slice(0, -1).some(({ behavior }) => behavior === 101)).toBe(true);
      expect(visited(entries, sids)).toEqual(sids.map(({ sid }) => sid));
      const nodes = sids.map((sid) => ({ id: sid.sid, kind: 'router', srv6: { locators: [{ sids: [sid] }] } }));
      expect(unpackList(Snapshot.of({ nodes }), entries).map(({ sid }) => sid)).toEqual(visited(entries, sids));
      shortened += +(entries.length < sids.length);
    });
    expect(shortened).toBeGreaterThan(100);
  });
});

describe.each([false, true])('a request with ecmp %s', (ecmp) => {
  /** The IGP goes by the hub z, and the TE metric along the chain a to e, whose links need End.X SIDs. */
  function chain({ compresses = false, msd, routers = {} } = {}) {
    const structure = (bits) => (compresses ? structureOf(32, 16, bits) : undefined);
    return srNetwork('ab bc cd de az bz cz dz ez', {
      routers: (id, n) => ({
        srv6: {
          msd: routers[id] ?? msd,
          locators: [
            {
              prefix: `fc00:0:${n}::/48`,
              sids: [{ sid: `fc00:0:${n}::`, behavior: compresses ? 43 : 1, structure: structure(0) }],
            },
          ],
        },
      }),
      links: (id, from, to) => ({
        ...(id.includes('z') ? { igpMetric: 1, teMetric: 100 } : {}),
        srv6Sids: [{ sid: `fc00:0:${from}:e${to}::`, behavior: compresses ? 52 : 5, structure: structure(16) }],
      }),
    });
  }
  const srv6 = { ecmp, setup: 'srv6' };
  const costOf = (network, more) => ask(network, 'a', 'e', { ...srv6, ...more }).paths[0].metrics.te;

  test('has SIDs and no labels, and their compressed list', () => {
    const answer = ask(chain({ compresses: true }), 'a', 'e', srv6);
    expect(sidsOf(answer)).toEqual(['fc00:0:1:e2::', 'fc00:0:2:e3::', 'fc00:0:3:e4::', 'fc00:0:4:e5::']);
    expect(answer.paths[0].segments[0].label).toBeUndefined();
    expect(answer.paths[0].compressedSids).toEqual(['fc00:0:1:e2:2:e3:3:e4', 'fc00:0:4:e5::']);
  });

  test('uses an End.X SID from afar, as one segment', () => {
    const answer = ask(chain(), 'a', 'e', { ...srv6, msd: 1, via: ['d'] });
    expect(answer.paths[0].segments).toMatchObject([
      { kind: 'adjacency', sid: 'fc00:0:4:e5::', links: ['az', 'zd', 'de'] },
    ]);
  });

  test("counts the head end's depth in compressed entries", () => {
    const msd = { encapsulation: 2, segmentsLeft: 3 };
    expect([costOf(chain({ msd })), costOf(chain({ msd, compresses: true }))]).toEqual([200, 40]);
  });

  test('passes over a list that does not compress enough, and proves the next', () => {
    const answer = ask(chain({ compresses: true, msd: {} }), 'a', 'e', srv6);
    expect([sidsOf(answer), answer.optimal]).toEqual([['fc00:0:5::'], true]);
  });

  test('keeps within what each endpoint can receive', () => {
    const msd = { encapsulation: 9, segmentsLeft: 9 };
    const costs = [2, 1].map((segmentsLeft) => costOf(chain({ msd, routers: { b: { segmentsLeft } } })));
    expect(costs).toEqual([40, 200]);
  });
});
