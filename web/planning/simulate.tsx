import { computed, signal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { kindOf } from '../../api/client/reports/parts.js';
import { estimateReport, simulationReport } from '../../api/client/reports/simulation.js';
import { itemsOf } from '../paths/texts.js';
import { shown, standIn } from '../state/network.js';
import { client } from '../state/session.js';
import { panel } from '../state/view.js';
import { Choice } from '../ui/parts.js';
import { demands, igpInput, Inputs, loads, pathInput } from './inputs.js';
import { byId, JobControls, type JobState, runJob } from './job.js';
import { type Layer, loadLayers, NAMES, ReportView } from './report.js';

/** A larger network is estimated only between routers that are named, which the map does not ask for. */
const MOST_ESTIMATED_ROUTERS = 316;

/** More would hide the loads. Any other is drawn from its row. */
const MOST_DRAWN_PATHS = 6;

type Changes = Schemas['ChangesInput'];

const state: JobState<Schemas['Simulation'] | Schemas['Estimate']> = signal({});
let running: { path: '/v1/simulations/{id}' | '/v1/estimates/{id}'; hasChanges?: boolean };

const chosenRouting = signal<'cspf' | 'igp' | undefined>(undefined);
/** Where routers advertise their loads, a failure can be tried with no input at all. */
const routing = computed(() => {
  const { nodes, links } = shown.value;
  const canEstimate =
    nodes.size <= MOST_ESTIMATED_ROUTERS && [...links.values()].some(({ utilizedBandwidth }) => utilizedBandwidth);
  return chosenRouting.value ?? (canEstimate ? 'igp' : 'cspf');
});

type Action = 'fail' | 'drain' | 'teMetric' | 'igpMetric' | 'capacity';
const form = signal<{ action: Action } & Record<'links' | 'nodes' | 'srlgs' | 'value', string>>({
  action: 'fail',
  links: '',
  nodes: '',
  srlgs: '',
  value: '',
});

function simulate(changes: Changes, sweep = false): Promise<void> {
  const body = { ...(routing.value === 'igp' ? igpInput : pathInput).value, routing: routing.value, changes, sweep };
  const { fail, drain, set = [] } = changes;
  running = {
    path: '/v1/simulations/{id}',
    hasChanges: [...Object.values({ ...fail, ...drain }), set].some((list) => list.length > 0),
  };
  return runJob(
    state,
    () => unwrap(client.value.POST('/v1/simulations', { body })),
    (id) => unwrap(client.value.GET('/v1/simulations/{id}', byId(id))),
  );
}

function estimate(): Promise<void> {
  const body = { demands: demands.value?.rows, loads: loads.value?.rows, at: standIn.value?.at };
  running = { path: '/v1/estimates/{id}' };
  return runJob(
    state,
    () => unwrap(client.value.POST('/v1/estimates', { body })),
    (id) => unwrap(client.value.GET('/v1/estimates/{id}', byId(id))),
  );
}

export function simulateFailure({ links = [], nodes = [], srlgs = [] }: Schemas['ElementsInput']): void {
  form.value = { action: 'fail', links: links.join('; '), nodes: nodes.join('; '), srlgs: srlgs.join('; '), value: '' };
  panel.value = 'Simulate';
  void simulate(changesOf());
}

function changesOf(): Changes {
  const { action, links, nodes, srlgs, value } = form.value;
  if (action === 'fail' || action === 'drain')
    return { [action]: { links: itemsOf(links), nodes: itemsOf(nodes), srlgs: itemsOf(srlgs).map(Number) } };
  return { set: itemsOf(links).map((link) => ({ link, [action]: action === 'capacity' ? value : parseFloat(value) })) };
}

export function SimulatePanel() {
  const { job, problem } = state.value;
  const { action } = form.value;
  const input = (label: string, name: 'links' | 'nodes' | 'srlgs' | 'value', hint?: string) => (
    <label key={name}>
      <span>{label}</span>
      <input
        value={form.value[name]}
        placeholder={hint}
        onInput={({ currentTarget }) => (form.value = { ...form.value, [name]: currentTarget.value })}
      />
    </label>
  );
  return (
    <>
      <div class="fields wide-first">
        <Choice
          label="Route the traffic"
          value={routing.value}
          options={[
            ['igp', 'As the IGP and SR policies do'],
            ['cspf', 'On one constrained path each'],
          ]}
          onChange={(chosen) => (chosenRouting.value = chosen)}
        />
        <Inputs isIgp={routing.value === 'igp'} />
        <Choice
          label="Change"
          value={action}
          options={[
            ['fail', 'Fail'],
            ['drain', 'Drain'],
            ['teMetric', 'Set TE metric'],
            ['igpMetric', 'Set IGP metric'],
            ['capacity', 'Set capacity'],
          ]}
          onChange={(chosen) => (form.value = { ...form.value, action: chosen })}
        />
        {input('Links', 'links', 'a-b, or an address')}
        {action === 'fail' || action === 'drain'
          ? [input('Routers', 'nodes', 'a, b'), input('SRLGs', 'srlgs', '101, 102')]
          : input('To', 'value')}
      </div>
      <JobControls
        {...{ job, problem }}
        cancel={(id) => client.value.DELETE(running.path, byId(id))}
        actions={[
          ['Run', () => simulate(changesOf())],
          ['Try every failure', () => simulate(changesOf(), true)],
          ...(routing.value === 'igp' ? [['Estimate', estimate] as [string, () => unknown]] : []),
        ]}
      />
      {job?.result && <Outcome key={job.id} result={job.result} />}
    </>
  );
}

type Result = Schemas['SimulationResult'] | Schemas['EstimateResult'];

function Outcome({ result }: { result: Result }) {
  const { hasChanges = false } = running;
  const report = useMemo(
    () => ('fit' in result ? estimateReport(result, NAMES) : simulationReport(result, NAMES, hasChanges)),
    [result],
  );
  return <ReportView report={report} layers={layersOf(result, hasChanges)} onFailure={simulateFailure} />;
}

function layersOf(result: Result, hasChanges: boolean): Layer[] {
  if ('fit' in result) {
    return [
      {
        label: 'Simulated, from the estimate',
        percents: result.links.map(({ id, simulatedPercent }) => [id, simulatedPercent]),
      },
      { label: 'Measured', percents: result.links.map(({ id, measuredPercent }) => [id, measuredPercent]) },
    ];
  }
  const kind = kindOf(result);
  const { failedLinks: marked, failedNodes: markedNodes, drained } = result;
  // Demands that the IGP spreads show as load; a path of its own can be followed by eye.
  const moved = [...result.lsps, ...(result.utilization === 'reserved' ? result.demands : [])];
  const routes = moved.flatMap(({ after }) => after).slice(0, MOST_DRAWN_PATHS);
  const layers = loadLayers(kind, result.links, { marked, markedNodes, drained, routes });
  const worst = result.sweep?.links.map(({ id, worstPercent }): [string, number] => [id, worstPercent]);
  return [
    ...(worst ? [{ label: `${kind}, at worst`, percents: worst }] : []),
    ...(hasChanges ? layers : [{ ...layers[0]!, label: kind }]),
  ];
}
