// What is said about a paste, and how its parts are put together.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cairn, fixture } from '../support/cairn.js';
import { linksOf, load, paste } from './support.js';

const path = (name) => fixture(`show/${name}`);
const textOf = (name) => readFileSync(path(name), 'utf8');
const saying = (text) => expect.arrayContaining([expect.stringContaining(text)]);
const ends = (links) => links.map(({ from, to, igpMetric }) => `${from}>${to} ${igpMetric}`).sort();

/** An LSP in IOS's form. Each neighbour is "name.00 metric", with its two addresses if it has them. */
const lsp = (id, hostname, neighbors, { sequence = 2, own = '', lifetime = 900 } = {}) =>
  [
    `${id} ${own} 0x0000000${sequence} 0x1A2B ${lifetime} 0/0/0`,
    ...(hostname ? [`  Hostname: ${hostname}`] : []),
    ...neighbors
      .map((one) => one.split(' '))
      .flatMap(([name, metric, local, remote]) => [
        `  Metric: ${metric} IS-Extended ${name}`,
        ...(local ? [`    Interface IP Address: ${local}`, `    Neighbor IP Address: ${remote}`] : []),
      ]),
  ].join('\n');
const level2 = (...lsps) => `IS-IS Level-2 Link State Database:\n${lsps.join('\n')}\n`;

describe('what is said', () => {
  test('each kind of line that was not understood, once, with its first number', async () => {
    const text = textOf('xr-isis.txt').replace(
      '    Admin. Weight: 15\n',
      '$&    Lucky Number: 7\n    Lucky Number: 8\n    Shoe Size: 9\n',
    );
    const line = text.split('\n').indexOf('    Lucky Number: 7') + 1;
    const { warnings, links } = await paste(text);
    expect(warnings).toEqual([
      `line ${line} was not understood, nor 1 more like it: "Lucky Number: 7"`,
      `line ${line + 2} was not understood: "Shoe Size: 9"`,
    ]);
    expect(links[0].maxBandwidth).toBe(1e10);
  });

  test.each([
    ['Physical BW: 10000000 kbits/sec', 'Physical BW: 10,000,000 kbits/sec', 'maxBandwidth'],
    ['Physical BW: 10000000 kbits/sec', 'Physical BW: 10 GB', 'maxBandwidth'],
    ['Physical BW: 10000000 kbits/sec', 'Physical BW: -1 kbits/sec', 'maxBandwidth'],
    ['Admin. Weight: 15', 'Admin. Weight: 1.5', 'teMetric'],
    ['Admin. Weight: 15', 'Admin. Weight: 4294967296', 'teMetric'],
    ['[7]: 4000000 kbits/sec', '[7]: many', 'unreservedBandwidth'],
  ])('%s as "%s" is reported, and not guessed at', async (good, bad, field) => {
    const { warnings, links } = await paste(textOf('xr-isis.txt').replace(good, bad));
    expect(warnings).toEqual(saying(bad));
    expect(links.find(({ from }) => from === '192.0.2.1')[field]).toBeUndefined();
  });

  test('the attributes under a line that cannot be read are not taken for the link before it', async () => {
    const first = lsp('a.00-00', 'a', ['b.00 10']);
    for (const opener of ['  Metric: 99999999 IS-Extended c.00', '  Some New TLV: c.00', 'c.00-00 damaged']) {
      const { allLinks } = await paste(
        level2(`${first}\n    Admin. Weight: 1\n${opener}\n    Physical BW: 5 kbits/sec`),
      );
      expect(
        allLinks.map(({ to, maxBandwidth }) => [to, maxBandwidth]),
        opener,
      ).toEqual([['b', undefined]]);
    }
  });

  test('a JSON object that lacks its ID is reported, and its content is not given to the one before it', async () => {
    const document = JSON.parse(textOf('frr-10/isis.json'));
    const whole = await paste(JSON.stringify(document));
    document.areas[0].levels[0].lsps[1].seqNumber = null;
    const { warnings, allLinks } = await paste(JSON.stringify(document));
    const fromFirst = (links) => links.filter(({ from }) => from === '10.255.0.1');
    expect(warnings).toEqual(saying('was not understood: "lsps"'));
    expect(fromFirst(allLinks)).toHaveLength(fromFirst(whole.allLinks).length);
  });

  test('a name in a legacy code page is warned of', async () => {
    const { warnings } = await paste(Buffer.from(level2(lsp('a.00-00', 'z\xfcrich', [])), 'latin1'));
    expect(warnings).toEqual(saying('line 3 is not UTF-8'));
  });

  test('the text of other commands, which may hold secrets, is not repeated', async () => {
    const { warnings } = await paste(
      `r1#show run\nusername ops secret hunter2\n area 0.0.0.0\n  key hunter2\n${textOf('xr-isis.txt')}`,
    );
    expect(warnings).toEqual(['text that is no database was skipped, from line 2']);
  });

  test('what is missing is named with its command, once all the files are in', async () => {
    const [router, network, opaque] = ['router', 'network', 'opaque'].map((type) => path(`frr-8/ospf-${type}.txt`));
    expect((await load(router)).warnings).toEqual(
      saying(
        'router LSAs but no TE, so no bandwidth, delay or colours: also paste "show ip ospf database opaque-area"',
      ),
    );
    expect((await load(router)).warnings).toEqual(saying('no network LSA of 10.0.3.3, so those LANs are inferred'));
    expect((await load(opaque)).warnings).toEqual(saying('no router LSAs'));
    expect((await load(router, opaque, network)).warnings.join()).not.toMatch(/no TE|no network|no router/);
  });

  test('a link whose far end was not pasted is inactive', async () => {
    const { links, inactiveLinks, warnings } = await paste(level2(lsp('a.00-00', 'a', ['b.00 10'])));
    expect([links, inactiveLinks]).toMatchObject([[], [{ from: 'a', to: 'b', reason: 'unknown-neighbor' }]]);
    expect(warnings).toEqual(
      saying('no LSP of b.00, so the links there are inactive: paste all of "show isis database verbose"'),
    );
  });

  test.each([
    ['r1#show isis database\n' + level2(lsp('a.00-00', '', [])), '"show isis database verbose"'],
    [
      'OSPF Router with ID (1.1.1.1) (Process ID 1)\nRouter Link States (Area 0)\n1.1.1.1 1.1.1.1 5 0x80000002 0x00AB12 3\n',
      '"show ip ospf database router"',
    ],
    [textOf('ios-ospf.txt').replaceAll('OSPF Router', 'OSPFv3 Router'), 'OSPFv3 is not read'],
    ['ops@mx> show ospf database | display xml\n<rpc-reply><ospf-database-information/></rpc-reply>\n', 'holds no LSA'],
    [textOf('frr-10/isis.json').slice(0, 3000), 'line 1: the JSON that starts here is cut short'],
  ])('output that holds nothing to use is refused (%#)', async (text, message) => {
    await expect(paste(text)).rejects.toMatchObject({
      code: 'invalid-file',
      message: expect.stringContaining(message),
    });
  });

  test('the command reads files and standard input together, and names the dialect', async () => {
    const args = [
      'path',
      '10.255.0.1',
      '10.255.0.2',
      '--bandwidth',
      '5G',
      '--load',
      path('frr-8/ospf-router.txt'),
      '--load',
      '-',
    ];
    const { status, stdout, stderr } = await cairn(args, { input: textOf('frr-8/ospf-opaque.txt') });
    expect([status, stdout]).toEqual([0, expect.stringContaining('10.0.2.2')]);
    expect(stderr).toContain('FRR OSPF database: 3 router LSAs');
    expect(stderr).not.toContain('no TE');
  });
});

describe('IS-IS', () => {
  test('the higher sequence number counts, in either order, and a purge removes its router', async () => {
    const b = lsp('b.00-00', 'b', ['a.00 1']);
    const [older, newer] = [2, 3].map((sequence) => level2(lsp('a.00-00', 'a', [`b.00 ${sequence}`], { sequence }), b));
    for (const texts of [
      [older, newer],
      [newer, older],
    ])
      expect(ends((await paste(...texts)).links)).toEqual(['a>b 3', 'b>a 1']);
    const purge = level2(lsp('a.00-00', '', [], { sequence: 4, lifetime: '0 (50)' }), b);
    expect((await paste(newer, purge)).nodes.map(({ id }) => id)).toEqual(['b']);
  });

  test('routers that the printing one cannot reach are unreachable', async () => {
    const { links, inactiveLinks } = await paste(
      level2(lsp('a.00-00', 'a', [], { own: '*' }), lsp('b.00-00', 'b', ['c.00 1']), lsp('c.00-00', 'c', ['b.00 1'])),
    );
    expect([links.length, ...inactiveLinks.map(({ reason }) => reason)]).toEqual([0, 'unreachable', 'unreachable']);
  });

  test('names that are cut alike are told apart by address, or else reported', async () => {
    const cut = 'core-frankfurt';
    const database = (one, two) =>
      level2(
        lsp('a.00-00', 'a', [`${cut}.00 2${two}`, `${cut}.00 1${one}`]),
        lsp(`${cut}.00-00`, `${cut}-1`, [`a.00 10${one && ' 10.0.1.2 10.0.1.1'}`]),
        lsp(`${cut}.00-00`, `${cut}-2`, [`a.00 20${two && ' 10.0.2.2 10.0.2.1'}`]),
      );
    const addressed = await paste(database(' 10.0.1.1 10.0.1.2', ' 10.0.2.1 10.0.2.2'));
    expect(ends(addressed.links)).toEqual([`a>${cut}-1 1`, `a>${cut}-2 2`, `${cut}-1>a 10`, `${cut}-2>a 20`]);
    const bare = await paste(database('', ''));
    expect([bare.links, bare.warnings]).toEqual([[], saying(`several routers are printed as ${cut}`)]);
  });

  test('a table of hostnames gives system IDs, and nothing else makes one up', async () => {
    const database = level2(lsp('a.00-00', 'a', ['b.00 1']), lsp('b.00-00', 'b', ['a.00 1']));
    const { nodes, ted } = await paste(database, 'Level  System ID      Dynamic Hostname\n 2     0000.0000.00AB b\n');
    expect(nodes.map(({ id, name, systemId }) => [id, name, systemId]).sort()).toEqual([
      ['0000.0000.00ab', 'b', '0000.0000.00ab'],
      ['a', 'a', undefined],
    ]);
    expect([...ted.advertisements({ node: 'a' })].map(({ id }) => id)).toEqual(['a.00-00']);
  });

  test("FRR's hostnames are matched with system IDs on random networks, and never wrongly", async () => {
    let state = 16;
    const below = (bound) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0), (state >>> 8) % bound);
    const idOf = (n) => `0000.0000.${(7 * n + 1).toString(16).padStart(4, '0')}`;
    for (let round = 0; round < 60; round++) {
      const size = 3 + below(6);
      const wires = Array.from({ length: size + 1 }, (_, n) =>
        n < size - 1 ? [n + 1, below(n + 1)] : [0, 1 + below(size - 1)],
      );
      const hasAddresses = round % 2 === 0;
      const missing = round % 3 === 0 ? below(size) : -1;
      const entries = (n) =>
        wires
          .flatMap(([a, b], k) => (a === n ? [[b, k, 1]] : b === n ? [[a, k, 2]] : []))
          .map(
            ([far, k, host]) =>
              `  Extended Reachability: ${idOf(far)}.00 (Metric: 1)\n` +
              (hasAddresses
                ? `    Local Interface IP Address(es): 10.0.${k}.${host}\n    Remote Interface IP Address(es): 10.0.${k}.${3 - host}\n`
                : ''),
          );
      const routers = Array.from({ length: size }, (_, n) => n).filter((n) => n !== missing);
      const text = routers.map(
        (n) =>
          `same-long-name.00-00 90 0x00000002 0x1a2b 900 0/0/0\n  Hostname: same-long-name-${size - n}\n${entries(n).join('')}`,
      );
      const { nodes, links, warnings } = await paste(level2(...text));
      for (const { name, systemId } of nodes.filter((node) => node.systemId))
        expect(systemId).toBe(idOf(size - name.split('-').at(-1)));
      if (missing < 0) expect(links).toHaveLength(2 * wires.length);
      else
        expect(warnings).toEqual(
          saying(nodes.every(({ systemId }) => systemId) ? 'no LSP of' : '"show isis hostname"'),
        );
    }
  });

  test("FRR's masks end with the lowest groups, and Cisco's start with them", async () => {
    const groups = '    Ext Admin Group: 0x00000100 0x00000001\n';
    const frr = level2(
      `a.00-00 90 0x00000002 0x1a2b 900 0/0/0\n  Extended Reachability: 0000.0000.0002.00 (Metric: 1)\n${groups}`,
    );
    expect((await paste(frr)).allLinks[0].adminGroups).toEqual([0, 40]);
    expect((await paste(level2(lsp('a.00-00', 'a', ['b.00 1']), groups))).allLinks[0].adminGroups).toEqual([8, 32]);
  });

  test('two instances on one router stay apart, and the router is one', async () => {
    const instance = (tag, far) =>
      `Tag ${tag}:\n${level2(lsp('a.00-00', 'a', [`${far}.00 1`]), lsp(`${far}.00-00`, far, ['a.00 1']))}`;
    const { links } = await paste(instance('left', 'b') + instance('right', 'c'));
    expect(links.map(({ from, to, scopes }) => `${from}>${to} ${scopes?.[0].instance}`).sort()).toEqual([
      'a>b undefined',
      'a>c right',
      'b>a undefined',
      'c>a right',
    ]);
  });
});

describe('OSPF', () => {
  test('a VRF is an instance of its own, and shared IDs are warned of', async () => {
    const inVrf = textOf('ios-ospf.txt').replaceAll('(Process ID 1)', '(Process ID 1, VRF blue)');
    const { links, warnings } = await paste(textOf('ios-ospf.txt') + inVrf.replace('Metrics: 10', 'Metrics: 11'));
    expect(links[0].scopes).toMatchObject([{ igpMetric: 10 }, { instance: 'blue', igpMetric: 11 }]);
    expect(warnings).toEqual(saying('the VRFs default, blue'));
  });

  test("another router's output completes the same network, whatever it calls its process", async () => {
    const [routers, opaque] = textOf('ios-ospf.txt').split(/(?=ash#show ip ospf database opaque)/);
    const other = opaque.replace('ash#', 'beech#').replace('(192.0.2.1) (Process ID 1)', '(192.0.2.2) (Process ID 9)');
    expect((await paste(routers + other)).links).toEqual((await paste(routers + opaque)).links);
  });

  test("Cisco's TE LSAs give the IGP metric where the router LSAs are missing", async () => {
    const { allLinks } = await paste(textOf('ios-ospf.txt').split('opaque-area')[1]);
    expect(allLinks).toMatchObject([{ igpMetric: 10, teMetric: 15 }]);
  });

  test('an LSA at MaxAge is gone', async () => {
    const { nodes } = await paste(
      textOf('ios-ospf.txt').replace(/LS age: 12(?=\n.*\n.*\n.*192\.0\.2\.2)/, 'LS age: MAXAGE(3601)'),
    );
    expect(nodes.map(({ id }) => id)).toEqual(['192.0.2.1']);
  });

  test("BIRD's routes keep their kinds, also where they differ in length alone", async () => {
    const { nodes } = await load(path('bird.txt'));
    expect(nodes[1].prefixes.filter(({ kind }) => kind !== 'intra-area')).toMatchObject([
      { prefix: '10.1.0.0/16', kind: 'inter-area', metric: 5 },
      { prefix: '203.0.113.0/24', externalType: 2, metric: 30, forwardingAddress: '198.51.100.2', routeTag: 42 },
      { prefix: '203.0.113.0/25', externalType: 1, metric: 31 },
    ]);
  });

  test('output that has lost its indentation reads alike', async () => {
    const text = ['router', 'network', 'opaque'].map((type) => textOf(`frr-8/ospf-${type}.txt`)).join('');
    const [whole, flat] = await Promise.all([text, text.replace(/^\s+/gm, '')].map((one) => paste(one)));
    expect([flat.nodes, flat.links]).toEqual([whole.nodes, whole.links]);
    expect(linksOf(flat, ['teMetric'])).toHaveLength(7);
  });
});
