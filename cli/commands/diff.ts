import type { Command } from 'commander';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { CairnError } from '../../src/base/errors.js';
import { type ConnectOptions, withClient, withSourceOptions } from '../connect.js';
import { counted, print, printJson, printTable } from '../output.js';

interface DiffOptions extends ConnectOptions {
  since?: string;
  until?: string;
}

const LONGEST_VALUE = 48;

export function diffCommand(program: Command): void {
  withSourceOptions(program.command('diff').description('show what differs between two files, or between two times'))
    .argument('[files...]', 'an earlier and a later capture or topology document')
    .option('--since <time>', 'the earlier time, such as 1h, 2026-03-01 or 2026-03-01T14:30:00Z')
    .option('--until <time>', 'the later time (default: now)')
    .action(async (files: string[], options: DiffOptions) => {
      const diff = await findDiff(files, options);
      if (options.json) printJson(diff);
      else printDiff(diff);
    });
}

async function findDiff(files: string[], options: DiffOptions): Promise<Schemas['TopologyDiff']> {
  const { since, until, load, server, config } = options;
  if (files.length === 0 && since !== undefined) {
    return withClient(options, (client) =>
      unwrap(client.GET('/v1/history/diff', { params: { query: { since, until } } })),
    );
  }
  if (files.length !== 2 || [since, until, load, server].some((flag) => flag !== undefined)) {
    throw new CairnError('invalid-request', 'give either two files alone, or --since with --load or --server');
  }
  const { diffTopologies } = await import('../../src/history/diff.js');
  const { Snapshot } = await import('../../src/ted/snapshot.js');
  const read = async (file: string) =>
    Snapshot.of(await withClient({ load: [file], config }, (client) => unwrap(client.GET('/v1/topology'))));
  return diffTopologies(await read(files[0]!), await read(files[1]!));
}

function printDiff({ nodes, links }: Schemas['TopologyDiff']): void {
  const rows = [...nodes, ...links].flatMap(({ id, label, change, fields }) =>
    change === 'changed'
      ? fields.map(({ field, before, after }) => [label, id, field, brief(before), brief(after)])
      : [[label, id, change]],
  );
  if (rows.length > 0) {
    printTable(['WHAT', 'ID', 'CHANGE', 'BEFORE', 'AFTER'], rows);
    print();
  }
  print(`Differences: ${counted(nodes.length, 'node')}, ${counted(links.length, 'link')}`);
}

function brief(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE - 1)}…` : text;
}
