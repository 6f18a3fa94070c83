import type { Command } from 'commander';
import { type CairnClient, type Schemas, unwrap } from '../../api/client/index.js';
import { wholeNumber } from '../change-options.js';
import { allPages, type ConnectOptions, withClient, withServerOptions } from '../connect.js';
import { printHistory, printLsp, printLsps } from '../lsp-output.js';
import { counted, print, printJson } from '../output.js';
import { type PathOptions, pathRequestOf, withPathOptions } from '../path-options.js';
import { addTransferCommands } from './lsp-transfer.js';

interface WriteOptions extends ConnectOptions, PathOptions {
  name?: string;
  holdPriority?: number;
  install?: boolean;
  color?: number;
  preference?: number;
  bindingSid?: number | string;
  signaled?: boolean;
  dryRun?: boolean;
}

type ListOptions = ConnectOptions & { state?: Schemas['Lsp']['state']; search?: string; node?: string; link?: string };

export function lspCommand(program: Command): void {
  const lsp = program.command('lsp').description('book, change and release paths on a server');
  const subcommand = (usage: string, description: string): Command =>
    withServerOptions(lsp.command(usage).description(description));
  const writing = (command: Command): Command =>
    withPathOptions(command)
      .option('--name <name>', 'unique')
      .option('--hold-priority <0-7>', 'default: the setup priority', wholeNumber)
      .option('--install', 'put it on its head end over PCEP')
      .option('--color <number>', 'the colour of its SR policy', wholeNumber)
      .option('--preference <number>', 'its rank among the paths of that policy (default: 100)', wholeNumber)
      .option('--binding-sid <sid>', 'the label or SRv6 SID that steers into it', labelOrSid)
      .option('--dry-run', 'show the outcome, and keep nothing');

  writing(subcommand('create <from> <to>', 'book a path; the exit status is 1 if there is none')).action(
    (from: string, to: string, options: WriteOptions) =>
      withClient(options, (client) => create(client, from, to, options)),
  );
  writing(subcommand('change <lsp>', 'change what the flags name, make-before-break'))
    .option('--signaled', 'RSVP-TE has reserved its path, so the routers advertise its bandwidth')
    .option('--no-signaled', 'it has not')
    .action((id: string, options: WriteOptions) => withClient(options, (client) => change(client, id, options)));

  subcommand('delete <lsp>', 'release it').action((id: string, options: ConnectOptions) =>
    withClient(options, async (client) => {
      await unwrap(client.DELETE('/v1/lsps/{id}', { params: { path: { id } } }));
      if (options.json) printJson({ deleted: id });
    }),
  );
  subcommand('show <lsp>', 'print one, by id or name').action((id: string, options: ConnectOptions) =>
    withClient(options, async (client) => printLsp(client, await read(client, id), options)),
  );
  subcommand('list', 'print them all')
    .option('--state <state>', 'up, degraded or down')
    .option('--search <text>', 'part of the name')
    .option('--node <node>', 'those that touch this node')
    .option('--link <link>', 'those that cross this link')
    .action((options: ListOptions) => withClient(options, (client) => list(client, options)));
  subcommand('history <lsp>', 'print its changes').action((id: string, options: ConnectOptions) =>
    withClient(options, async (client) => {
      const changes = await allPages((query) =>
        unwrap(client.GET('/v1/lsps/{id}/history', { params: { path: { id }, query } })),
      );
      return options.json ? printJson({ changes }) : printHistory(changes.toReversed());
    }),
  );
  subcommand('reoptimize [lsps...]', 'move them, or all, to paths that are now clearly better')
    .option('--threshold <percent>', 'by how much a path must be better', wholeNumber)
    .action((ids: string[], options: ConnectOptions & { threshold?: number }) =>
      withClient(options, async (client) => {
        const body = { ids: ids.length > 0 ? ids : undefined, thresholdPercent: options.threshold };
        const result = await unwrap(client.POST('/v1/lsps/reoptimize', { body }));
        return options.json ? printJson(result) : print(`${counted(result.moved.length, 'LSP')} moved`);
      }),
    );
  addTransferCommands(subcommand);
}

const labelOrSid = (text: string): number | string => (text.includes(':') ? text.trim() : wholeNumber(text));
const read = (client: CairnClient, id: string) => unwrap(client.GET('/v1/lsps/{id}', { params: { path: { id } } }));
const queryOf = ({ dryRun }: WriteOptions) => ({ dryRun: dryRun ? ('true' as const) : undefined });

async function create(client: CairnClient, from: string, to: string, options: WriteOptions): Promise<void> {
  const { name, holdPriority, install, color, preference, bindingSid } = options;
  const body = { ...pathRequestOf(from, to, options), name, holdPriority, install, color, preference, bindingSid };
  await printLsp(client, await unwrap(client.POST('/v1/lsps', { params: { query: queryOf(options) }, body })), options);
}

async function change(client: CairnClient, key: string, options: WriteOptions): Promise<void> {
  const { id, revision, request } = await read(client, key);
  const { name, holdPriority, install, signaled, color, preference, bindingSid } = options;
  const given = JSON.parse(JSON.stringify(pathRequestOf('', '', options))) as Schemas['PathRequestInput'];
  // A patch replaces a group whole, but --max-delay should not drop a bound on hops.
  const groups = (['affinity', 'bounds', 'exclude', 'gmpls', 'partner'] as const).map(
    (group) => [group, given[group] && { ...request[group], ...given[group] }] as const,
  );
  const body = {
    ...given,
    ...Object.fromEntries(groups),
    from: undefined,
    to: undefined,
    name,
    holdPriority,
    install,
    signaled,
    color,
    preference,
    bindingSid,
  };
  const params = { path: { id }, query: queryOf(options), header: { 'if-match': `"${id}.${revision}"` } };
  await printLsp(client, await unwrap(client.PATCH('/v1/lsps/{id}', { params, body })), options);
}

async function list(client: CairnClient, { state, search, node, link, json }: ListOptions): Promise<void> {
  const lsps = await allPages((page) =>
    unwrap(client.GET('/v1/lsps', { params: { query: { state, search, node, link, ...page } } })),
  );
  if (json) printJson({ lsps });
  else await printLsps(client, lsps);
}
