import { type Command, Option } from 'commander';
import { type CairnClient, unwrap } from '../../api/client/index.js';
import { simulationReport } from '../../api/client/reports/simulation.js';
import { CairnError } from '../../src/base/errors.js';
import { changesOf } from '../change-options.js';
import { withClient } from '../connect.js';
import { awaitResult, commonRequest, type JobOptions, withJobOptions } from '../jobs.js';
import { printJson } from '../output.js';
import { printReport, readNames } from '../reports.js';

interface SimulateOptions extends JobOptions {
  routing?: 'cspf' | 'igp';
  sweep?: boolean;
}

export function simulateCommand(program: Command): void {
  const command = program
    .command('simulate')
    .description('show what failures or other changes would do to LSPs, demands and links')
    .addOption(
      new Option(
        '--routing <kind>',
        'cspf: one path for each demand (default); igp: as the routers forward, with estimated demands if none are given',
      ).choices(['cspf', 'igp']),
    )
    .option('--sweep', 'try every single link, router and SRLG failure');
  withJobOptions(command).action((options: SimulateOptions) => {
    if (!options.sweep && !changesOf(options) && options.demands === undefined && options.routing !== 'igp') {
      throw new CairnError(
        'invalid-request',
        'give --sweep, --demands, --routing igp, or a change such as --fail-link',
      );
    }
    return withClient(options, (client) => simulate(client, options));
  });
}

async function simulate(client: CairnClient, options: SimulateOptions): Promise<void> {
  const body = { ...(await commonRequest(client, options)), routing: options.routing, sweep: options.sweep };
  const { id } = await unwrap(client.POST('/v1/simulations', { body }));
  const request = { params: { path: { id } } };
  const result = await awaitResult(
    'Simulating',
    () => unwrap(client.GET('/v1/simulations/{id}', request)),
    () => client.DELETE('/v1/simulations/{id}', request),
  );
  if (options.json) return printJson(result);
  printReport(simulationReport(result, await readNames(client, options.at), body.changes !== undefined), options.csv);
}
