// What holds for the flags of every command, whichever file adds them.
import { type Command, InvalidArgumentError, type Option } from 'commander';
import type { CairnClient } from '../api/client/index.js';
import { warn } from './output.js';

const MOMENT_FLAGS = new Set(['at', 'since', 'until', 'start', 'end']);
/** A request for less than this was meant in another unit. */
const ABSURD_BELOW = 10_000;
const NODE_LISTS = ['via', 'excludeNode', 'failNode', 'drainNode', 'node'];
const LINK_LISTS = ['excludeLink', 'failLink', 'drainLink', 'link'];

/** Call it once all commands are there. */
export function readFlagsLeniently(command: Command): void {
  for (const option of command.options) {
    const choices = option.argChoices;
    if (choices)
      beforeParsing(option, (text) => choices.find((choice) => choice.toLowerCase() === text.toLowerCase()) ?? text);
    if (MOMENT_FLAGS.has(option.name())) beforeParsing(option, withZone);
    if (option.required) warnOfSlips(command, option);
  }
  command.commands.forEach(readFlagsLeniently);
}

function beforeParsing(option: Option, rewrite: (text: string) => string): void {
  const parse = option.parseArg;
  option.argParser((text, earlier: unknown) => (parse ? parse(rewrite(text), earlier) : rewrite(text)));
}

function warnOfSlips(command: Command, option: Option): void {
  let earlier: string | undefined;
  command.on(`option:${option.name()}`, (text: string) => {
    const collects = Array.isArray(command.getOptionValue(option.attributeName()));
    // Not the values, since a URL may hold a password.
    if (earlier !== undefined && earlier !== text && !collects)
      warn(`${option.long} is given twice; the last one counts`);
    earlier = text;
    if (option.name() === 'bandwidth' && Number(text) > 0 && Number(text) < ABSURD_BELOW) {
      warn(`--bandwidth ${text} is in bit/s; write a unit, such as ${text}M`);
    }
  });
}

/** A date or time without a zone is this machine's, which the service cannot know. */
function withZone(text: string): string {
  const [, date, time = '00:00', zone = ''] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:\d\d)?)?$/i.exec(text.trim()) ?? [];
  if (date === undefined) return text;
  const moment = new Date(`${date}T${time}${zone.toUpperCase()}`);
  // JavaScript takes 30 February for a day in March.
  if (Number.isNaN(moment.getTime()) || !new Date(date).toISOString().startsWith(date)) {
    throw new InvalidArgumentError('There is no such date or time.');
  }
  return moment.toISOString();
}

/** Splits "a,b" in the flags that list routers or links, unless the topology has something of just that name. */
export async function splitLists(client: CairnClient, options: object): Promise<void> {
  const lists = options as Record<string, string[] | undefined>;
  const { at } = options as { at?: string };
  for (const flag of [...NODE_LISTS, ...LINK_LISTS]) {
    if (!Array.isArray(lists[flag]) || !lists[flag].some((text) => text.includes(','))) continue;
    const route = NODE_LISTS.includes(flag) ? '/v1/nodes/{id}' : '/v1/links/{id}';
    const names: string[] = [];
    for (const id of lists[flag]) {
      const isOneName =
        !id.includes(',') || (await client.GET(route, { params: { path: { id }, query: { at } } })).response.ok;
      names.push(
        ...(isOneName
          ? [id]
          : id
              .split(',')
              .map((name) => name.trim())
              .filter(Boolean)),
      );
    }
    lists[flag] = names;
  }
}
