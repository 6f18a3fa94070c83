// A job with progress and cancel.
import type { Signal } from '@preact/signals';
import type { Schemas } from '../../api/client/index.js';
import { messageOf } from '../state/session.js';
import { Problem } from '../ui/parts.js';

const POLL_MS = 250;

export const byId = (id: string) => ({ params: { path: { id } } });

type Job = Schemas['Job'];
export type JobState<T extends Job> = Signal<{ job?: T; problem?: string }>;

const isRunning = (job: Job | undefined): boolean => job?.state === 'queued' || job?.state === 'running';

/** Starts a job, and keeps `state` up to date until it has ended. */
export async function runJob<T extends Job>(
  state: JobState<T>,
  start: () => Promise<Job>,
  read: (id: string) => Promise<T>,
): Promise<void> {
  try {
    const { id } = await start();
    for (;;) {
      const job = await read(id);
      state.value = { job, problem: job.error?.message };
      if (!isRunning(job)) return;
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  } catch (error) {
    state.value = { problem: messageOf(error) };
  }
}

/** Shows the progress and a way to cancel while the job runs, and otherwise the buttons that start one. */
export function JobControls(props: {
  job?: Job;
  problem?: string;
  cancel: (id: string) => unknown;
  actions: [label: string, start: (() => unknown) | undefined][];
}) {
  const { job, problem, cancel, actions } = props;
  return (
    <>
      <div class="row actions">
        {isRunning(job) ? (
          <>
            <progress class="grow" aria-label="Progress" max={100} value={job!.progressPercent} />
            <button type="button" onClick={() => void cancel(job!.id)}>
              Cancel
            </button>
          </>
        ) : (
          actions.map(([label, start]) => (
            <button key={label} type="button" class="primary grow" disabled={!start} onClick={start}>
              {label}
            </button>
          ))
        )}
      </div>
      <Problem text={problem} />
    </>
  );
}
