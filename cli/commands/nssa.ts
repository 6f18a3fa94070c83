import { type Command, InvalidArgumentError } from 'commander';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { type ConnectOptions, withClient, withSourceOptions } from '../connect.js';
import { counted, print, printJson, printTable } from '../output.js';

type Range = Schemas['Type5RangeInput'];

function addRange(text: string, earlier: Range[] = []): Range[] {
  const [prefix, ...words] = text.split(',');
  const range: Range = { prefix: prefix! };
  for (const word of words) {
    if (word === 'no-advertise') range.advertise = false;
    else if (word === 'no-aggregate') range.aggregate = false;
    else if (/^tag=\d+$/.test(word)) range.routeTag = Number(word.slice(4));
    else throw new InvalidArgumentError('After the prefix, expected no-advertise, no-aggregate or tag=N.');
  }
  return [...earlier, range];
}

export function nssaCommand(program: Command): void {
  withSourceOptions(program.command('nssa <area>'))
    .description("print the Type 7 LSAs that an NSSA's translator would originate for Type 5 ranges")
    .requiredOption('--range <range>', 'PREFIX[,no-advertise][,no-aggregate][,tag=N]; repeatable', addRange)
    .option('--translator <node>', 'a border router (default: the elected one)')
    .action((area: string, options: ConnectOptions & { range: Range[]; translator?: string }) =>
      withClient(options, async (client) => {
        const body = {
          area: /^\d+$/.test(area) ? Number(area) : area,
          ranges: options.range,
          translator: options.translator,
        };
        const result = await unwrap(client.POST('/v1/nssa-translations', { body }));
        if (options.json) return printJson(result);
        print(`${result.translator} would originate ${counted(result.lsas.length, 'LSA')}`);
        const rows = result.lsas.map((lsa) => [
          lsa.prefix,
          lsa.externalType,
          lsa.metric,
          lsa.forwardingAddress,
          lsa.routeTag,
          lsa.sources.length,
        ]);
        if (rows.length > 0) printTable(['PREFIX', 'TYPE', 'METRIC', 'FORWARDING', 'TAG', 'ROUTES'], rows);
      }),
    );
}
