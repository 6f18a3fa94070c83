import { readdirSync, readFileSync } from 'node:fs';
import { EXPORTERS } from '../../../src/export/formats.js';
import { loadContents, workbook } from '../../support/files.js';
import { snapshotOf } from '../../support/topology.js';

const FOLDER = 'test/fixtures/graphs';
const ROWS = [
  ['A end', 'B end', 'Capacity (Mbps)', 'cost', 'latency', 'SRLG', 'A IP', 'direction', 'status', 'km'],
  ['a', 'b', 400, 1.5, '2 ms', '1 2', '10.0.0.1/31', 'both', 'up', 9],
  ['b', 'c', '2x10G', 2, 3, '', '', 'one-way', 'down', ''],
];

export default {
  seeds() {
    const link = { from: 'a', to: 'b', teMetric: 1, maxBandwidth: 1e9, adminGroups: [1], localAddress: '10.0.0.1' };
    const topology = snapshotOf({ nodes: [{ id: 'a' }, { id: 'b' }], links: [link] }).toTopology();
    return [
      ...readdirSync(FOLDER).map((name) => readFileSync(`${FOLDER}/${name}`)),
      ...['ietf-te', 'graphology'].map((format) => Buffer.from([...EXPORTERS[format].write(topology)].join(''))),
      Buffer.from(ROWS.join('\n')),
      // Stored, so that changes reach its XML.
      workbook(
        {
          Links: ROWS,
          Routers: [
            ['name', 'lat', 'lon'],
            ['a', 1, 2],
          ],
        },
        0,
      ),
    ];
  },
  run: async (bytes) => void (await loadContents(bytes)),
};
