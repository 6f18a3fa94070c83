import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT, serve } from './cairn.js';

/** Serves the files, and returns the last line that test/tools/check-paths prints for each file of cases. */
export async function checkPathsFrom(files, topology, caseFiles) {
  const cairn = await serve(files.flatMap((file) => ['--load', file]));
  try {
    const verdicts = [];
    for (const cases of caseFiles) {
      const checking = promisify(execFile)(join(ROOT, 'test/tools/check-paths'), [cairn.url, topology, cases]);
      const { stdout } = await checking.catch((cause) =>
        Promise.reject(new Error(cause.stdout + cause.stderr, { cause })),
      );
      verdicts.push(stdout.trim().split('\n').at(-1));
    }
    return verdicts;
  } finally {
    await cairn.stop();
  }
}

export const allRight = (count) => `${count} of ${count} answers right, 0 topology differences`;
