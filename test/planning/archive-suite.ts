// One suite for the stored history, run on SQLite and on PostgreSQL.
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startRecorder } from '../../src/history/recorder.js';
import { StoredArchive } from '../../src/history/stored.js';
import { Timeline } from '../../src/history/timeline.js';
import { silentLog } from '../../src/base/log.js';
import { HistoryStore } from '../../src/history/queries.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import { until } from '../support/cairn.js';
import { editableSource } from '../support/topology.js';

const NOW = 8e15;
const DAY = 86_400_000;
const UNBOUNDED = { keepFromMs: 0, maxChanges: Infinity, maxBytes: Infinity };
const RECORDER = {
  retentionDays: 30,
  maxChanges: 100,
  maxMegabytes: 1,
  log: silentLog,
  onRecorded() {},
  isReady: () => true,
  isLeader: () => true,
};
const IDS = ['a', 'b', "c'\u0000\ud800"];
const base = Snapshot.of({ nodes: [{ id: 'r', kind: 'router', reachable: true }] });
const link = (id, delayUs) => ({ id, from: 'r', to: 'r', delayUs });
const withLinks = (count, delayUs) =>
  base.with({ links: Array.from({ length: count }, (_, at) => link(`l${at}`, delayUs)) });
const contentOf = (snapshot) => snapshot?.toTopology();

/** `openDatabase` gives a migrated database. */
export function archiveSuite(openDatabase) {
  let database;
  async function emptyStore() {
    database ??= await openDatabase();
    for (const table of ['history_steps', 'history_records']) await database.sql.deleteFrom(table).execute();
    return new HistoryStore(database);
  }
  const rowCount = async () => (await database.sql.selectFrom('history_records').select('key').execute()).length;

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

    await writer.prune({ ...UNBOUNDED, keepFromMs: 55 });
    expect(await writer.beginningMs()).toBe(50);
    expect(await writer.snapshotAt(49)).toBeUndefined();
    expect(contentOf(await sleeper.snapshotAt(55))).toEqual(contentOf(withLinks(10, 5)));

    await writer.prune({ ...UNBOUNDED, maxChanges: 20 });
    expect(await writer.beginningMs()).toBe(80);
    expect(await rowCount()).toBe(1 + 3 * 10);

    // Each moment writes 10 records of 56 bytes, and the last one of 57.
    await writer.prune({ ...UNBOUNDED, maxBytes: 571 });
    expect(await writer.beginningMs()).toBe(80);
    await writer.prune({ ...UNBOUNDED, maxBytes: 570 });
    expect(await writer.beginningMs()).toBe(90);
  });

  test('is read while a large change is being recorded', async () => {
    const archive = new StoredArchive(await emptyStore());
    await archive.record(10, withLinks(1, 1));
    const stopping = new AbortController();
    const recording = archive.record(20, withLinks(20_000, 2), stopping.signal);
    expect(await archive.moments(NOW, 10)).toMatchObject([{ timeMs: 10 }]);
    expect(contentOf(await archive.snapshotAt(NOW))).toEqual(contentOf(withLinks(1, 1)));
    stopping.abort();
    await expect(recording).rejects.toThrow();
  });

  test('a writer notices that the store has gone back, though another has used the same step since', async () => {
    const writer = new StoredArchive(await emptyStore());
    await writer.record(10, withLinks(3, 1));
    await writer.snapshotAt(NOW);
    const store = await emptyStore();
    await new StoredArchive(store).record(20, withLinks(5, 2));
    expect(contentOf(await writer.snapshotAt(NOW))).toEqual(contentOf(withLinks(5, 2)));
    await writer.record(30, withLinks(3, 1));
    expect(contentOf(await new StoredArchive(store).snapshotAt(NOW))).toEqual(contentOf(withLinks(3, 1)));
  });

  test.each([
    ['ahead', [10, 11, 400, 12], [10, 11, 12, 12]],
    ['ahead at the first start', [400, 12], [12, 12]],
    ['behind all of it', [10, 11, 1, 12], [10, 11, 12, 12]],
    ['behind a part of it', [10, 14, 12, 15], [10, 14, 15, 15]],
    ['ahead, and later behind', [10, 400, 11, 2, 1, 12], [10, 11, 11, 12, 12, 12]],
  ])('a clock that was %s misdates no other moment, and prunes none', async (_, clocks, days) => {
    const archive = new StoredArchive(await emptyStore());
    onTestFinished(() => vi.useRealTimers());
    for (const [at, day] of clocks.entries()) {
      vi.setSystemTime(day * DAY);
      const pruning = vi.spyOn(archive, 'prune').mockClear();
      const stop = startRecorder({ ...RECORDER, archive, ted: editableSource(withLinks(1, at)) });
      await until(() => pruning.mock.settledResults[0]?.type === 'fulfilled');
      await stop();
      expect((await archive.snapshotAt(day * DAY + 100)).links.get('l0').delayUs).toBe(at);
    }
    const versions = (await archive.linkVersions('l0', NOW, 10)).reverse();
    expect(versions.map(({ timeMs }) => Math.round(timeMs / DAY))).toEqual(days);
  });

  test('the recorder waits for the sources and for its election, and then follows the TED', async () => {
    const archive = new StoredArchive(await emptyStore());
    const ted = editableSource(withLinks(1, 1));
    const asked = { ready: 0, leader: 0 };
    const stop = startRecorder({
      ...RECORDER,
      ted,
      archive,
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
