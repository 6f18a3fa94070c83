import { type Signal, signal } from '@preact/signals';
import { useMemo, useState } from 'preact/hooks';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { optimizationReport } from '../../api/client/reports/optimization.js';
import { kindOf } from '../../api/client/reports/parts.js';
import { counted } from '../../api/client/reports/report.js';
import { client, messageOf } from '../state/session.js';
import { Choice } from '../ui/parts.js';
import { demands, Flag, igpInput, Inputs, pathInput } from './inputs.js';
import { byId, JobControls, type JobState, runJob } from './job.js';
import { loadLayers, NAMES, ReportView } from './report.js';

type Request = Schemas['OptimizationRequestInput'];
type Result = Schemas['OptimizationResult'];

const state: JobState<Schemas['Optimization']> = signal({});
const means = signal<NonNullable<Request['by']>>('paths');
const figure = () => signal<number | undefined>(undefined);
const [maxMoves, target, maxPolicies, maxChanges, color] = [figure(), figure(), figure(), figure(), figure()];
const [symmetric, survive, install] = [signal(false), signal(false), signal(false)];
let asked: Request = {};

function optimize(body: Request): Promise<void> {
  asked = body;
  return runJob(
    state,
    () => unwrap(client.value.POST('/v1/optimizations', { body })),
    (id) => unwrap(client.value.GET('/v1/optimizations/{id}', byId(id))),
  );
}

function Figure({ label, hint, into }: { label: string; hint: string; into: Signal<number | undefined> }) {
  return (
    <label>
      <span>{label}</span>
      <input
        type="number"
        min={0}
        step="any"
        placeholder={hint}
        defaultValue={into.peek()}
        onInput={({ currentTarget: { value } }) => (into.value = value ? Number(value) : undefined)}
      />
    </label>
  );
}

function actionsFor(by: typeof means.value): Parameters<typeof JobControls>[0]['actions'] {
  const search = (settings: Request) => optimize({ ...igpInput.value, by, targetPercent: target.value, ...settings });
  if (by === 'policies') return [['Plan policies', () => search({ maxPolicies: maxPolicies.value })]];
  if (by === 'metrics') {
    return [
      [
        'Plan metrics',
        () => search({ maxChanges: maxChanges.value, symmetric: symmetric.value, survive: survive.value }),
      ],
    ];
  }
  return [
    ['Place demands', demands.value && (() => optimize(pathInput.value))],
    ['Plan LSP moves', () => optimize({ lsps: true, maxMoves: maxMoves.value })],
  ];
}

export function OptimizePanel() {
  const { job, problem } = state.value;
  const by = means.value;
  return (
    <>
      <div class="fields wide-first">
        <Choice
          label="Lower the peak by"
          value={by}
          options={[
            ['paths', 'A path for every demand or LSP'],
            ['policies', 'A few SR policies'],
            ['metrics', 'A few IGP metrics'],
          ]}
          onChange={(chosen) => (means.value = chosen)}
        />
        <Inputs isIgp={by !== 'paths'} needsPriority={by !== 'metrics'} />
        {by === 'paths' && <Figure key="moves" label="Most LSPs to move" hint="all" into={maxMoves} />}
        {by !== 'paths' && <Figure key="target" label="Target (%)" hint="the least" into={target} />}
        {by === 'policies' && <Figure key="policies" label="Most policies" hint="any" into={maxPolicies} />}
        {by === 'metrics' && (
          <>
            <Figure label="Most changes" hint="any" into={maxChanges} />
            <Flag label="Symmetric" checked={symmetric} />
            <Flag label="Survive any link failure" checked={survive} />
          </>
        )}
      </div>
      <JobControls
        {...{ job, problem }}
        cancel={(id) => client.value.DELETE('/v1/optimizations/{id}', byId(id))}
        actions={actionsFor(by)}
      />
      {job?.result && <Plan key={job.id} id={job.id} result={job.result} />}
    </>
  );
}

function Plan({ id, result }: { id: string; result: Result }) {
  const report = useMemo(() => optimizationReport(result, NAMES, asked.targetPercent), [result]);
  const { moves, policies, metrics, configuration, assumesSids } = result;
  const canBook = !!policies?.length && !assumesSids && asked.at === undefined;
  return (
    <ReportView report={report} layers={loadLayers(kindOf(result), result.links)}>
      {(!!moves?.length || canBook) && <Apply id={id} isBooking={canBook} />}
      {!!metrics?.length &&
        (
          [
            ['frr', 'FRR'],
            ['iosxr', 'IOS XR'],
            ['junos', 'Junos'],
          ] as const
        ).map(([syntax, vendor]) => (
          <details key={syntax}>
            <summary>Lines for {vendor}</summary>
            <pre>{configuration![syntax]}</pre>
          </details>
        ))}
    </ReportView>
  );
}

function Apply({ id, isBooking }: { id: string; isBooking: boolean }) {
  const [outcome, setOutcome] = useState<{ text: string; isDone: boolean } | undefined>(undefined);
  const apply = (): void => {
    const query = isBooking ? { install: `${install.value}`, color: color.value } : {};
    unwrap(client.value.POST('/v1/optimizations/{id}/apply', { params: { path: { id }, query } })).then(
      ({ moved, booked }) => {
        const text =
          booked === undefined ? `Moved ${counted(moved, 'LSP')}.` : `Booked ${counted(booked, 'policy', 'policies')}.`;
        setOutcome({ text, isDone: true });
      },
      (error: unknown) => setOutcome({ text: messageOf(error), isDone: false }),
    );
  };
  if (outcome?.isDone) return <p class="note good">{outcome.text}</p>;
  return (
    <>
      {isBooking && (
        <div class="fields">
          <Figure label="Colour of the policies" hint="default" into={color} />
          <Flag label="Install over PCEP" checked={install} />
        </div>
      )}
      <button type="button" class="wide" onClick={apply}>
        {isBooking ? 'Book these policies' : 'Apply this plan'}
      </button>
      {outcome && <p class="note bad">{outcome.text}</p>}
    </>
  );
}
