// What the path benchmarks share: networks, fresh random requests, and the Boost peer.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { computePath } from '../dist/src/paths/compute.js';
import { feedDocument } from '../dist/src/feeds/files/document.js';
import { Ted } from '../dist/src/ted/ted.js';
import { cached, quantile, tool } from './support.js';

export function loadDocument(path) {
  const ted = new Ted();
  feedDocument(ted, readFileSync(path), path);
  return ted.snapshot();
}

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

/** A whole answer, as the API would send it. Boost says only that there is no path, so no relaxations are sought. */
export const ask = (snapshot, request) => computePath(snapshot, request, { relaxations: false });

/** Boost's cost (-1 for no path) and microseconds for each request. */
export function askBoost(snapshot, requests) {
  const peer = cached('boost-peer', (path) =>
    execFileSync('g++', ['-O3', '-march=native', '-std=c++17', tool('boost-peer.cpp'), '-o', path]),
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
