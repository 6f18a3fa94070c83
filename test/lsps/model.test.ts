// Random histories of creates, changes, deletes, preemptions and failures, held against sums worked out afresh.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CairnError } from '../../src/base/errors.js';
import { runBatch } from '../../src/lsps/batch.js';
import { affectedBy, repair } from '../../src/lsps/repair.js';
import { LspService } from '../../src/lsps/service.js';
import { forEachLsp } from '../../src/lsps/upkeep.js';
import { computePath } from '../../src/paths/compute.js';
import { applyChanges } from '../../src/planning/changes.js';
import { LspStore } from '../../src/lsps/queries.js';
import { openSqlite } from '../../src/store/sqlite.js';
import { DIAMOND, networkOf } from '../planning/support.js';

const LINKS = { ...DIAMOND, bc: { unreservedBandwidth: ['10G', '10G', '9G', '9G', '7G', '7G', '5G', '5G'] } };
const network = networkOf(LINKS);

const name = fc.constantFrom(...'pqrstuvw');
const settings = fc.record({
  bandwidth: fc.integer({ min: 0, max: 8 }).map((gigabits) => gigabits * 1e9),
  priority: fc.constantFrom(0, 3, 5, 7),
  disjoint: fc.constantFrom(undefined, undefined, undefined, 'link'),
});
const command = fc.oneof(
  {
    weight: 5,
    arbitrary: fc
      .tuple(name, fc.constantFrom('ad', 'ad', 'bc', 'ac'), settings)
      .map(([name, [from, to], rest]) => ({ create: [{ name, from, to, ...rest }] })),
  },
  { weight: 2, arbitrary: fc.record({ id: name, patch: settings }).map((item) => ({ change: [item] })) },
  { weight: 1, arbitrary: name.map((id) => ({ delete: [{ id }] })) },
  { weight: 2, arbitrary: fc.subarray(Object.keys(LINKS), { maxLength: 2 }).map((links) => ({ fail: { links } })) },
);

function checkBookings(service, snapshot) {
  for (const link of snapshot.links) {
    const across = service.all().filter(({ paths }) => paths.some(({ links }) => links.includes(link.id)));
    if (link.reason) expect(across).toEqual([]);
    for (let priority = 0; priority < 8; priority++) {
      const sum = across.reduce((total, lsp) => (lsp.holdPriority <= priority ? total + lsp.bandwidth : total), 0);
      expect(service.bookings()?.booked(link, priority) ?? 0).toBe(sum);
      const isHeld = across.some((lsp) => lsp.holdPriority === priority && lsp.bandwidth > 0);
      if (isHeld) expect(Math.fround(sum)).toBeLessThanOrEqual(link.unreservedBandwidth[priority]);
    }
  }
}

test('bookings equal the sum of the LSPs, no link is oversold, and the store holds the same', async () => {
  const seen = new Set();
  const property = fc.asyncProperty(fc.array(command, { minLength: 10, maxLength: 30 }), async (commands) => {
    let snapshot = network;
    const database = await openSqlite();
    const open = () => new LspService(new LspStore(database), { snapshot: () => snapshot }, computePath);
    const service = open();
    service.onChange = ({ cause, state }) => seen.add(`${cause} ${state}`);
    const names = new Set();

    for (const step of commands) {
      const [before, lspsBefore] = [snapshot, service.all()];
      if (step.fail) {
        snapshot = applyChanges(network, step);
        await forEachLsp(
          service,
          [...(await affectedBy(service.ledger, before, snapshot)), ...service.ledger.notUp()],
          repair,
        );
      } else {
        try {
          const { created, changed, preempted } = await runBatch(service, step, {});
          if (step.create) names.add(step.create[0].name);
          if (step.delete) names.delete(step.delete[0].id);
          for (const victim of preempted)
            expect(victim.holdPriority).toBeGreaterThan((created[0] ?? changed[0]).priority);
        } catch (error) {
          if (!(error instanceof CairnError)) throw error;
          expect(service.all()).toEqual(lspsBefore);
        }
      }
      expect(new Set(service.all().map((lsp) => lsp.name))).toEqual(names);
      checkBookings(service, snapshot);
    }
    const restarted = open();
    await restarted.refresh();
    expect(new Set(restarted.all())).toEqual(new Set(service.all()));
    await database.close();
  });
  await fc.assert(property, { numRuns: 40 });
  expect([...seen]).toEqual(
    expect.arrayContaining(['preempted up', 'preempted down', 'repaired up', 'repaired degraded', 'repaired down']),
  );
});
