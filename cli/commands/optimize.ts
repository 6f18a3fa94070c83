import { type Command, InvalidArgumentError, Option } from 'commander';
import { type CairnClient, type Schemas, unwrap } from '../../api/client/index.js';
import { optimizationReport } from '../../api/client/reports/optimization.js';
import { CairnError } from '../../src/base/errors.js';
import { wholeNumber } from '../change-options.js';
import { withClient } from '../connect.js';
import { awaitResult, commonRequest, type JobOptions, withJobOptions } from '../jobs.js';
import { EXIT, print, printJson } from '../output.js';
import { printReport, printSummaryAside, readNames } from '../reports.js';

type Request = Schemas['OptimizationRequestInput'];

interface OptimizeOptions
  extends
    JobOptions,
    Pick<
      Request,
      | 'by'
      | 'lsps'
      | 'overbook'
      | 'maxMoves'
      | 'maxPolicies'
      | 'msd'
      | 'maxChanges'
      | 'symmetric'
      | 'survive'
      | 'effort'
    > {
  target?: number;
  syntax?: 'frr' | 'iosxr' | 'junos';
  apply?: boolean;
  install?: boolean;
  color?: number;
}

export function optimizeCommand(program: Command): void {
  const command = program
    .command('optimize')
    .description('make the fullest link as empty as it can be')
    .addOption(
      new Option(
        '--by <means>',
        "a path for every demand (default), or few SR policies or metric changes for the IGP's traffic",
      ).choices(['paths', 'policies', 'metrics']),
    )
    .option('--overbook', 'paths: place every demand, even past 100 %')
    .option('--target <percent>', 'policies, metrics: a peak that is low enough', (text) =>
      positive(text.replace(/\s*%$/, '')),
    )
    .option('--effort <factor>', 'policies, metrics: search so many times as long (default: 1)', positive)
    .option('--max-policies <count>', 'policies: at most so many', wholeNumber)
    .option('--msd <count>', "policies: the depth to use in place of each head end's own", wholeNumber)
    .option('--max-changes <count>', 'metrics: at most so many; each direction counts', wholeNumber)
    .option('--symmetric', 'metrics: give both directions of a link the same')
    .option('--survive', 'metrics: lower the worst peak over all single link failures')
    .addOption(
      new Option('--syntax <vendor>', 'metrics: print the changes as configuration')
        .choices(['frr', 'iosxr', 'junos'])
        .conflicts(['json', 'csv']),
    )
    .addOption(new Option('--lsps', "move the server's LSPs instead").conflicts(['demands', 'load']))
    .option('--max-moves <count>', 'move at most so many LSPs', wholeNumber)
    .addOption(new Option('--apply', 'make the moves, or book the policies').conflicts('load'))
    .option('--install', 'with --apply: put the policies on their head ends over PCEP')
    .option('--color <number>', 'with --apply: the colour of the policies', wholeNumber);
  withJobOptions(command).action((options: OptimizeOptions) => {
    checkFlags(options);
    return withClient(options, (client) => optimize(client, options));
  });
}

function positive(text: string): number {
  if (!/^\d*\.?\d+$/.test(text.trim()) || Number(text) === 0)
    throw new InvalidArgumentError(`"${text}" is not a number above 0.`);
  return Number(text);
}

/** What the service would refuse only once the search is over. */
function checkFlags({ by = 'paths', demands, lsps, syntax, apply, install, color }: OptimizeOptions): void {
  const faults = [
    by === 'paths' && demands === undefined && !lsps && 'give --demands FILE, --by policies, --by metrics, or --lsps',
    syntax && by !== 'metrics' && '--syntax goes with --by metrics',
    apply && !lsps && by !== 'policies' && '--apply goes with --lsps or --by policies',
    (install ?? color !== undefined) &&
      !(apply && by === 'policies') &&
      '--install and --color go with --by policies --apply',
  ];
  const fault = faults.find(Boolean);
  if (fault) throw new CairnError('invalid-request', fault);
}

async function optimize(client: CairnClient, options: OptimizeOptions): Promise<void> {
  const { by, lsps, overbook, maxMoves, maxPolicies, msd, maxChanges, symmetric, survive, effort, target, color } =
    options;
  const settings = { by, lsps, overbook, maxMoves, maxPolicies, msd, maxChanges, symmetric, survive, effort };
  const body = { ...(await commonRequest(client, options)), ...settings, targetPercent: target };
  const { id } = await unwrap(client.POST('/v1/optimizations', { body }));
  const request = { params: { path: { id } } };
  const result = await awaitResult(
    'Optimising',
    () => unwrap(client.GET('/v1/optimizations/{id}', request)),
    () => client.DELETE('/v1/optimizations/{id}', request),
  );
  if (options.apply) {
    const query = { install: options.install ? 'true' : undefined, color };
    await unwrap(client.POST('/v1/optimizations/{id}/apply', { params: { ...request.params, query } }));
  }
  const missesTarget = (result.worstFailure?.afterPercent ?? result.peakUtilizationPercent) > (target ?? Infinity);
  if (result.unplaced.length > 0 || result.violations?.length || missesTarget) process.exitCode = EXIT.noPath;
  if (options.json) return printJson(result);

  const report = optimizationReport(result, await readNames(client, options.at), target);
  if (options.syntax) {
    printSummaryAside(report.summary);
    return void process.stdout.write(result.configuration![options.syntax]);
  }
  printReport(report, options.csv);
  if (options.csv !== undefined) return;
  if (result.moves?.length)
    print(options.apply ? 'The moves are made.' : 'Nothing has moved; --apply makes the moves.');
  if (result.policies?.length)
    print(options.apply ? 'The policies are booked.' : 'Nothing is booked; on a server, --apply books the policies.');
  if (result.metrics?.length)
    print('Nothing has changed; --syntax frr, iosxr or junos prints the lines for the routers.');
}
