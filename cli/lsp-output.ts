import { type CairnClient, type Schemas, unwrap } from '../api/client/index.js';
import { formatBandwidth } from '../src/base/units.js';
import { allPages } from './connect.js';
import { print, printJson, printTable } from './output.js';
import { namesFrom, printPaths } from './path-output.js';

type Lsp = Schemas['Lsp'];

export async function printLsp(
  client: CairnClient,
  lsp: Lsp & { preempted?: Lsp[] },
  options: { json?: boolean; dryRun?: boolean },
): Promise<void> {
  if (options.json) return printJson(lsp);
  const { name, state, bandwidth, priority, holdPriority, signaled, reason, preempted = [] } = lsp;
  print(
    `${name}: ${state}, ${formatBandwidth(bandwidth)}, priority ${priority}/${holdPriority}${signaled ? ', signalled' : ''}`,
  );
  const { color, preference, bindingSid = lsp.router?.bindingSid, router } = lsp;
  const policy = Object.entries({ colour: color, preference, 'binding SID': bindingSid })
    .filter(([, value]) => value !== undefined)
    .map(([word, value]) => `${word} ${value}`);
  if (policy.length > 0) print(`Policy: ${policy.join(', ')}`);
  if (router) print(`On its head end: ${router.state}${router.error ? `; ${router.error}` : ''}`);
  if (reason) print(reason.message);
  await printPaths(namesFrom(client), lsp.paths);
  for (const victim of preempted)
    print(`Preempted ${victim.name}, which is ${victim.state === 'up' ? 'on another path' : victim.state}.`);
  if (options.dryRun) print('This was a dry run; nothing was kept.');
}

export async function printLsps(client: CairnClient, lsps: Lsp[]): Promise<void> {
  const nodes = await allPages((query) => unwrap(client.GET('/v1/nodes', { params: { query } })));
  const names = new Map(nodes.map(({ id, name }) => [id, name]));
  const nameOf = (id: string): string => names.get(id) ?? id;
  const hasColors = lsps.some(({ color }) => color !== undefined);
  printTable(
    ['NAME', 'STATE', 'BANDWIDTH', 'PRIORITY', ...(hasColors ? ['COLOUR'] : []), 'PATH, OR REASON'],
    lsps
      .toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
      .map(({ name, state, bandwidth, priority, holdPriority, color, paths, reason }) => [
        name,
        state,
        formatBandwidth(bandwidth),
        `${priority}/${holdPriority}`,
        ...(hasColors ? [String(color ?? '')] : []),
        paths.map((path) => path.nodes.map(nameOf).join(' > ')).join(' and ') || reason?.message,
      ]),
  );
}

export function printHistory(changes: Schemas['LspChange'][]): void {
  printTable(
    ['TIME', 'CAUSE', 'STATE', 'BANDWIDTH', 'LINKS, OR REASON'],
    changes.map(({ time, cause, state, bandwidth, links, reason }) => [
      time,
      cause,
      state,
      formatBandwidth(bandwidth),
      links.map((ids) => ids.join(' ')).join(' and ') || reason?.message,
    ]),
  );
}
