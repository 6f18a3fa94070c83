import { type Command, InvalidArgumentError, Option } from 'commander';
import { type CairnClient, type Schemas, unwrap } from '../../api/client/index.js';
import { wholeNumber } from '../change-options.js';
import { allPages, type ConnectOptions, repeated, withClient, withServerOptions } from '../connect.js';
import { counted, print, printJson, printTable } from '../output.js';

interface WriteOptions extends ConnectOptions {
  name?: string;
  node?: string[];
  link?: string[];
  srlg?: number[];
  start?: string;
  end?: string;
  for?: number;
  dryRun?: boolean;
}

type Maintenance = Schemas['Maintenance'];
type Impact = Schemas['MaintenanceImpact'];

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const WHY_STRANDED: Record<Impact['stranded'][number]['reason'], string> = {
  'no-path': 'it has no other path',
  'ends-there': 'it starts or ends there',
  'not-delegated': 'its router has not delegated it',
  preempted: 'a stronger LSP needs its bandwidth',
};

export function maintenanceCommand(program: Command): void {
  const maintenance = program.command('maintenance').description('keep paths away from planned work, on a server');
  const subcommand = (usage: string, description: string): Command =>
    withServerOptions(maintenance.command(usage).description(description));
  const srlgs = (text: string, earlier: number[] = []): number[] => [...earlier, ...text.split(',').map(wholeNumber)];
  const writing = (command: Command): Command =>
    command
      .option('--name <name>', 'unique')
      .option('--node <node>', 'a router or LAN that is worked on', repeated)
      .option('--link <link>', 'a link, by id, address or its ends', repeated)
      .option('--srlg <number>', 'every link of this risk group', srlgs)
      .option('--start <time>', 'such as "2026-03-01 02:00" on this machine\'s clock (default: now)')
      .option('--end <time>', 'likewise, or "now" (default: open)')
      .addOption(
        new Option('--for <duration>', 'such as 90m or 2h, from the start').argParser(durationMs).conflicts('end'),
      )
      .option('--dry-run', 'show the impact, and keep nothing');

  writing(subcommand('create', 'schedule a window, and show who moves')).action((options: WriteOptions) =>
    withClient(options, async (client) => {
      const request = { params: { query: queryOf(options) }, body: bodyOf(options, new Date().toISOString()) };
      await printOutcome(client, await unwrap(client.POST('/v1/maintenances', request)), options);
    }),
  );
  writing(subcommand('change <window>', 'replace what the flags name')).action((id: string, options: WriteOptions) =>
    withClient(options, async (client) => {
      const body = bodyOf(options, (await read(client, id)).start);
      const params = { path: { id }, query: queryOf(options) };
      await printOutcome(client, await unwrap(client.PATCH('/v1/maintenances/{id}', { params, body })), options);
    }),
  );
  subcommand('show <window>', 'print one, by id or name, with its impact').action(
    (id: string, options: ConnectOptions) =>
      withClient(options, async (client) => {
        const impact = await unwrap(client.GET('/v1/maintenances/{id}/impact', { params: { path: { id } } }));
        await printOutcome(client, { ...(await read(client, id)), impact }, options);
      }),
  );
  subcommand('delete <window>', 'cancel it').action((id: string, options: ConnectOptions) =>
    withClient(options, async (client) => {
      await unwrap(client.DELETE('/v1/maintenances/{id}', { params: { path: { id } } }));
      if (options.json) printJson({ deleted: id });
    }),
  );
  subcommand('list', 'print them all').action((options: ConnectOptions) =>
    withClient(options, async (client) => {
      const maintenances = await allPages((query) => unwrap(client.GET('/v1/maintenances', { params: { query } })));
      maintenances.sort((a, b) => Date.parse(a.start) - Date.parse(b.start));
      return options.json ? printJson({ maintenances }) : printWindows(maintenances, await namesAt(client));
    }),
  );
}

const read = (client: CairnClient, id: string) =>
  unwrap(client.GET('/v1/maintenances/{id}', { params: { path: { id } } }));
const queryOf = ({ dryRun }: WriteOptions) => ({ dryRun: dryRun ? ('true' as const) : undefined });

function durationMs(text: string): number {
  const [, count, unit] = /^(\d{1,6}(?:\.\d+)?) ?(s|m|min|h|d)$/i.exec(text.trim()) ?? [];
  if (!unit) throw new InvalidArgumentError(`"${text}" is not a duration such as 90m or 2h.`);
  return Number(count) * UNIT_MS[unit[0]!.toLowerCase()]!;
}

function bodyOf(options: WriteOptions, defaultStart: string): Schemas['NewMaintenanceInput'] {
  const { name, node: nodes, link: links, srlg: srlgs } = options;
  const [start, end] = [options.start, options.end].map((time) => (time === 'now' ? new Date().toISOString() : time));
  const endMs = Date.parse(start ?? defaultStart) + (options.for ?? NaN);
  return { name, nodes, links, srlgs, start, end: Number.isNaN(endMs) ? end : new Date(endMs).toISOString() };
}

async function namesAt(client: CairnClient): Promise<(id: string) => string> {
  const nodes = await allPages((query) => unwrap(client.GET('/v1/nodes', { params: { query } })));
  const names = new Map(nodes.map(({ id, name }) => [id, name]));
  return (id) => names.get(id) ?? id;
}

function printWindows(maintenances: Maintenance[], nameOf: (id: string) => string): void {
  printTable(
    ['NAME', 'STATE', 'START', 'END', 'COVERS'],
    maintenances.map(({ name, state, start, end, nodes, links, srlgs }) => {
      const covered = [...nodes.map(nameOf), ...links, ...srlgs.map((srlg) => `SRLG ${srlg}`)];
      return [name, state, start, end, covered.join(', ')];
    }),
  );
}

async function printOutcome(client: CairnClient, outcome: Maintenance & { impact: Impact }, options: WriteOptions) {
  if (options.json) return printJson(outcome);
  const nameOf = await namesAt(client);
  const { moved, stranded, cutOff, warnings, stale } = outcome.impact;
  printWindows([outcome], nameOf);
  print();
  print(
    `${counted(moved.length, 'LSP')} to move${moved.length > 0 ? ': ' : ''}${moved.map(({ name }) => name).join(', ')}`,
  );
  for (const { name, reason } of stranded) print(`${name} has nowhere to go: ${WHY_STRANDED[reason]}.`);
  if (cutOff.length > 0) print(`It cuts off ${cutOff.map(nameOf).join(', ')}.`);
  for (const { message } of warnings) print(`Warning: ${message}.`);
  if (stale) print('The topology is not in sync, so this may be wrong.');
  if (options.dryRun) print('This was a dry run; nothing was kept.');
}
