// One suite for the stored history, run on SQLite and on PostgreSQL.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startRecorder } from '../../src/history/recorder.js';
import { StoredArchive } from '../../src/history/stored.js';
import { Timeline } from '../../src/history/timeline.js';
import { silentLog } from '../../src/base/log.js';
import { HistoryStore } from '../../src/history/queries.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import { until } from '../support/cairn.js';
import { editableSource } from '../support/topology.js';

const NOW = 8e15;
const IDS = ['a', 'b', "c'\u0000\ud800"];
const base = Snapshot.of({ nodes: [{ id: 'r', kind: 'router', reachable: true }] });
const link = (id, delayUs) => ({ id, from: 'r', to: 'r', delayUs });
const withLinks = (count, delayUs) =>
  base.with({ links: Array.from({ length: count }, (_, at) => link(`l${at}`, delayUs)) });
const contentOf = (snapshot) => snapshot?.toTopology();

/** `openDatabase` gives a Kysely instance on a migrated database. */
export function archiveSuite(openDatabase) {
  let db;
  async function emptyStore() {
    db ??= await openDatabase();
    for (const table of ['history_steps', 'history_records']) await db.deleteFrom(table).execute();
    return new HistoryStore(db);
  }
  const rowCount = async () => (await db.selectFrom('history_records').select('key').execute()).length;

  test('gives what a history in memory does, whichever replica wrote or reads', async () => {
    const edit = fc.record({ id: fc.constantFrom(...IDS), delayUs: fc.option(fc.nat(2)), writer: fc.nat(1) });
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 10 }), async (edits) => {
      const store = await emptyStore();
      const replicas = [new StoredArchive(store), new StoredArchive(store)];
      const timeline = new Timeline();
      let snapshot = base;
      for (const [at, { id, delayUs, writer }] of edits.entries()) {
        snapshot = snapshot.with({
          version: at,
          ...(delayUs === null ? { removedLinks: [id] } : { links: [link(id, delayUs)] }),
        });
        timeline.add(10 * (at + 1), snapshot);
        await replicas[writer].record(10 * (at + 1), snapshot);
      }
      for (const archive of [...replicas, new StoredArchive(store)]) {
        expect(await archive.moments(NOW, 100)).toEqual(await timeline.moments(NOW, 100));
        for (const timeMs of [35, NOW, 5, 10, 60]) {
          expect(contentOf(await archive.snapshotAt(timeMs))).toEqual(contentOf(await timeline.snapshotAt(timeMs)));
          expect(await archive.linkVersions(IDS[2], timeMs, 3)).toEqual(await timeline.linkVersions(IDS[2], timeMs, 3));
        }
      }
    });
    await fc.assert(property, { numRuns: 15 });
  });

  test('a restart on the same network writes nothing', async () => {
    const store = await emptyStore();
    expect(await new StoredArchive(store).record(10, withLinks(1200, 1))).toBe(1201);
    const restarted = new StoredArchive(store);
    expect(await restarted.record(20, withLinks(1200, 1))).toBe(0);
    expect(await restarted.moments(NOW, 10)).toMatchObject([{ timeMs: 10, changedLinks: 1200 }]);
  });

  test('a change that was cut short is never shown, and the next writer completes it', async () => {
    const store = await emptyStore();
    const crashing = new StoredArchive(store);
    await crashing.record(10, withLinks(600, 1));
    await expect(crashing.record(20, withLinks(600, 2), AbortSignal.abort())).rejects.toThrow();
    expect(await rowCount()).toBeGreaterThan(601);

    const next = new StoredArchive(store);
    expect(contentOf(await next.snapshotAt(NOW))).toEqual(contentOf(withLinks(600, 1)));
    await next.record(30, withLinks(600, 2));
    expect(contentOf(await next.snapshotAt(NOW))).toEqual(contentOf(withLinks(600, 2)));
    expect(contentOf(await next.snapshotAt(25))).toEqual(contentOf(withLinks(600, 1)));
  });

  test('is bounded by age and by size, and a replica that slept through the pruning still reads right', async () => {
    const store = await emptyStore();
    const [writer, sleeper] = [new StoredArchive(store), new StoredArchive(store)];
    await writer.record(1, withLinks(11, 0));
    await sleeper.snapshotAt(1);
    for (let time = 2; time <= 10; time++) await writer.record(10 * time, withLinks(10, time));

    await writer.prune(55, Infinity);
    expect(await writer.beginningMs()).toBe(50);
    expect(await writer.snapshotAt(49)).toBeUndefined();
    expect(contentOf(await sleeper.snapshotAt(55))).toEqual(contentOf(withLinks(10, 5)));

    await writer.prune(0, 20);
    expect(await writer.beginningMs()).toBe(80);
    expect(await rowCount()).toBe(1 + 3 * 10);
  });

  test('the recorder waits for the sources and for its election, and then follows the TED', async () => {
    const archive = new StoredArchive(await emptyStore());
    const ted = editableSource(withLinks(1, 1));
    const asked = { ready: 0, leader: 0 };
    const stop = startRecorder({
      ted,
      archive,
      retentionDays: 1,
      maxChanges: 100,
      log: silentLog,
      onRecorded() {},
      isReady: () => (ted.edit({ links: [link('l0', ++asked.ready)] }), asked.ready > 1),
      isLeader: () => (++asked.leader === 2 && ted.edit({ links: [link('l0', 30)] }), asked.leader > 1),
    });
    const delays = async () => (await archive.linkVersions('l0', NOW, 10)).map((version) => version.link.delayUs);
    await until(async () => (await delays()).length > 0);
    ted.edit({ links: [link('l0', 40)] });
    await until(async () => (await delays()).length > 1);
    await stop();
    expect(await delays()).toEqual([40, 30]);
  });
}
