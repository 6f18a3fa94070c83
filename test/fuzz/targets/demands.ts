import { readDemands } from '../../../src/planning/demands/file.js';
import { Snapshot } from '../../../src/ted/snapshot.js';

const snapshot = Snapshot.of({
  nodes: ['a', 'b'].map((id) => ({ id, kind: 'router', reachable: true })),
  links: [{ id: 'l', from: 'a', to: 'b' }],
});

const SEEDS = [
  'from,to,bandwidth,priority,maxDelay\na,b,2.5G,0,20ms\n"b",a,"1,000,000",,\n',
  'Title\r\nFrom;To;Bandwidth (Mbps);excludeAny;excludeLinks\r\na;b;2,5;1 2;l\r\n;;\r\n',
  '{"demands":[{"from":"a","to":"b","bandwidth":"1G","exclude":{"nodes":["a"]},"affinity":{"includeAny":[1]}}]}',
  'Mbps,a,b,Total\na,-,2.5,2.5\nb,1,0,1\n',
  'DEMANDS 1\nlabel src dest bw\nd0 a b 250\n',
  '?SNDlib native format\nDEMANDS (\n  D1 ( a b ) 1 250.00 4\n)\n',
  '{"graph":{"demands":{"a":{"b":1.5}}},"nodes":[]}',
];

export default {
  seeds: () => [...SEEDS.map((text) => Buffer.from(text)), Buffer.from(`\ufeff${SEEDS[0]}`, 'utf16le')],
  run: async (bytes) => void (await readDemands(bytes, snapshot)),
};
