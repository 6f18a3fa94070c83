// What optimisations and simulations share: the demands, a job with progress and cancel, and before and after.
import { type Signal, signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { client, messageOf } from '../state/session.js';
import { counted, percent } from '../ui/format.js';
import { Choice, LinkButton, Problem, useOverlay } from '../ui/parts.js';

const POLL_MS = 250;
export const MAX_LISTED = 25;

export const demands = signal<{ fileName: string; all: Schemas['Demand'][] } | undefined>(undefined);

/** For the rows that give none. */
export const demandPriority = signal(7);

export function DemandFile() {
  const [problem, setProblem] = useState<string | undefined>(undefined);
  async function read(file: File | undefined): Promise<void> {
    demands.value = undefined;
    setProblem(undefined);
    if (!file) return;
    const headers = { 'content-type': 'application/octet-stream' };
    const parsed = await unwrap(
      client.value.POST('/v1/demands/parse', { body: '', bodySerializer: () => file, headers }),
    );
    demands.value = { fileName: file.name, all: parsed.demands };
  }
  return (
    <>
      <label>
        <span>
          {demands.value
            ? `Demands: ${counted(demands.value.all.length, 'row')} of ${demands.value.fileName}`
            : 'Demands (CSV: from, to, bandwidth)'}
        </span>
        <input
          type="file"
          onChange={({ currentTarget }) =>
            void read(currentTarget.files?.[0]).catch((error: unknown) => setProblem(messageOf(error)))
          }
        />
      </label>
      <Problem text={problem} />
      {demands.value && (
        <Choice
          label="Default priority"
          value={demandPriority.value}
          options={[0, 1, 2, 3, 4, 5, 6, 7].map((priority) => [priority, `${priority}`])}
          onChange={(priority) => (demandPriority.value = priority)}
        />
      )}
    </>
  );
}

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
      <div class="row">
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

/** Colours the map by the result's utilisation, and lists the fullest links. */
export function Loads({ links, marked }: { links: Schemas['LinkLoad'][]; marked?: string[] }) {
  const [side, setSide] = useState<'beforePercent' | 'afterPercent'>('afterPercent');
  const isAfter = side === 'afterPercent';
  useOverlay(() => {
    const figures = links.flatMap((link): [string, number][] =>
      link[side] === undefined ? [] : [[link.id, link[side]]],
    );
    return {
      utilization: { label: `Reserved, ${isAfter ? 'after' : 'before'}`, percent: new Map(figures) },
      marked: isAfter ? marked : [],
    };
  }, [links, side]);
  return (
    <>
      <Choice
        label="Colour the map by"
        value={side}
        options={[
          ['afterPercent', 'After'],
          ['beforePercent', 'Before'],
        ]}
        onChange={setSide}
      />
      <table>
        <thead>
          <tr>
            <th>Fullest links</th>
            <th class="number">Before</th>
            <th class="number">After</th>
          </tr>
        </thead>
        <tbody>
          {links.slice(0, 8).map(({ id, beforePercent, afterPercent }) => (
            <tr key={id}>
              <td>
                <LinkButton id={id} />
              </td>
              <td class="number">{percent(beforePercent)}</td>
              <td class="number">{percent(afterPercent) ?? 'failed'}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

export function Lines({ title, lines }: { title: string; lines: string[] }) {
  if (lines.length === 0) return null;
  return (
    <>
      <h3>
        {title} ({lines.length})
      </h3>
      <ul class="plain">
        {lines.slice(0, MAX_LISTED).map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </ul>
    </>
  );
}
