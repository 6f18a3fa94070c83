import type { Command } from 'commander';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { type ChangeOptions, changesOf, withChangeOptions } from '../change-options.js';
import { type ConnectOptions, withClient, withSourceOptions } from '../connect.js';
import { EXIT, printJson } from '../output.js';
import { type PathOptions, pathRequestOf, withPathOptions } from '../path-options.js';
import { type FindName, namesFrom, printAnswer } from '../path-output.js';

type Options = ConnectOptions & PathOptions & ChangeOptions & { at?: string; count?: number };
type Ask = (body: Schemas['PathQueryInput']) => Promise<Schemas['PathAnswer']>;

export function pathCommand(program: Command): void {
  const command = program
    .command('path <from> <to>')
    .description('find the best path under constraints; the exit status is 1 if there is none, and 3 if time ran out')
    .configureOutput({
      outputError: (text, write) =>
        write(
          text.includes('missing required argument')
            ? `${text}Put FROM and TO before --load, which takes several files.\n`
            : text,
        ),
    });
  withSourceOptions(withChangeOptions(withPathOptions(command)))
    .option('--count <k>', 'the k best paths', Number)
    .option('--at <time>', 'on the topology as it was at this time')
    .action(async (from: string, to: string, options: Options) => {
      const { load, config, at } = options;
      // Settings, the history, and telling "a,b" from a name all take the whole service.
      const mayHaveLists = Object.values(options)
        .flat()
        .some((value) => typeof value === 'string' && value.includes(','));
      if (load && config === undefined && at === undefined && !mayHaveLists) {
        const { findName, ask } = await (await import('../path-from-files.js')).openFiles(load);
        return findPath(from, to, options, findName, ask);
      }
      return withClient(options, (client) =>
        findPath(from, to, options, namesFrom(client, at), (body) => unwrap(client.POST('/v1/paths', { body }))),
      );
    });
}

async function findPath(from: string, to: string, options: Options, findName: FindName, ask: Ask): Promise<void> {
  const { count, at } = options;
  const answer = await ask({ ...pathRequestOf(from, to, options), count, at, changes: changesOf(options) });
  if (answer.status !== 'found') process.exitCode = answer.status === 'no-path' ? EXIT.noPath : EXIT.undecided;
  if (options.json) printJson(answer);
  else await printAnswer(findName, answer);
}
