// Runs one job, in a thread of its own.
import type { Control } from '../../algorithms/placement/problem.js';
import { CairnError } from '../base/errors.js';
import { applyChanges } from './changes.js';
import type { Outcome, Task } from './jobs.js';
import { LspCopy } from './lsp-copy.js';
import { optimize } from './optimize.js';
import { unpack, type Work } from './job-input.js';
import { replan } from './replan.js';
import { simulate } from './simulate.js';

export default async function run({ input, progress }: Task): Promise<Outcome> {
  progress[0] = 0;
  const startedMs = performance.now();
  const { snapshot, lsps, work } = unpack(input);
  const control: Control = {
    progress: (share) => (progress[0] = Math.max(progress[0]!, share)),
    isOutOfTime: () => performance.now() - startedMs > work.timeoutMs,
  };
  try {
    return { json: JSON.stringify(await runWork(LspCopy.of(snapshot, lsps), work, control)) };
  } catch (error) {
    if (error instanceof CairnError) return { refusal: { code: error.code, message: error.message } };
    throw error;
  }
}

async function runWork(lsps: LspCopy, work: Work, control: Control): Promise<object> {
  if (work.aim === 'simulate') return simulate(lsps, work, control);
  if (work.aim === 'replan') return replan(lsps, work.maxMoves ?? Infinity, control);
  const changed = work.changes ? await lsps.on(applyChanges(lsps.snapshot, work.changes)) : lsps;
  return optimize(changed.bookedSnapshot(), work.demands, work.overbook, control);
}
