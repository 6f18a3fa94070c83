import { signal } from '@preact/signals';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { nameOf, standIn } from '../state/network.js';
import { client } from '../state/session.js';
import { panel } from '../state/view.js';
import { bandwidth, counted, percent } from '../ui/format.js';
import { Choice, Facts } from '../ui/parts.js';
import {
  DemandFile,
  demandPriority,
  demands,
  JobControls,
  type JobState,
  Lines,
  Loads,
  MAX_LISTED,
  runJob,
} from './job.js';

type Changes = Schemas['ChangesInput'];

const state: JobState<Schemas['Simulation']> = signal({});
type Action = 'fail' | 'drain' | 'teMetric' | 'igpMetric' | 'capacity';
const form = signal<{ action: Action } & Record<'links' | 'nodes' | 'srlgs' | 'value', string>>({
  action: 'fail',
  links: '',
  nodes: '',
  srlgs: '',
  value: '',
});
const byId = (id: string) => ({ params: { path: { id } } });

function simulate(changes: Changes, sweep = false): Promise<void> {
  const body = { changes, sweep, demands: demands.value?.all, priority: demandPriority.value, at: standIn.value?.at };
  return runJob(
    state,
    () => unwrap(client.value.POST('/v1/simulations', { body })),
    (id) => unwrap(client.value.GET('/v1/simulations/{id}', byId(id))),
  );
}

export function simulateFailure({ links = [], nodes = [], srlgs = [] }: Schemas['ElementsInput']): void {
  form.value = { action: 'fail', links: links.join('; '), nodes: nodes.join('; '), srlgs: srlgs.join('; '), value: '' };
  panel.value = 'Simulate';
  void simulate(changesOf());
}

function changesOf(): Changes {
  const { action, links, nodes, srlgs, value } = form.value;
  const items = (text: string): string[] =>
    text
      .split(';')
      .map((item) => item.trim())
      .filter(Boolean);
  if (action === 'fail' || action === 'drain')
    return { [action]: { links: items(links), nodes: items(nodes), srlgs: items(srlgs).map(Number) } };
  return { set: items(links).map((link) => ({ link, [action]: action === 'capacity' ? value : parseFloat(value) })) };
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
        <DemandFile />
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
        {input('Links', 'links', 'Address or id; …')}
        {action === 'fail' || action === 'drain'
          ? [input('Routers', 'nodes', 'a; b'), input('SRLGs', 'srlgs', '101; 102')]
          : input('To', 'value')}
      </div>
      <JobControls
        {...{ job, problem }}
        cancel={(id) => client.value.DELETE('/v1/simulations/{id}', byId(id))}
        actions={[
          ['Run', () => simulate(changesOf())],
          ['Try every failure', () => simulate(changesOf(), true)],
        ]}
      />
      {job?.result && (job.result.sweep ? <Sweep sweep={job.result.sweep} /> : <Outcome result={job.result} />)}
    </>
  );
}

function Outcome({ result }: { result: Schemas['SimulationResult'] }) {
  const lines = (flows: typeof result.lsps | typeof result.demands): string[] =>
    flows.map(
      ({ name, from, to, bandwidth: bits, outcome }) =>
        `${name ?? `${nameOf(from)} → ${nameOf(to)}`}, ${bandwidth(bits)}: ${outcome}`,
    );
  return (
    <>
      <Facts
        rows={[
          ['Peak', `${percent(result.peakBeforePercent)} before, ${percent(result.peakUtilizationPercent)} after`],
          ['Overloaded', counted(result.overloaded.length, 'link')],
        ]}
      />
      <Lines title="Cut off" lines={result.cutOff.map(nameOf)} />
      <Lines title="LSPs affected" lines={lines(result.lsps)} />
      <Loads links={result.links} marked={result.failedLinks} />
      <Lines title="Demands affected" lines={lines(result.demands)} />
    </>
  );
}

function Sweep({ sweep: { scenarios, untried, singlePointsOfFailure, sharedRisks } }: { sweep: Schemas['Sweep'] }) {
  return (
    <>
      {untried > 0 && <p class="note">Time ran out with {counted(untried, 'failure')} untried.</p>}
      <Lines
        title="Single points of failure"
        lines={singlePointsOfFailure.map(({ label, cutOff }) => `${label} cuts off ${cutOff.map(nameOf).join(', ')}`)}
      />
      <Lines
        title="Protected LSPs with a shared risk"
        lines={sharedRisks.map(({ name, id, risks }) => `${name ?? id}: ${risks.map(({ label }) => label).join(', ')}`)}
      />
      <h3>The worst of {counted(scenarios.length, 'failure')}</h3>
      {scenarios.slice(0, MAX_LISTED).map(({ label, fail, peakUtilizationPercent, lostBandwidth }, index) => (
        <button key={index} type="button" class="wide" onClick={() => simulateFailure(fail)}>
          {label}{' '}
          <span class="muted">
            peak {percent(peakUtilizationPercent)}, {bandwidth(lostBandwidth)} lost
          </span>
        </button>
      ))}
    </>
  );
}
