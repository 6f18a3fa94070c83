// Runs a target in a thread with a small heap and a watchdog, so that a crash, a hang and a runaway allocation all fail.
// A target is a file in targets/ whose default export is { seeds(), repair?(bytes), run(bytes) }.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { build } from 'vite';

const TARGETS = join(import.meta.dirname, 'targets');
const BUNDLES = join(import.meta.dirname, '../../.cache/fuzz');

export const targetFiles = () => readdirSync(TARGETS).map((file) => join(TARGETS, file));
export const nameOf = (file) => basename(file, '.ts');

/** Resolves to `{ runs, refused }`, or rejects with the number of the run that went wrong. */
export async function fuzz(file, { runs, seed, first = 0, hangMs = 30_000 }) {
  const output = { entryFileNames: `${nameOf(file)}.js`, codeSplitting: false };
  await build({
    configFile: false,
    logLevel: 'error',
    build: { ssr: file, outDir: BUNDLES, emptyOutDir: false, rolldownOptions: { output } },
  });

  const progress = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
  const worker = new Worker(join(import.meta.dirname, 'worker.js'), {
    workerData: { bundle: join(BUNDLES, output.entryFileNames), seed, first, runs, progress },
    resourceLimits: { maxOldGenerationSizeMb: 256 },
  });
  let watchdog;
  try {
    return await new Promise((resolve, reject) => {
      const fail = (cause) =>
        reject(new Error(`${nameOf(file)}, seed ${seed}, run ${progress[0]}: ${cause.message}`, { cause }));
      let seen = -1;
      watchdog = setInterval(() => {
        if (seen >= 0 && seen === progress[0]) fail(new Error('it hangs'));
        seen = progress[0];
      }, hangMs);
      worker.once('message', resolve).once('error', fail);
      worker.once('exit', () => fail(new Error('it waits for something that cannot happen')));
    });
  } finally {
    clearInterval(watchdog);
    await worker.terminate();
  }
}
