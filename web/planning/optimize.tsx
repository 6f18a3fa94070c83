import { signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { nameOf, standIn } from '../state/network.js';
import { client, messageOf } from '../state/session.js';
import { bandwidth, counted, percent } from '../ui/format.js';
import { Facts } from '../ui/parts.js';
import { DemandFile, demandPriority, demands, JobControls, type JobState, Lines, Loads, runJob } from './job.js';

const state: JobState<Schemas['Optimization']> = signal({});
const byId = (id: string) => ({ params: { path: { id } } });

function optimize(body: Schemas['OptimizationRequestInput']): Promise<void> {
  return runJob(
    state,
    () => unwrap(client.value.POST('/v1/optimizations', { body })),
    (id) => unwrap(client.value.GET('/v1/optimizations/{id}', byId(id))),
  );
}

export function OptimizePanel() {
  const [maxMoves, setMaxMoves] = useState<number | undefined>(undefined);
  const { job, problem } = state.value;
  const result = job?.result;
  const matrix = demands.value?.all;
  return (
    <>
      <div class="fields wide-first">
        <DemandFile />
        <label>
          <span>Most LSPs to move</span>
          <input
            type="number"
            min={0}
            placeholder="all"
            onInput={({ currentTarget: { value } }) => setMaxMoves(value ? Number(value) : undefined)}
          />
        </label>
      </div>
      <JobControls
        {...{ job, problem }}
        cancel={(id) => client.value.DELETE('/v1/optimizations/{id}', byId(id))}
        actions={[
          [
            'Place demands',
            matrix && (() => optimize({ demands: matrix, priority: demandPriority.value, at: standIn.value?.at })),
          ],
          ['Plan LSP moves', () => optimize({ lsps: true, maxMoves })],
        ]}
      />
      {result && (
        <>
          <Facts
            rows={[
              ['Peak', `${percent(result.peakBeforePercent)} before, ${percent(result.peakUtilizationPercent)} after`],
              ['Lower bound', `${percent(result.lowerBoundPercent)}, proved${result.timedOut ? '; time ran out' : ''}`],
              ['Placed', result.moves ? undefined : counted(result.placements.length, 'demand')],
              ['Plan', result.moves && counted(result.moves.length, 'move')],
            ]}
          />
          {!!result.moves?.length && <Apply key={job.id} id={job.id} />}
          <Loads links={result.links} />
          <Lines
            title="Moves"
            lines={result.moves?.map(({ name, id, bandwidth: bits }) => `${name ?? id}, ${bandwidth(bits)}`) ?? []}
          />
          <Lines
            title="Not placed"
            lines={result.unplaced.map(({ from, to, reason }) => `${nameOf(from)} → ${nameOf(to)}: ${reason.message}`)}
          />
        </>
      )}
    </>
  );
}

function Apply({ id }: { id: string }) {
  const [outcome, setOutcome] = useState<string | undefined>(undefined);
  const apply = (): void =>
    void unwrap(client.value.POST('/v1/optimizations/{id}/apply', byId(id))).then(
      ({ moved }) => setOutcome(`Moved ${counted(moved, 'LSP')}.`),
      (error: unknown) => setOutcome(messageOf(error)),
    );
  return outcome ? (
    <p class="note">{outcome}</p>
  ) : (
    <button type="button" class="wide" onClick={apply}>
      Apply this plan
    </button>
  );
}
