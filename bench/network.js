// What the path benchmarks share: networks, fresh random requests, and the peers.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { computePath } from '../dist/src/paths/compute.js';
import { feedDocument } from '../dist/src/feeds/files/document.js';
import { Ted } from '../dist/src/ted/ted.js';
import { cached, meshDocument, quantile, report, ROOT, tool } from './support.js';

export function loadDocument(path) {
  const ted = new Ted();
  feedDocument(ted, readFileSync(path), path);
  return ted.snapshot();
}

/** The names of the networks to run on: those in NETWORKS, or else these. */
export const networks = (...names) => process.env.NETWORKS?.split(',') ?? names;

export const documentOf = (name) =>
  /^\d+$/.test(name) ? meshDocument(Number(name)) : join(ROOT, `../shared/topologies/${name}.json`);

export const withSids = (name) =>
  cached(`sids-${name}.json`, (path) =>
    writeFileSync(path, execFileSync(tool('add-sids'), [documentOf(name)], { maxBuffer: 1 << 30 })),
  );

export const show = (microseconds) =>
  microseconds < 2000 ? `${microseconds.toFixed(0)} µs` : `${(microseconds / 1000).toFixed(1)} ms`;
export const many = (count, make) => Array.from({ length: count }, make);

/** Of a path or a pair; -1 if there is none. */
export const costOf = ({ paths }) => (paths.length > 0 ? paths.reduce((sum, { metrics }) => sum + metrics.te, 0) : -1);

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Microseconds, and what the function returned. */
export function timed(run) {
  const start = performance.now();
  const result = run();
  return [1000 * (performance.now() - start), result];
}

/** Makes requests between random routers, for a bandwidth that about 15 % of the links are too small for. */
export function requestMaker(snapshot, seed = 1) {
  const ids = [...snapshot.nodes].map(({ id }) => id).sort();
  const widths = [...snapshot.links].map((link) => link.unreservedBandwidth[7]);
  const bandwidth = quantile(widths, 0.15);
  const pick = () =>
    ids[((((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) % 2 ** 32) / 2 ** 32) * ids.length) | 0];
  const next = () => {
    const [from, to] = [pick(), pick()];
    return from === to ? next() : { from, to, bandwidth };
  };
  return Object.assign(next, {
    tooSmallPercent: (100 * widths.filter((width) => width < bandwidth).length) / widths.length,
  });
}

/** The request with a delay bound of `slack` times the least, or undefined if it has no path. */
export function withinDelay(snapshot, request, slack) {
  const least = ask(snapshot, { ...request, objective: 'delay' }).paths[0]?.metrics.delayUs;
  return least && { ...request, bounds: { delayUs: Math.floor(slack * least) } };
}

/** A whole answer, as the API would send it. Boost says only that there is no path, so no relaxations are sought. */
export const ask = (snapshot, request) => computePath(snapshot, request, { relaxations: false });

/** The cost (-1 for none) and microseconds of each request, from `boost` for one path or from `lemon` for a pair. */
export function askPeer(name, snapshot, requests) {
  const peer = cached(`${name}-peer`, (path) =>
    execFileSync('g++', ['-O3', '-march=native', '-std=c++17', tool(`${name}-peer.cpp`), '-o', path]),
  );
  const index = new Map([...snapshot.nodes].map(({ id }, position) => [id, position]));
  const lines = [
    [index.size, snapshot.links.size, requests.length],
    ...[...snapshot.links].map((link) => [
      index.get(link.from),
      index.get(link.to),
      link.teMetric,
      link.delayUs,
      link.unreservedBandwidth[7],
    ]),
    ...requests.map(({ from, to, bandwidth, bounds }) => [
      index.get(from),
      index.get(to),
      bandwidth,
      bounds?.delayUs ?? 0,
    ]),
  ];
  const output = execFileSync(peer, { input: lines.map((line) => line.join(' ')).join('\n'), encoding: 'utf8' });
  return output
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number))
    .map(([cost, microseconds]) => ({ cost, microseconds }));
}

/** Reports the mean times of Cairn and a peer on the same requests, whose costs must agree. Returns Cairn's. */
export function race(label, peer, snapshot, warmUp, requests, times) {
  for (const request of warmUp) ask(snapshot, request);
  const ours = requests.map((request) => timed(() => costOf(ask(snapshot, request))));
  const theirs = askPeer(peer.toLowerCase(), snapshot, requests);
  assert.deepEqual(
    ours.map(([, cost]) => cost),
    theirs.map(({ cost }) => cost),
  );
  const [cairn, other] = [mean(ours.map(([time]) => time)), mean(theirs.map(({ microseconds }) => microseconds))];
  report(
    label,
    `${(other / cairn).toFixed(1)} times ${peer} (${show(cairn)} against ${show(other)})`,
    times && { met: other / cairn >= times, text: `${times} times` },
  );
  return cairn;
}
