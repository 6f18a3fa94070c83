import { describe, expect, test } from 'vitest';
import { analyzeNssa } from '../../src/feeds/ospf/nssa/analyze.js';
import { translate } from '../../src/feeds/ospf/nssa/translate.js';
import { cairn, fixture } from '../support/cairn.js';
import { network, rawLsa } from './lsa/support.js';

const type1 = (prefix, linkStateCost, more) => ({ prefix, externalType: 1, metric: 1, linkStateCost, ...more });
const type2 = (prefix, metric, more) => ({ prefix, externalType: 2, metric, linkStateCost: 99, ...more });

describe('draft-ietf-ospf-5to7-00 section 4.1', () => {
  const range = [{ prefix: '10.0.0.0/8' }];
  const two = [type1('10.1.0.0/16', 10), type1('10.2.0.0/16', 11)];

  test('the first worked example', () => {
    expect(translate([...two, type2('10.3.0.0/16', 5)], range, true)).toMatchObject([
      { prefix: '10.0.0.0/8', externalType: 2, metric: 6, forwardingAddress: '0.0.0.0' },
    ]);
  });

  test('the second worked example', () => {
    expect(translate([...two, type1('10.3.0.0/16', 5)], range, true)).toMatchObject([{ externalType: 1, metric: 11 }]);
  });

  test('steps 1 and 2: the most specific range decides, and a forwarding address keeps the metric', () => {
    const routes = [
      ...two,
      type2('10.3.0.0/16', 5, { forwardingAddress: '192.0.2.1', routeTag: 7 }),
      type2('11.0.0.0/8', 1),
    ];
    const ranges = [
      { prefix: '10.0.0.0/8', aggregate: false },
      { prefix: '10.2.0.0/15', advertise: false },
      { prefix: '10.3.0.0/16', aggregate: false },
    ];
    expect(translate(routes, ranges, true)).toMatchObject([
      { prefix: '10.1.0.0/16', metric: 10 },
      { metric: 5, forwardingAddress: '192.0.2.1', routeTag: 7 },
    ]);
    expect(translate(routes, ranges, false)[1]).toMatchObject({ metric: 6, forwardingAddress: '0.0.0.0' });
  });
});

test("a type 1 route costs its metric plus the translator's way to it", () => {
  const world = network();
  world.install(rawLsa(0x4201, '10.0.0.1', '10.0.0.1', '0100 0001 0a000002 0a000101 01 00 0007'));
  world.install(rawLsa(0x4201, '10.0.0.2', '10.0.0.2', '0200 0001 0a000001 0a000102 01 00 0063'));
  world.install(rawLsa(0x4801, '10.0.0.1', '10.0.0.1', '0100 0000'), 2);
  world.install(rawLsa(0x4205, '10.1.0.0', '10.0.0.2', 'ffff0000 00 000003 00000000 00000000'));
  world.topology();
  expect(analyzeNssa(world.ted, { area: 2, ranges: [{ prefix: '10.0.0.0/8', routeTag: 9 }] })).toMatchObject({
    translator: '10.0.0.1',
    lsas: [{ externalType: 1, metric: 10, routeTag: 9, sources: ['10.1.0.0/16'] }],
  });
});

test("the command elects FRR's translator, and sends no route back into the NSSA that it came from", async () => {
  const load = ['--load', fixture('captures/areas-r1.pcap'), fixture('captures/areas-r4.pcap')];
  const { stdout } = await cairn(['nssa', '2', '--range', '198.0.0.0/8,tag=5', '--json', ...load]);
  expect(JSON.parse(stdout)).toMatchObject({ translator: '10.255.0.4', lsas: [] });
  expect(await cairn(['nssa', '0', '--range', '198.0.0.0/8', ...load])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no NSSA'),
  });
  const path = await cairn(['path', '10.255.0.5', '198.51.100.9', '--json', ...load]);
  expect(JSON.parse(path.stdout).destination).toMatchObject({ node: '10.255.0.7', route: { kind: 'nssa' } });
});
