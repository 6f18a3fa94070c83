// Commands talk to Cairn through the typed client alone, whether it runs elsewhere or in this process.
import { type Command, Option } from 'commander';
import type { App } from '../api/app.js';
import { type CairnClient, createClient } from '../api/client/index.js';
import { CairnError, messageOf } from '../src/base/errors.js';
import { splitLists } from './flags.js';

export interface ConnectOptions {
  server?: string;
  load?: string[];
  config?: string;
  json?: boolean;
}

const DEFAULT_SERVER = 'http://127.0.0.1:8080';

/** Collects a flag that may be repeated. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Adds --server and --json. A token comes from CAIRN_TOKEN, never from the command line. */
export function withServerOptions(command: Command): Command {
  return command
    .option('--server <url>', `a running Cairn (default: CAIRN_SERVER, else ${DEFAULT_SERVER})`)
    .option('--json', 'print JSON for programs');
}

/** Adds --load and --config as well, for commands that can work from files. */
export function withSourceOptions(command: Command): Command {
  const load = new Option('--load <file...>', 'captures or topology documents, instead of a server');
  return withServerOptions(command)
    .addOption(load.conflicts('server'))
    .addOption(new Option('--config <file>', 'settings for --load, such as the inventory').conflicts('server'));
}

export async function withClient<T>(options: ConnectOptions, ask: (client: CairnClient) => Promise<T>): Promise<T> {
  const use = async (client: CairnClient): Promise<T> => {
    await splitLists(client, options);
    return ask(client);
  };
  if (options.load === undefined && options.config === undefined) {
    const baseUrl = serverUrl(options.server ?? process.env.CAIRN_SERVER ?? DEFAULT_SERVER);
    return use(createClient({ baseUrl, token: process.env.CAIRN_TOKEN, fetch: fetchOrExplain }));
  }
  const [{ assemble }, { readConfig }, { createLog }] = await Promise.all([
    import('./assemble.js'),
    import('./config/read.js'),
    import('./log.js'),
  ]);
  const config = await readConfig(options.config);
  config.load.push(...(options.load ?? []));
  const cairn = await assemble(config, createLog('warn', true), 'offline');
  try {
    return await use(createClient({ baseUrl: 'http://localhost', fetch: (request) => inject(cairn.app, request) }));
  } finally {
    await cairn.stop();
  }
}

function serverUrl(text: string): string {
  const url = /^https?:\/\//i.test(text) ? text : `http://${text}`;
  if (!URL.canParse(url)) throw new CairnError('invalid-request', `--server: "${text}" is not a URL`);
  return url;
}

async function fetchOrExplain(request: Request): Promise<Response> {
  try {
    return await fetch(request);
  } catch (error) {
    const cause = (error as Error).cause ?? error;
    const { origin } = new URL(request.url);
    throw new CairnError('unavailable', `no answer from ${origin} (${messageOf(cause)}); is "cairn serve" running?`);
  }
}

async function inject(app: App, request: Request): Promise<Response> {
  const answer = await app.inject({
    method: request.method as 'GET',
    url: request.url,
    headers: Object.fromEntries(request.headers),
    payload: request.body ? Buffer.from(await request.arrayBuffer()) : undefined,
  });
  const headers = Object.entries(answer.headers).map(([name, value]): [string, string] => [name, String(value)]);
  return new Response(answer.rawPayload.length > 0 ? answer.rawPayload : null, { status: answer.statusCode, headers });
}

/** Every item of a paged list. */
export async function allPages<T>(
  readPage: (query: { limit: number; cursor?: string }) => Promise<{ items: T[]; next: string | null }>,
): Promise<T[]> {
  let all: T[] = [];
  let cursor: string | undefined;
  do {
    const { items, next } = await readPage({ limit: 10_000, cursor });
    all = all.concat(items);
    cursor = next ?? undefined;
  } while (cursor !== undefined);
  return all;
}
