import { type Command, Option } from 'commander';
import { type CairnClient, type Schemas, unwrap } from '../../api/client/index.js';
import { CairnError } from '../../src/base/errors.js';
import { wholeNumber } from '../change-options.js';
import { withClient } from '../connect.js';
import { awaitResult, commonRequest, type JobOptions, withJobOptions } from '../jobs.js';
import { counted, EXIT, print, printJson } from '../output.js';
import { FLOW_HEADER, type Names, percent, printLoads, printSection, readNames } from '../planning-tables.js';

interface OptimizeOptions extends JobOptions {
  lsps?: true;
  overbook?: boolean;
  maxMoves?: number;
  apply?: boolean;
}

export function optimizeCommand(program: Command): void {
  const command = program
    .command('optimize')
    .description('give each demand a path, so that the fullest link is as empty as it can be')
    .option('--overbook', 'place every demand, even past 100 %')
    .addOption(new Option('--lsps', "move the server's LSPs instead").conflicts(['demands', 'load']))
    .option('--max-moves <count>', 'move at most so many LSPs', wholeNumber)
    .addOption(new Option('--apply', 'make the moves').conflicts('demands'));
  withJobOptions(command).action((options: OptimizeOptions) => {
    if (options.demands === undefined && !options.lsps)
      throw new CairnError('invalid-request', 'give --demands FILE, or --lsps');
    return withClient(options, (client) => optimize(client, options));
  });
}

async function optimize(client: CairnClient, options: OptimizeOptions): Promise<void> {
  const { lsps, overbook, maxMoves } = options;
  const body = { ...(await commonRequest(client, options)), lsps, overbook, maxMoves };
  const { id } = await unwrap(client.POST('/v1/optimizations', { body }));
  const request = { params: { path: { id } } };
  const result = await awaitResult(
    'Optimising',
    () => unwrap(client.GET('/v1/optimizations/{id}', request)),
    () => client.DELETE('/v1/optimizations/{id}', request),
  );
  if (options.apply) await unwrap(client.POST('/v1/optimizations/{id}/apply', request));
  if (result.unplaced.length > 0) process.exitCode = EXIT.noPath;
  if (options.json) return printJson(result);
  printResult(result, await readNames(client, options.at));
  if (result.moves?.length)
    print(options.apply ? 'The moves are made.' : 'Nothing has moved; --apply makes the moves.');
}

function printResult(result: Schemas['OptimizationResult'], names: Names): void {
  const { peakBeforePercent, peakUtilizationPercent, lowerBoundPercent, placements, unplaced, moves } = result;
  print(
    `Peak utilisation at priority ${result.priority}: ${percent(peakBeforePercent)} before, ${percent(peakUtilizationPercent)} after`,
  );
  print(`No placement can be below ${percent(lowerBoundPercent)}`);
  print(
    moves
      ? `${counted(moves.length, 'LSP')} to move`
      : `${counted(placements.length, 'demand')} placed, ${unplaced.length} not`,
  );
  if (result.timedOut) print('The time ran out; --timeout gives it longer.');
  printLoads('Fullest links', result.links);
  printSection(
    moves ? 'Moves, in order' : 'Placements',
    [...FLOW_HEADER, 'PATH'],
    [...(moves ?? placements)],
    (flow) => [...names.flow(flow), names.path(flow.links)],
  );
  printSection('Not placed', [...FLOW_HEADER, 'REASON'], unplaced, (flow) => [
    ...names.flow(flow),
    flow.reason.message,
  ]);
}
