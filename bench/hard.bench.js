// The requests that no peer solves, in the default time limit. Where a peer gives a bound on the cost, it must hold.
import assert from 'node:assert/strict';
import { viewOf } from '../dist/src/paths/view.js';
import {
  ask,
  askPeer,
  costOf,
  documentOf,
  loadDocument,
  many,
  networks,
  requestMaker,
  show,
  timed,
  withinDelay,
  withSids,
} from './network.js';
import { median, quantile, report } from './support.js';

const BANDWIDTH = 1e8;
const WARM_UP = 10;
const REQUESTS = { 1000: 40, 10000: 40, 50000: 10 };

const peerCosts = (...given) => askPeer(...given).map(({ cost }) => cost);

function noneBeats(floors, answers) {
  answers.forEach((answer, at) =>
    assert.ok(answer.paths.length === 0 || (floors[at] >= 0 && costOf(answer) >= floors[at])),
  );
}

const aboveLemon = (snapshot, requests, answers) => noneBeats(peerCosts('lemon', snapshot, requests), answers);

function aboveBoost(snapshot, requests, answers) {
  const legsOf = ({ from, via = [], to, bandwidth }) =>
    [...via, to].map((end, leg) => ({ from: via[leg - 1] ?? from, to: end, bandwidth }));
  const costs = peerCosts('boost', snapshot, requests.flatMap(legsOf));
  const floors = requests.map((request) => costs.splice(0, legsOf(request).length).reduce((a, b) => a + b));
  noneBeats(floors, answers);
}

/** At the answer's width Boost finds the same cost, and just above it no path. */
function sameAsBoost(snapshot, requests, answers) {
  const wider = (by) =>
    requests.map((request, at) => ({ ...request, bandwidth: answers[at].paths[0].metrics.bandwidth + by }));
  assert.deepEqual(peerCosts('boost', snapshot, [...wider(0), ...wider(1)]), [
    ...answers.map(costOf),
    ...answers.map(() => -1),
  ]);
}

function withWaypoints(count) {
  return (request, next) => {
    const stops = new Set([request.from, request.to]);
    while (stops.size < count + 2) stops.add(next().from);
    return { ...request, via: [...stops].slice(2) };
  };
}

/** The targets are for 10,000 routers. */
const KINDS = [
  { label: 'two waypoints', make: withWaypoints(2), check: aboveBoost, provedPercent: 90 },
  { label: 'four waypoints', make: withWaypoints(4), check: aboveBoost, provedPercent: 90 },
  {
    label: 'least TE cost in 5 segments',
    make: (request) => ({ ...request, setup: 'sr', msd: 5 }),
    check: aboveBoost,
    provedPercent: 95,
  },
  {
    label: 'least delay in 10 segments',
    make: (request) => ({ ...request, setup: 'sr', msd: 10, objective: 'delay' }),
    check: aboveBoost,
    provedPercent: 95,
  },
  { label: 'SRLG pair', make: (request) => ({ ...request, disjoint: 'srlg' }), check: aboveLemon, medianMs: 10 },
  {
    label: 'SRLG pair within 1.3 times the least delay',
    make: (request, _, snapshot) => ({ ...withinDelay(snapshot, request, 1.3), disjoint: 'srlg' }),
    check: aboveLemon,
    medianMs: 30,
  },
  { label: 'widest', make: (request) => ({ ...request, objective: 'bandwidth' }), check: sameAsBoost, medianMs: 5 },
];

for (const name of networks('1000', '10000')) {
  console.log(` ${name}`);
  const [plain, segmented] = [documentOf(name), withSids(name)].map(loadDocument);
  for (const { label, make, check, provedPercent, medianMs } of KINDS) {
    if (!label.includes(process.env.KIND ?? '')) continue;
    const snapshot = label.includes('segments') ? segmented : plain;
    for (const metric of ['te', 'delayUs']) while (!viewOf(snapshot).metric(metric).landmarks?.isComplete);
    const next = requestMaker(snapshot);
    const nextRequest = () => {
      const ends = { ...next(), bandwidth: BANDWIDTH };
      return ask(snapshot, ends).status === 'found' ? make(ends, next, snapshot) : nextRequest();
    };
    for (const request of many(WARM_UP, nextRequest)) ask(snapshot, { ...request, timeoutMs: 100 });
    const requests = many(REQUESTS[name] ?? 40, nextRequest);
    const runs = requests.map((request) => timed(() => ask(snapshot, request)));
    const [times, answers] = [runs.map(([time]) => time), runs.map(([, answer]) => answer)];
    check(snapshot, requests, answers);

    const proved = answers.filter(({ status, optimal }) => optimal || status === 'no-path').length;
    const undecided = answers.filter(({ status }) => status === 'undecided').length;
    const target = medianMs
      ? { met: median(times) <= 1000 * medianMs, text: `${medianMs} ms` }
      : { met: undecided === 0 && 100 * proved >= provedPercent * answers.length, text: `${provedPercent} % proved` };
    report(
      label,
      `median ${show(median(times))}, 90 % within ${show(quantile(times, 0.9))}; ${proved} of ${answers.length} proved, ${undecided} undecided`,
      name === '10000' && target,
    );
  }
}
