import type { Command } from 'commander';
import { type CairnClient, type Schemas, unwrap } from '../../api/client/index.js';
import { type ChangeOptions, changesOf, wholeNumber, withChangeOptions } from '../change-options.js';
import { allPages, type ConnectOptions, withClient, withSourceOptions } from '../connect.js';
import { counted, EXIT, print, printJson, printTable } from '../output.js';

type Options = ConnectOptions & ChangeOptions & { at?: string; algorithm?: number };

const IMPLICIT_NULL = 3;

function withRoutingOptions(command: Command): Command {
  return withSourceOptions(withChangeOptions(command))
    .option('--algorithm <number>', 'in this flexible algorithm', wholeNumber)
    .option('--at <time>', 'on the topology as it was at this time');
}

export function routesCommand(program: Command): void {
  withRoutingOptions(program.command('routes <router>').description("print a router's route table")).action(
    (id: string, options: Options) =>
      withClient(options, async (client) => {
        const changes = changesOf(options);
        const query = { algorithm: options.algorithm, at: options.at, changes: changes && JSON.stringify(changes) };
        const table = await unwrap(client.GET('/v1/nodes/{id}/routes', { params: { path: { id }, query } }));
        if (options.json) return printJson(table);
        const nameOf = await namer(client, options.at);
        printTable(
          ['PREFIX', 'KIND', 'METRIC', 'NEXT HOP', 'ROUTER', 'LABEL'],
          table.routes.flatMap(({ prefix, kind, externalType, metric, nextHops }) => {
            const route = [prefix, externalType ? `${kind} ${externalType}` : kind, metric];
            if (nextHops.length === 0) return [[...route, 'local', undefined, undefined]];
            return nextHops.map(({ address, node, link, label }, index) => [
              ...(index === 0 ? route : ['', '', '']),
              address ?? link,
              node && nameOf(node),
              label === IMPLICIT_NULL ? 'pop' : label,
            ]);
          }),
        );
        if (table.stale) print('The topology is STALE.');
      }),
  );
}

export function traceCommand(program: Command): void {
  const description = 'show where traffic goes; the exit status is 1 if any of it is dropped or loops';
  withRoutingOptions(program.command('trace <from> <to>').description(description))
    .option('--labels <list>', 'under these labels, top first: 16004,24012', (text) =>
      text.split(/[,/]/).map(wholeNumber),
    )
    .action((from: string, to: string, options: Options & { labels?: number[] }) =>
      withClient(options, async (client) => {
        const { labels, algorithm, at } = options;
        const trace = await unwrap(
          client.POST('/v1/traces', { body: { from, to, labels, algorithm, at, changes: changesOf(options) } }),
        );
        if (trace.status === 'dropped' || trace.status === 'loop') process.exitCode = EXIT.noPath;
        if (options.json) printJson(trace);
        else printTrace(trace, await namer(client, at));
      }),
    );
}

async function namer(client: CairnClient, at: string | undefined): Promise<(id: string) => string> {
  const nodes = await allPages((page) => unwrap(client.GET('/v1/nodes', { params: { query: { ...page, at } } })));
  const names = new Map(nodes.map(({ id, name }) => [id, name]));
  return (id) => names.get(id) ?? id;
}

function printTrace(
  { branches, branchCount, shares, ends, stale }: Schemas['Trace'],
  nameOf: (id: string) => string,
): void {
  const percent = (share: number): string => `${Number((100 * share).toPrecision(4))} %`;
  printTable(
    ['SHARE', 'OUTCOME', 'BRANCH'],
    branches.map(({ share, outcome, nodes }) => [percent(share), outcome, nodes.map(nameOf).join(' > ')]),
  );
  if (branchCount > branches.length) print(`and ${counted(branchCount - branches.length, 'other')}`);
  if (branchCount > 1) {
    print();
    printTable(
      ['SHARE', 'LINK'],
      Object.entries(shares).map(([link, share]) => [percent(share), link]),
    );
  }
  print();
  const verbs = { delivered: 'is delivered', leaves: 'leaves the known network', dropped: 'is dropped', loop: 'loops' };
  for (const { node, outcome, share, reason } of ends)
    print(`${percent(share)} ${verbs[outcome]} at ${nameOf(node)}${reason ? `: ${reason}` : ''}`);
  if (stale) print('The topology is STALE.');
}
