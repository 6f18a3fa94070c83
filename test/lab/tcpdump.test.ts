// A live pipe from a real tcpdump, whose frames are as the kernel cooks them.
import { expect, test } from 'vitest';
import { serve } from '../support/cairn.js';
import { startLab } from '../support/lab.js';
import { eventually, isReady } from './isis-support.js';

test('cairn serve --load - follows "tcpdump -i any", in both cooked forms', async () => {
  const links = [{ ends: [1, 2], igp: 10, te: 10, bandwidth: 1e9 }];
  const lab = await startLab({ routers: 2, protocols: ['ospf', 'isis'], links, taps: [] });
  const servers = await Promise.all(
    ['LINUX_SLL', 'LINUX_SLL2'].map(async (linkType) => {
      const cairn = await serve(['--load', '-']);
      const words = ['tcpdump', '-i', 'any', '-y', linkType, '-U', '--immediate-mode', '-w', '-'];
      lab.spawn(1, words).stdout.pipe(cairn.child.stdin);
      await eventually(async () => (await cairn.get('/v1/sources')).items[0].counters.frames > 0);
      return cairn;
    }),
  );
  // Each router sends its own advertisements again when its metrics change.
  for (const router of [1, 2]) await lab.configure(router, 'interface l1', 'isis metric 33', 'ip ospf cost 33');
  for (const cairn of servers) {
    const summary = async () =>
      (await cairn.get('/v1/topology')).links.map(({ igpMetric, protocols }) => `${igpMetric} ${protocols}`);
    await eventually(async () => (await summary()).join() === '33 ospfv2,isis,33 ospfv2,isis');
    expect(await eventually(() => isReady(cairn))).toBe(true);
  }
});
