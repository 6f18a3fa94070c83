import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tedOfFiles } from '../ospf/lsa/support.js';
import { shared } from '../support/cairn.js';
import { teValuesOf } from '../support/tshark-ospf.js';

const index = readFileSync(shared('captures/public/INDEX.tsv'), 'utf8')
  .split('\n')
  .map((line) => line.split('\t'))
  .filter((row) => row.at(-1).startsWith('OSPF'))
  .map(([file, routers, ...rest]) => ({
    file,
    routers: routers === '-' ? [] : routers.split(','),
    hasTe: rest.at(-1).includes('TE=yes'),
  }));

// The index lists the routers that have a router LSA; a router's other LSAs can make it a node too.
test.each(index)('$file gives its routers', async ({ file, routers }) => {
  const ted = await tedOfFiles(shared(`captures/public/${file}`));
  const withRouterLsa = [...ted.advertisements()]
    .filter(({ type }) => type === 'router')
    .map((lsa) => lsa.advertisingRouter);
  expect([...new Set(withRouterLsa)].sort()).toEqual(routers.toSorted());
  expect([...ted.snapshot().nodes].map(({ id }) => id)).toEqual(expect.arrayContaining(routers));
  expect(ted.reports[0].counters.malformedLsas).toBeUndefined();
});

test.each(index.filter(({ hasTe }) => hasTe))(
  'the TE and GMPLS values in $file agree with tshark',
  async ({ file }) => {
    const { ours, tshark } = await teValuesOf(shared(`captures/public/${file}`));
    expect(tshark['ospf.mpls.te_metric'].length).toBeGreaterThan(0);
    expect(ours).toEqual(tshark);
  },
);
