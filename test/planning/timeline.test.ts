import { describe, expect, test } from 'vitest';
import { applyChanges } from '../../src/planning/changes.js';
import { diffTopologies } from '../../src/history/diff.js';
import { Timeline } from '../../src/history/timeline.js';
import { fixture } from '../support/cairn.js';
import { snapshotOf } from '../support/topology.js';

const six = snapshotOf(fixture('topologies/six.json'));
const [link] = six.links;
const withDelay = (delayUs) => six.with({ links: [{ ...link, delayUs }] });
const timesIn = async (timeline) => (await timeline.moments(Infinity, 100)).map(({ timeMs }) => timeMs);

describe('the timeline of captures', () => {
  test('leaves out a checkpoint that changes nothing', async () => {
    const timeline = new Timeline();
    [withDelay(1), withDelay(1), withDelay(2)].forEach((snapshot, at) => timeline.add(1000 * at, snapshot));
    expect(await timesIn(timeline)).toEqual([2000, 0]);
    expect((await timeline.snapshotAt(1999)).links.get(link.id).delayUs).toBe(1);
    expect(await timeline.snapshotAt(-1)).toBeUndefined();
  });

  test('folds a clock that steps back into the last moment', async () => {
    const timeline = new Timeline();
    [100, 200, 150].forEach((timeMs) => timeline.add(timeMs, withDelay(timeMs)));
    expect(await timesIn(timeline)).toEqual([200, 100]);
    expect((await timeline.snapshotAt(200)).links.get(link.id).delayUs).toBe(150);
  });

  test('keeps only its newest moments', async () => {
    const timeline = new Timeline(2);
    [1, 2, 3].forEach((timeMs) => timeline.add(timeMs, withDelay(timeMs)));
    expect(await timesIn(timeline)).toEqual([3, 2]);
  });
});

describe('the diff', () => {
  test('names each field that differs', () => {
    const { nodes, links } = diffTopologies(
      six,
      applyChanges(six, { set: [{ link: link.id, oneWay: true, teMetric: 77 }] }),
    );
    expect(nodes).toEqual([]);
    expect(links).toMatchObject([
      { id: link.id, change: 'changed', fields: [{ field: 'teMetric', before: link.teMetric, after: 77 }] },
    ]);
  });

  test('matches the links of two files by their ends and addresses, however they are numbered', () => {
    const { nodes, links } = six.toTopology();
    const renumbered = links
      .filter(({ id }) => id !== link.id)
      .map((kept, at, all) => ({ ...kept, id: all.at(at - 1).id, reverse: undefined }));
    expect(diffTopologies(six, snapshotOf({ nodes, links: renumbered })).links).toMatchObject([
      { id: link.id, change: 'removed' },
    ]);
  });
});
