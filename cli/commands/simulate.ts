import type { Command } from 'commander';
import { type CairnClient, type Schemas, unwrap } from '../../api/client/index.js';
import { CairnError } from '../../src/base/errors.js';
import { formatBandwidth } from '../../src/base/units.js';
import { changesOf } from '../change-options.js';
import { withClient } from '../connect.js';
import { awaitResult, commonRequest, type JobOptions, withJobOptions } from '../jobs.js';
import { counted, print, printJson } from '../output.js';
import { FLOW_HEADER, type Names, percent, printLoads, printSection, readNames } from '../planning-tables.js';

interface SimulateOptions extends JobOptions {
  sweep?: boolean;
}

export function simulateCommand(program: Command): void {
  const command = program
    .command('simulate')
    .description('show what failures or other changes would do to LSPs, demands and links')
    .option('--sweep', 'try every single link, router and SRLG failure');
  withJobOptions(command).action((options: SimulateOptions) => {
    if (!options.sweep && !changesOf(options) && options.demands === undefined) {
      throw new CairnError('invalid-request', 'give --sweep, --demands, or a change such as --fail-link');
    }
    return withClient(options, (client) => simulate(client, options));
  });
}

async function simulate(client: CairnClient, options: SimulateOptions): Promise<void> {
  const body = { ...(await commonRequest(client, options)), sweep: options.sweep };
  const { id } = await unwrap(client.POST('/v1/simulations', { body }));
  const request = { params: { path: { id } } };
  const result = await awaitResult(
    'Simulating',
    () => unwrap(client.GET('/v1/simulations/{id}', request)),
    () => client.DELETE('/v1/simulations/{id}', request),
  );
  if (options.json) return printJson(result);
  const names = await readNames(client, options.at);
  if (body.changes) printOutcome(result, names);
  else print(`Peak utilisation at priority ${result.priority}: ${percent(result.peakUtilizationPercent)}`);
  printLoads('Overloaded links', result.overloaded);
  printSection('Demands that have no path anyway', [...FLOW_HEADER, 'REASON'], result.unplaced, (flow) => [
    ...names.flow(flow),
    flow.reason.message,
  ]);
  if (result.sweep) printSweep(result.sweep, names);
}

function printOutcome(result: Schemas['SimulationResult'], names: Names): void {
  const { priority, peakBeforePercent, peakUtilizationPercent, cutOff } = result;
  print(
    `Peak utilisation at priority ${priority}: ${percent(peakBeforePercent)} before, ${percent(peakUtilizationPercent)} after`,
  );
  const groups = [
    ['LSPs', result.lsps],
    ['Demands', result.demands],
  ] as const;
  for (const [title, flows] of groups) {
    const lost = flows.filter(({ outcome }) => outcome === 'lost').length;
    print(`${title}: ${flows.length - lost} moved, ${lost} lost`);
  }
  printSection('Routers cut off', ['ROUTER'], cutOff, (id) => [names.node(id)]);
  for (const [title, flows] of groups) {
    const lostFirst = [...flows].sort((a, b) => a.after.length - b.after.length || b.bandwidth - a.bandwidth);
    printSection(title, [...FLOW_HEADER, 'OUTCOME', 'NEW PATH, OR REASON'], lostFirst, (flow) => [
      ...names.flow(flow),
      flow.outcome,
      flow.reason?.message ?? flow.after.map(names.path).join(' and '),
    ]);
  }
}

function printSweep({ scenarios, untried, singlePointsOfFailure, sharedRisks }: Schemas['Sweep'], names: Names): void {
  print(`${counted(scenarios.length, 'failure')} tried${untried > 0 ? `; no time for ${untried} more` : ''}`);
  const header = ['FAILURE', 'LOST', 'CUT OFF', 'PEAK', 'OVERLOADED', 'DEMANDS MOVED/LOST', 'LSPS MOVED/LOST'];
  printSection('Worst failures', header, scenarios, (scenario) => [
    scenario.label,
    formatBandwidth(scenario.lostBandwidth),
    scenario.cutOffRouters,
    percent(scenario.peakUtilizationPercent),
    scenario.overloadedLinks,
    `${scenario.movedDemands}/${scenario.lostDemands}`,
    `${scenario.movedLsps}/${scenario.lostLsps}`,
  ]);
  printSection('Single points of failure', ['FAILURE', 'CUTS OFF'], singlePointsOfFailure, ({ label, cutOff }) => [
    label,
    cutOff.slice(0, 6).map(names.node).join(', ') + (cutOff.length > 6 ? ', …' : ''),
  ]);
  printSection('Protected LSPs whose paths share a risk', [...FLOW_HEADER, 'RISKS'], sharedRisks, (lsp) => [
    ...names.flow(lsp),
    lsp.risks.map(({ label }) => label).join(', '),
  ]);
}
