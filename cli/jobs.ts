// What `cairn optimize`, `simulate` and `estimate` share: their flags, their files, and waiting for a job.
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type CairnClient, ProblemError, type Schemas, unwrap } from '../api/client/index.js';
import { CairnError, messageOf } from '../src/base/errors.js';
import { parseDurationUs } from '../src/base/units.js';
import { type ChangeOptions, changesOf, wholeNumber, withChangeOptions } from './change-options.js';
import { type ConnectOptions, repeated, withSourceOptions } from './connect.js';
import { warn } from './output.js';

const POLL_MS = 50;
const INTERRUPTED = 130;

export interface InputOptions extends ConnectOptions {
  demands?: string;
  measured?: string;
  endpoint?: string[];
  at?: string;
  timeout?: number;
  csv?: string;
}

export interface JobOptions extends InputOptions, ChangeOptions {
  estimate?: boolean;
  priority?: number;
  objective?: Schemas['Demand']['objective'];
}

export function withInputOptions(command: Command): Command {
  return command
    .option('--demands <file>', 'a list or matrix in CSV or XLSX, JSON, SNDlib or REPETITA; - is standard input')
    .option('--measured <file>', 'for an estimate: a table of link loads, in place of the advertised ones')
    .option('--endpoint <router>', 'for an estimate: traffic enters and leaves here (default: everywhere)', repeated)
    .option('--at <time>', 'on the topology as it was at this time')
    .option('--timeout <time>', 'settle for what is found by then (default: 60s)', milliseconds)
    .addOption(new Option('--csv <table>', 'print one table whole, such as links').conflicts('json'));
}

export function withJobOptions(command: Command): Command {
  withInputOptions(command)
    .option('--estimate', "for the IGP's traffic: estimate what --demands lacks")
    .option('--priority <0-7>', 'for the demands that have none (default: 7)', wholeNumber)
    .option('--objective <metric>', 'for the demands that have none: te (default), igp, delay, jitter, loss or hops');
  return withChangeOptions(withSourceOptions(command));
}

export async function readInput(
  client: CairnClient,
  { demands, measured, endpoint: endpoints, at, timeout }: InputOptions,
) {
  const loads =
    measured && (await readThrough(measured, at, (upload) => unwrap(client.POST('/v1/loads/parse', upload))));
  const known =
    demands === undefined
      ? undefined
      : await readThrough(demands, at, (upload) => unwrap(client.POST('/v1/demands/parse', upload)));
  const measurements = loads || endpoints ? { loads: loads ? loads.loads : undefined, endpoints } : undefined;
  return { demands: known?.demands, measurements, at, timeoutMs: timeout };
}

export async function commonRequest(client: CairnClient, options: JobOptions) {
  const { priority, objective } = options;
  const { measurements = options.estimate ? {} : undefined, ...input } = await readInput(client, options);
  return { ...input, estimate: measurements, priority, objective, changes: changesOf(options) };
}

function milliseconds(text: string): number {
  const microseconds = parseDurationUs(text);
  if (microseconds === undefined) throw new InvalidArgumentError('Give a time with its unit, such as 30s.');
  return Math.ceil(microseconds / 1000);
}

const uploadOf = (bytes: Buffer, at?: string) => ({
  params: { query: { at } },
  body: '',
  bodySerializer: () => bytes,
  headers: { 'content-type': 'application/octet-stream' },
});

/** The service reads the file, since only it can tell whether a row's routers exist. */
async function readThrough<Read extends { warnings?: string[] }>(
  file: string,
  at: string | undefined,
  parse: (upload: ReturnType<typeof uploadOf>) => Promise<Read>,
): Promise<Read> {
  const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error: unknown) => {
    throw new CairnError('invalid-file', `cannot read ${file}: ${messageOf(error)}`);
  });
  try {
    const read = await parse(uploadOf(bytes, at));
    for (const warning of read.warnings ?? []) warn(`${file}: ${warning}`);
    return read;
  } catch (error) {
    if (error instanceof ProblemError && [400, 413, 422].includes(error.problem.status))
      error.message = `${file}: ${error.message}`;
    throw error;
  }
}

/** Waits for a job's result, with a progress bar on a terminal. Ctrl-C cancels the job. */
export async function awaitResult<Result>(
  label: string,
  read: () => Promise<Schemas['Job'] & { result?: Result }>,
  cancel: () => Promise<unknown>,
): Promise<Result> {
  const bar = process.stderr.isTTY ? await startBar(label) : undefined;
  const interrupt = (): void => {
    bar?.stop();
    void cancel().finally(() => process.exit(INTERRUPTED));
  };
  process.once('SIGINT', interrupt);
  try {
    for (; ; await sleep(POLL_MS)) {
      const { state, progressPercent, result, error, stale } = await read();
      bar?.update(progressPercent, { state });
      if (state === 'failed' || state === 'cancelled')
        throw new CairnError('conflict', error?.message ?? 'the job was cancelled');
      if (!result) continue;
      bar?.stop();
      if (stale) process.stderr.write('cairn: the topology is stale, since a source is down\n');
      return result;
    }
  } finally {
    process.off('SIGINT', interrupt);
    bar?.stop();
  }
}

async function startBar(label: string) {
  const { SingleBar, Presets } = await import('cli-progress');
  const options = { format: `${label} {bar} {percentage} %  {state}, {duration_formatted}`, clearOnComplete: true };
  const bar = new SingleBar(options, Presets.shades_classic);
  bar.start(100, 0, { state: 'queued' });
  return bar;
}
