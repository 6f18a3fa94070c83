// Segment lists over equal-cost routes, beside Boost's plain shortest path between the same ends, which none can beat.
import assert from 'node:assert/strict';
import { ask, askPeer, loadDocument, networks, requestMaker, show, timed, withSids } from './network.js';
import { median, quantile, report } from './support.js';

const DEPTHS = [2, 3, 4, 6, 10];

/** Each gets the ends, a bandwidth that about 15 % of the links are too small for, and the best plain path by an objective. */
const KINDS = {
  IGP: () => ({ objective: 'igp' }),
  TE: () => ({}),
  delay: () => ({ objective: 'delay' }),
  'TE, without a colour': () => ({ affinity: { excludeAny: [2] } }),
  'TE, without a router': (_, best) => ({ exclude: { nodes: best('igp').nodes.slice(1, -1).slice(-1) } }),
  'TE, within 1.3 times the least delay': (_, best) => ({ bounds: { delayUs: 1.3 * best('delay').metrics.delayUs } }),
  'TE, with bandwidth': ({ bandwidth }) => ({ bandwidth }),
};

const TARGETS = { rf1239: { rounds: 20, targetMs: 5 }, 10000: { rounds: 3, targetMs: 100 } };

for (const name of networks('rf1239', '10000')) {
  const { rounds, targetMs } = TARGETS[name] ?? TARGETS[10000];
  const snapshot = loadDocument(withSids(name));
  const next = requestMaker(snapshot);
  const run = (kind, msd) => {
    const { bandwidth, ...ends } = next();
    const best = (objective) => ask(snapshot, { ...ends, objective }).paths[0];
    const request = { ...ends, ...KINDS[kind]({ bandwidth }, best), ecmp: true, msd };
    const [time, answer] = timed(() => ask(snapshot, request));
    return { kind, ends, time, answer };
  };
  const round = (depths) => Object.keys(KINDS).flatMap((kind) => depths.map((msd) => run(kind, msd)));
  round([2]);
  const runs = Array.from({ length: rounds }, () => round(DEPTHS)).flat();
  const plain = askPeer(
    'boost',
    snapshot,
    runs.map(({ ends }) => ({ ...ends, bandwidth: 0 })),
  );
  runs.forEach(({ answer }, at) => assert.ok((answer.paths[0]?.metrics.te ?? Infinity) >= plain[at].cost));

  const times = runs.map(({ time }) => time);
  const isProved = ({ answer }) => answer.optimal || answer.status === 'no-path';
  const provedPercent = (some) => Math.floor((100 * some.filter(isProved).length) / some.length);
  const boost = median(plain.map(({ microseconds }) => microseconds));
  console.log(` ${snapshot.nodes.size} routers, ${runs.length} requests at depths ${DEPTHS.join(', ')}`);
  report(
    'the median request',
    `${show(median(times))}, or ${(median(times) / boost).toFixed(0)} plain paths by Boost`,
    {
      met: median(times) < 1000 * targetMs,
      text: `under ${targetMs} ms`,
    },
  );
  report('nine in ten within', show(quantile(times, 0.9)));
  report('proved within the default budget', `${provedPercent(runs)} %`, {
    met: provedPercent(runs) >= 95,
    text: '95 %',
  });
  for (const kind of Object.keys(KINDS)) {
    const some = runs.filter((each) => each.kind === kind);
    report(`  ${kind}`, `${show(median(some.map(({ time }) => time)))}, ${provedPercent(some)} % proved`);
  }
}
