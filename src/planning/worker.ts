// Runs one job, in a thread of its own.
import type { Control } from '../../algorithms/placement/problem.js';
import { CairnError } from '../errors.js';
import type { Snapshot } from '../ted/snapshot.js';
import { applyChanges } from './changes.js';
import type { Outcome, Task } from './jobs.js';
import { optimize } from './optimize.js';
import { unpack, type Work } from './parcel.js';
import { simulate } from './simulate.js';
import type { LspCopy } from './traffic.js';

export default function run({ input, progress }: Task): Outcome {
  progress[0] = 0;
  const startedMs = performance.now();
  const { snapshot, work } = unpack(input);
  const control: Control = {
    progress: (share) => (progress[0] = Math.max(progress[0]!, share)),
    isOutOfTime: () => performance.now() - startedMs > work.timeoutMs,
  };
  try {
    return { json: JSON.stringify(runWork(snapshot, work, control)) };
  } catch (error) {
    if (error instanceof CairnError) return { refusal: { code: error.code, message: error.message } };
    throw error;
  }
}

function runWork(snapshot: Snapshot, work: Work, control: Control): object {
  const lsps: LspCopy = { flows: [], advertised: () => new Map(), on: () => lsps };
  if (work.aim === 'simulate') return simulate(snapshot, { ...work, lsps }, control);
  return optimize(applyChanges(snapshot, work.changes ?? {}), work.demands, work.overbook, control);
}
