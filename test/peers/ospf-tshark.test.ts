import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { PORTS, routerLsas, teLsa } from '../../src/feeds/demo/advertise.js';
import { ROUTERS } from '../../src/feeds/demo/backbone.js';
import { setChecksum } from '../../src/feeds/ospf/packet/checksum.js';
import { encodePacket } from '../../src/feeds/ospf/packet/encode.js';
import { V2_ALGORITHM_FIGURES } from '../ospf/lsa/algorithm-figures.js';
import { V2_FIGURES, V3_FIGURES } from '../ospf/lsa/figures.js';
import { fixture, scratchFile } from '../support/cairn.js';
import { teValuesOf } from '../support/tshark-ospf.js';

/** One LS Update for each LSA, put into a capture by Wireshark's text2pcap. */
function captureOf(version, lsas) {
  const [source, destination] = version === 2 ? ['192.0.2.1', '224.0.0.5'] : ['fe80::1', 'ff02::5'];
  const dump = lsas.map((lsa) => {
    const packet = setChecksum(
      encodePacket({ version, routerId: 1, areaId: 0, instanceId: 0 }, { type: 'update', lsas: [lsa] }),
      { source, destination },
    );
    return `000000 ${packet.toString('hex').replace(/../g, '$& ')}\n`;
  });
  const file = scratchFile('lsas.pcap', '');
  execFileSync('text2pcap', ['-q', '-i', '89', version === 2 ? '-4' : '-6', `${source},${destination}`, '-', file], {
    input: dump.join(''),
    stdio: 'pipe',
  });
  return file;
}

const tshark = (file, ...args) => execFileSync('tshark', ['-r', file, ...args], { encoding: 'utf8', stdio: 'pipe' });

test.each([
  ["FRR's LSAs", () => fixture('captures/six-failure.pcap')],
  ['the figures of the RFCs', () => captureOf(2, Object.values(V2_FIGURES))],
  [
    "our encoding of the demo's LSAs",
    () => captureOf(2, [...ROUTERS.flatMap(routerLsas), ...PORTS.map((port) => teLsa(port, 0, 0))]),
  ],
])('tshark reads %s as we do', async (_, make) => {
  const file = make();
  const values = await teValuesOf(file);
  expect(values.tshark['ospf.mpls.te_metric'].length).toBeGreaterThan(0);
  expect(values.ours).toEqual(values.tshark);
  expect(tshark(file, '-Y', '_ws.malformed')).toBe('');
});

test('tshark finds the hostname and the SRGB of the OSPFv3 figures, and nothing malformed', () => {
  const file = captureOf(3, Object.values(V3_FIGURES));
  expect(tshark(file, '-Y', '_ws.malformed')).toBe('');
  expect(
    tshark(
      file,
      '-Y',
      'ospf.dynhostname',
      '-T',
      'fields',
      '-e',
      'ospf.dynhostname',
      '-e',
      'ospf.tlv.range_size',
    ).trim(),
  ).toBe('pe1\t8000');
});

test("tshark finds the definition in the figure of RFC 9350 and in the demo's LSAs", () => {
  const file = captureOf(2, [
    V2_ALGORITHM_FIGURES.definition,
    ...routerLsas(ROUTERS.find(({ definesAlgorithms }) => definesAlgorithms)),
  ]);
  expect(tshark(file, '-T', 'fields', '-e', 'ospf.tlv.fad.flex_algorithm').match(/\d+/g)).toEqual(['128', '128']);
});
