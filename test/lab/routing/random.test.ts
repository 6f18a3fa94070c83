// Random networks of nine routers in three areas, heard live in each. SEEDS=1,2,3 tries others.
import { expect, test } from 'vitest';
import { byNeighbor, tableOf } from '../../routing/support.js';
import { startLab } from '../../support/lab.js';
import { expectSameRoutes, randomLab, routesOf, settled, zebraTable } from './support.js';

const ROUTERS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const taps = [{ router: 5 }, { router: 6, area: 1 }, { router: 8, area: 2 }];
const listening = (flag) => taps.flatMap((_, at) => [flag, `tap${at + 1}`]);
const seeds = (process.env.SEEDS ?? '7').split(',');

test.concurrent.each(seeds)(
  'OSPF lab %s has the routes that Cairn gives, also those foretold for a failure',
  { timeout: 400_000 },
  async (seed) => {
    const lab = await startLab({ ...randomLab('ospf', seed), taps });
    const cairn = await lab.serve(listening('--ospf'));
    await settled(() => expectSameRoutes(lab, cairn, ROUTERS));

    // Link 9 joins r6 to the border router r1. Its subnet goes with it, which a what-if change does not model.
    const query = `?changes=${JSON.stringify({ fail: { links: ['10.0.9.1'] } })}`;
    const withoutIt = (table) => ({ ...table, '10.0.9.0/24': undefined });
    await settled(async () => expect((await cairn.get('/v1/topology')).inactiveLinks).toEqual([]));
    await settled(() => expectSameRoutes(lab, cairn, ROUTERS));
    const foretold = await Promise.all(
      ROUTERS.map(async (router) => withoutIt(tableOf(await routesOf(cairn, router, query)))),
    );
    await lab.sh(1, 'ip link set l9 down');
    await settled(async () => {
      for (const router of ROUTERS)
        expect(foretold[router - 1], `r${router}`).toEqual(withoutIt(await zebraTable(lab, router)));
    });
    await lab.down();
  },
);

test.concurrent.each(seeds)('IS-IS lab %s has the routes that Cairn gives', { timeout: 400_000 }, async (seed) => {
  const lab = await startLab({ ...randomLab('isis', seed), taps });
  const cairn = await lab.serve(listening('--isis'));
  await settled(async () => {
    expect(Object.keys(await zebraTable(lab, 9))).toContain('0.0.0.0/0');
    await expectSameRoutes(lab, cairn, ROUTERS, byNeighbor);
  });
  await lab.down();
});
