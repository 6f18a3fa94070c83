// SIMULATION_STEPS=1000000 makes it a long run, and SIMULATION_SEED starts it elsewhere.
import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';
import { expect, test } from 'vitest';
import { World } from './world.js';

const STEPS = Number(process.env.SIMULATION_STEPS ?? 2500);
const FIRST_SEED = Number(process.env.SIMULATION_SEED ?? 1);
const STEPS_IN_WORLD = 250;

test('no link is oversold, no LSP is lost, and none is down while it has a path', { timeout: 0 }, async () => {
  // Ids break ties, so a seed repeats only if they do.
  let ids = 0;
  crypto.randomUUID = () => `id-${ids++}`;
  syncBuiltinESMExports();

  const counts = {};
  for (let seed = FIRST_SEED; seed < FIRST_SEED + STEPS / STEPS_IN_WORLD; seed++) {
    ids = 0;
    const world = new World(Math.imul(seed, 0x9e3779b1), (event) => (counts[event] = (counts[event] ?? 0) + 1));
    for (let step = 0; step < STEPS_IN_WORLD; step++) {
      await world.step().catch((cause) => {
        throw new Error(`seed ${seed}, step ${step}: ${cause.message}\n${JSON.stringify(world.lsps)}`, { cause });
      });
    }
  }
  console.log(counts);
  expect(Object.keys(counts)).toEqual(
    expect.arrayContaining([
      ...['preempted down', 'repaired up', 'repaired degraded', 'repaired down', 'reoptimized up'],
      ...['no-path', 'fault', 'reset', 'transferred'],
    ]),
  );
});
