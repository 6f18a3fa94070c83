import type { Command } from 'commander';
import { type CairnClient, unwrap } from '../../api/client/index.js';
import { estimateReport } from '../../api/client/reports/simulation.js';
import { withClient, withSourceOptions } from '../connect.js';
import { awaitResult, type InputOptions, readInput, withInputOptions } from '../jobs.js';
import { printJson } from '../output.js';
import { printCsv, printReport, readNames } from '../reports.js';

export function estimateCommand(program: Command): void {
  const command = program
    .command('estimate')
    .description("print demands that explain the links' measured loads, as CSV; those of --demands are kept");
  withSourceOptions(withInputOptions(command)).action((options: InputOptions) =>
    withClient(options, (client) => estimate(client, options)),
  );
}

async function estimate(client: CairnClient, options: InputOptions): Promise<void> {
  const { measurements, ...input } = await readInput(client, options);
  const { id } = await unwrap(client.POST('/v1/estimates', { body: { ...input, ...measurements } }));
  const request = { params: { path: { id } } };
  const result = await awaitResult(
    'Estimating',
    () => unwrap(client.GET('/v1/estimates/{id}', request)),
    () => client.DELETE('/v1/estimates/{id}', request),
  );
  if (options.json) return printJson(result);
  const report = estimateReport(result, await readNames(client, options.at));
  if (options.csv !== undefined) return printReport(report, options.csv);
  // Ids, and not names, which two routers may share.
  const rows = result.demands.map(({ from, to, bandwidth, name, estimated }) => [
    from,
    to,
    bandwidth,
    name,
    estimated ? 'estimated' : 'known',
  ]);
  printCsv(report, [['from', 'to', 'bandwidth', 'name', 'comment'], ...rows]);
}
