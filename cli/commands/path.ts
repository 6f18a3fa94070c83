import type { Command } from 'commander';
import { unwrap } from '../../api/client/index.js';
import { type ChangeOptions, changesOf, withChangeOptions } from '../change-options.js';
import { type ConnectOptions, withClient, withSourceOptions } from '../connect.js';
import { EXIT, printJson } from '../output.js';
import { type PathOptions, pathRequestOf, withPathOptions } from '../path-options.js';
import { printAnswer } from '../path-output.js';

type Options = ConnectOptions & PathOptions & ChangeOptions & { at?: string };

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
    .action((from: string, to: string, options: Options & { count?: number }) =>
      withClient(options, async (client) => {
        const body = {
          ...pathRequestOf(from, to, options),
          count: options.count,
          at: options.at,
          changes: changesOf(options),
        };
        const answer = await unwrap(client.POST('/v1/paths', { body }));
        if (answer.status !== 'found') process.exitCode = answer.status === 'no-path' ? EXIT.noPath : EXIT.undecided;
        if (options.json) printJson(answer);
        else await printAnswer(client, answer, options.at);
      }),
    );
}
