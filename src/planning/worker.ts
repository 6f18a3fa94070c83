// Runs one job, in a thread of its own.
import { CairnError } from '../base/errors.js';
import { unpack } from './job-input.js';
import type { Outcome, Task } from './jobs.js';
import { carryOut } from './work.js';

export default async function run({ input, progress }: Task): Promise<Outcome> {
  progress[0] = 0;
  const startedMs = performance.now();
  const { snapshot, lsps, work } = unpack(input);
  const advance = (share: number): number => (progress[0] = Math.max(progress[0]!, share));
  try {
    return { json: JSON.stringify(await carryOut(snapshot, lsps, work, advance, startedMs)) };
  } catch (error) {
    if (error instanceof CairnError) return { refusal: { code: error.code, message: error.message } };
    throw error;
  }
}
