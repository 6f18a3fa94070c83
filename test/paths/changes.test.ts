// The compiled view and its landmarks are patched as the topology changes. The answers must not show it.
import { expect, test } from 'vitest';
import { computePath } from '../../src/paths/compute.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import {
  FEATURES,
  forManySeeds,
  randomAttributes,
  randomLink,
  randomNetwork,
  randomRequest,
  randomRouter,
  randomTraits,
} from './random.js';
import { checkAnswer } from './verdict.js';

const isRouter = ({ kind }) => kind === 'router';
const usable = (snapshot) => ({
  nodes: [...snapshot.nodes],
  links: [...snapshot.links].filter(({ reason }) => !reason),
});

/** An edit for `Snapshot.with`. `original` has links that may come back. */
function randomChange(dice, snapshot, original, traits, step) {
  const { nodes, links } = usable(snapshot);
  const routers = nodes.filter(isRouter).map(({ id }) => id);
  const [router] = dice.shuffled(routers);
  const link = dice.pick(...links.filter(({ from }) => routers.includes(from)));
  const withReverse = (one, all) => all.filter(({ id }) => id === one?.id || id === one?.reverse);
  const hasEnds = ({ from, to }) => snapshot.nodes.get(from) && snapshot.nodes.get(to);
  const changeAttributes = () => ({
    links: link && [
      {
        id: link.id,
        from: link.from,
        to: link.to,
        reverse: link.reverse,
        adjacencySids: link.adjacencySids,
        ...randomAttributes(dice, traits),
      },
    ],
  });
  return dice.pick(
    changeAttributes,
    changeAttributes,
    () => ({ links: withReverse(link, links).map((failed) => ({ ...failed, reason: 'failed' })) }),
    () => ({ removedLinks: withReverse(link, links).map(({ id }) => id) }),
    () => ({ links: withReverse(dice.pick(...original.links), original.links).filter(hasEnds) }),
    () => ({ links: randomLink(dice, `n${step}`, dice.shuffled(routers), traits) }),
    () => ({ nodes: [randomRouter(dice, Number(router.slice(1)), traits)] }),
    () => ({ nodes: original.nodes.filter(({ id }) => !snapshot.nodes.get(id)) }),
    () => {
      const attached = [...snapshot.links].filter(({ from, to }) => from === router || to === router);
      return routers.length > 4 ? { removedNodes: [router], removedLinks: attached.map(({ id }) => id) } : {};
    },
  )();
}

test('answers are those of brute force after each change, and on looking back', () => {
  let found = 0;
  forManySeeds(60, (dice) => {
    const traits = randomTraits(dice, dice.some(40, ['sr']));
    const original = randomNetwork(dice, traits);
    const history = [Snapshot.of(original)];
    for (let step = 0; step < 12; step++) {
      history.push(history.at(-1).with(randomChange(dice, history.at(-1), original, traits, step)));
      for (const snapshot of [history.at(-1), dice.pick(...history)]) {
        const network = usable(snapshot);
        const request = randomRequest(dice, network, dice.some(15, Object.keys(FEATURES)));
        if (checkAnswer(snapshot, network, request).status === 'found') found++;
      }
    }
  });
  expect(found).toBeGreaterThan(500);
});

/** Bellman-Ford. */
function leastTe({ links }, { from, to, bandwidth = 0 }) {
  const cost = { [from]: 0 };
  const fitting = links.filter((link) => link.unreservedBandwidth[7] >= bandwidth);
  for (let isFalling = true; isFalling;) {
    isFalling = false;
    for (const link of fitting) {
      const through = cost[link.from] + (link.teMetric ?? link.igpMetric);
      if (through < (cost[link.to] ?? Infinity)) [cost[link.to], isFalling] = [through, true];
    }
  }
  return cost[to];
}

test('on a network large enough for landmarks, they change no answer while links get cheaper, dearer, go and come', () => {
  forManySeeds(3, (dice) => {
    const nodes = Array.from({ length: 130 }, (_, index) => randomRouter(dice, index, {}));
    const near = (index) => [index % 130, (index + 1 + dice.below(6)) % 130].map((end) => `r${end}`);
    const scale = dice.pick(1, 1000, 2 ** 28);
    const scaled = (link) => ({ ...link, teMetric: (link.teMetric ?? 13) * scale });
    const original = {
      nodes,
      links: Array.from({ length: 390 }, (_, index) => randomLink(dice, `l${index}`, near(index), {}))
        .flat()
        .map(scaled),
    };
    let snapshot = Snapshot.of(original);
    for (let step = 0; step < 150; step++) {
      const change = randomChange(dice, snapshot, original, {}, step);
      // A new link needs a new layout, which would start the landmarks again too often.
      if (dice.chance(10) || !change.links?.[0]?.id.startsWith('n')) snapshot = snapshot.with(change);
      const network = usable(snapshot);
      const plain = { ...randomRequest(dice, network, []), bandwidth: dice.pick(0, 2 ** 30) };
      expect(computePath(snapshot, plain, { relaxations: false }).paths[0]?.metrics.te).toBe(leastTe(network, plain));

      // A fresh snapshot has no landmarks yet.
      const hard = {
        ...plain,
        ...dice.pick({}, { count: 3 }, { disjoint: 'link' }, { bounds: { delayUs: 300 } }),
        timeoutMs: 60_000,
      };
      const costs = (of) =>
        computePath(of, hard, { relaxations: false }).paths.reduce((total, { metrics }) => total + metrics.te, 0);
      if (step % 3 === 0) expect(costs(snapshot)).toBe(costs(Snapshot.of(network)));
    }
  });
});
