import { parentPort, workerData } from 'node:worker_threads';
import { mutant } from './mutate.js';

const { bundle, seed, first, runs, progress } = workerData;
const { default: target } = await import(bundle);
const seeds = await target.seeds();

let refused = 0;
for (let run = first; run < first + runs; run++) {
  Atomics.store(progress, 0, run);
  const bytes = mutant(seeds, seed, run);
  try {
    await target.run(target.repair?.(bytes) ?? bytes);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    refused++;
  }
  if (run % 256 === 0 && process.memoryUsage().arrayBuffers > 1 << 30) throw new Error('over 1 GiB of buffers');
}
parentPort.postMessage({ runs, refused });

/** By name, since the bundle has classes of its own. */
function isRefusal(error) {
  for (let kind = error; kind instanceof Error; kind = Object.getPrototypeOf(kind)) {
    if (/^(MalformedError|CairnError)$/.test(kind.constructor.name)) return true;
  }
  return false;
}
